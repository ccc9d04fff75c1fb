"""The paper's Figure 1, with a slider for every parameter."""

from collections.abc import Mapping

import streamlit as st

from explorer.app import controls
from explorer.app.components.picture import show_picture
from explorer.app.components.table import Cell
from explorer.app.settings.kinds import Setting
from explorer.app.tables import show_numbers
from explorer.app.text import alert, say
from explorer.errors import ExplorerError
from explorer.papers.frames.model.sandbox import (
    EXCEPTIONS,
    MEANINGS,
    RULES,
    Sandbox,
    Solution,
    contrast,
    vertices_of,
)
from explorer.papers.frames.views import settings as link
from explorer.papers.frames.views.figure_one import draw_figure_one
from explorer.treebank.treebank import Treebank

_PARTS = {"exceptions": "Who pays for an exception", "relaxation": "Relaxation, step by step"}
_THEORY = r"""
A walk goes from START to HALT, and the last rule on its way is the sample. An arc's probability is
the exponential of its weights' sum, divided by the total for all the arcs that leave its vertex.
The **flow** $I(e)$ is how often a walk is expected to visit $e$. An arc's width follows its flow.

$$I(e) = \delta_{e,\text{START}} + \sum_{e'} I(e')\,e^{\pi_{e'}}\,p(e' \to e) \qquad
p(e) = I(e)\,e^{\pi_e}\,p(e \to \text{HALT})\,/\,Z$$

These are equations 4 and 5 of Jason Eisner, *Transformational Priors Over Grammars* (2002). With
every π at 0, Z is 1 and they are his equations 1 and 2.

An **exception weight** sits on the arcs into one rule. Those arcs gain what the other arcs from the
same vertices lose, so the rule's siblings pay. A **perturbation** multiplies the flow through the
rule and changes no arc. Z grows, so every rule that is not downstream pays the same share.

The figure's dashed arrows, hundreds from each vertex, are left out: every total is over the arcs
drawn. So START divides between two verbs in the figure's ratio, 0.0011 to 0.0002, and a walk at
*To fund NP PP* can only halt. The figure gives no values of θ; the opening ones are an example.
"""


def show(treebank: Treebank) -> None:
    sliders, picture = st.columns([5, 11], gap="small")
    with sliders, st.container(gap="xxsmall"):
        _show_sliders()
    sandbox = Sandbox(*(tuple(s.value for s in row) for row in (link.WEIGHTS, link.PERTURBATIONS)))
    with picture, st.container(gap="xsmall"):
        part = controls.choice("Part", link.SANDBOX_PART, _PARTS)
        try:
            (_show_exceptions if part == "exceptions" else _show_relaxation)(sandbox)
        except ExplorerError as error:
            alert(str(error), "warning")
            _draw(sandbox, {}, {})
    with st.expander("The equations, and what is left out of the figure"):
        st.markdown(_THEORY)


def _show_sliders() -> None:
    general = [at for at in range(len(MEANINGS)) if at not in EXCEPTIONS.values()]
    for pair in zip(general[::2], general[1::2], strict=True):
        for column, at in zip(st.columns(2), pair, strict=True):
            with column:
                _slider(f"θ{at} {MEANINGS[at]}", link.WEIGHTS[at])
    perturbations = dict(zip(RULES, link.PERTURBATIONS, strict=True))
    for verb, at in EXCEPTIONS.items():
        rule = vertices_of(verb)[-1]
        say("", lead=rule)
        left, right = st.columns(2)
        with left:
            _slider(f"θ{at} exception weight", link.WEIGHTS[at])
        with right:
            _slider("π perturbation", perturbations.pop(rule))
    with st.container(horizontal=True, gap="xsmall"):
        with st.popover("Perturb other rules"):
            say("These lie on loops, so large perturbations make the flow diverge.", kind="small")
            for rule, setting in perturbations.items():
                _slider(f"π of {rule}", setting)
        st.button("Reset", on_click=_reset)


def _slider(label: str, setting: Setting[float]) -> None:
    tie = setting.widget(store=lambda value: setting.set(round(value, 1)))
    st.slider(
        label.replace("__", r"\_\_"),
        -link.SLIDER_END,
        link.SLIDER_END,
        step=0.1,
        format="%.1f",
        **tie,
    )


def _reset() -> None:
    for setting in *link.WEIGHTS, *link.PERTURBATIONS:
        setting.reset()


def _draw(
    sandbox: Sandbox, flow: Mapping[str, float], notes: Mapping[str, str], lit: str | None = None
) -> None:
    show_picture(draw_figure_one(sandbox, flow, notes, lit), key="figure-one")


def _show_exceptions(sandbox: Sandbox) -> None:
    found, parts = sandbox.solve(), contrast(sandbox)
    notes = {vertex: f"flow {flow:.2f}" for vertex, flow in found.flow.items()}
    notes |= {rule: f"{notes[rule]} · p {p:.3f}" for rule, p in found.probabilities.items()}
    _draw(sandbox, found.flow, notes)

    def change(solution: Solution, rule: str) -> Cell:
        p = solution.probabilities[rule]
        return Cell(f"× {p / parts.neither.probabilities[rule]:.2f}", hint=f"p = {p:.4g}")

    changes = {"θ8, θ9 alone": parts.exceptions, "π alone": parts.perturbations, "Both": found}
    rows = [
        [Cell("p with neither"), *(Cell(f"{parts.neither.probabilities[r]:.3f}") for r in RULES)],
        *([Cell(name), *(change(each, r) for r in RULES)] for name, each in changes.items()),
    ]
    header = [Cell(""), *(Cell(rule.removeprefix("To ")) for rule in RULES)]
    note = (
        "An exception weight steals from the arcs beside its own. A perturbation multiplies a "
        "rule's flow (× in the graph), and all rules upstream or unrelated pay alike through "
        f"Z = {found.normaliser:.2f}."
    )
    show_numbers("figure-1-exceptions", header, rows, style="numeric small", note=note)


def _show_relaxation(sandbox: Sandbox) -> None:
    exact, rounds = sandbox.solve(), sandbox.relax()
    step = min(link.RELAXED.value, len(rounds) - 1)
    now = rounds[step]
    notes = {vertex: f"{flow:.3f} waits" for vertex, flow in now.waiting.items() if flow}
    _draw(sandbox, now.flow, notes, now.vertex)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for label, to in ("Back", step - 1), ("Step", step + 1), ("Finish", len(rounds) - 1):
            is_idle = to == step or not 0 <= to < len(rounds)
            st.button(label, disabled=is_idle, on_click=link.RELAXED.set, args=(to,))
        did = "All the flow waits at START."
        if now.vertex:
            did = f"{now.vertex} passes on {rounds[step - 1].waiting[now.vertex]:.3g}."
        left = f"Still waiting: {sum(now.waiting.values()):.2g}"
        say(f"{did} {left}" if step else did, lead=f"Step {step} of {len(rounds) - 1}.")
    flows = {"Relaxed": now.flow, "Exact": exact.flow}

    rows = [[Cell(name), *(Cell(f"{flow[v]:.4f}") for v in RULES)] for name, flow in flows.items()]
    header = [Cell("Flow"), *(Cell(rule.removeprefix("To ")) for rule in RULES)]
    note = (
        "Each step passes on the largest flow that waits. Stopping early can only underestimate. "
        "The exact flow solves the linear system."
    )
    show_numbers("figure-1-relaxation", header, rows, style="numeric small", note=note)
