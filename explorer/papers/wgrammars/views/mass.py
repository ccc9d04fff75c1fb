"""The view Lost probability: a slider that takes a grammar from consistent to inconsistent."""

from collections.abc import Mapping, Sequence
from functools import partial

import altair as alt
import pandas as pd
import streamlit as st

from explorer.app import controls, exports
from explorer.app.text import alerting, say
from explorer.app.work import Task
from explorer.draw.charts import BLUE, CONFIG, ORANGE
from explorer.errors import ExplorerError
from explorer.papers.wgrammars.experiments.consistency import (
    DEPTH,
    DRAWS,
    Snapshot,
    adjustable_rules,
    mass_curve,
    snapshot,
)
from explorer.papers.wgrammars.experiments.examples import EXAMPLES, example_text
from explorer.papers.wgrammars.model.grammar import Rule, WGrammar
from explorer.papers.wgrammars.model.mass import describe_mass
from explorer.papers.wgrammars.model.notation import read_grammar
from explorer.papers.wgrammars.views import settings as link
from explorer.papers.wgrammars.views import showing, source
from explorer.treebank.treebank import Treebank

_MASS = alt.Y("Mass:Q", title="Mass").scale(domain=[0, 1.05], nice=False).axis(format=".1f")
_OPENING_P = 0.6
"""The examples open where they are inconsistent. The visitor's grammar opens at its own value."""
_MAX_RULES = 200
"""A grammar must be small, since the curve solves it a hundred times."""
_THEORY = """
A grammar is **consistent** when the probabilities of its finite trees sum to 1. A W-grammar is so
exactly when its underlying PCFG is: a derivation can run away among variables that no tree shows.

Each symbol's mass obeys an equation. For `S -> S S [p] | 'a' [1 − p]` it is *m* = *p m*² + 1 − *p*,
and the mass is the least solution, min(1, (1 − *p*) / *p*).

Iterating the equation from 0 adds one level of depth each time, as the right-hand chart shows. At
the **critical** point, *p* = ½, that crawls: the error after *n* rounds is about 2 / *n*. So the
mass is found by Newton's method, after a test of whether derivations grow on average.
"""


def show(treebank: Treebank) -> None:
    controls.introduce(
        "If rules add symbols faster than others remove them, some trees never end, and their "
        "probability is lost. The mass is what is left for the trees that do end."
    )
    with alerting():
        _show_slider_and_mass()
    with st.expander("Where the mass goes"):
        st.markdown(_THEORY)


def _show_slider_and_mass() -> None:
    titles = {name: EXAMPLES[name] for name in ("runaway", "hidden-runaway")}
    titles["editor"] = "The editor's"
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        family = controls.choice("Grammar", link.FAMILY, titles, _set_family)
        grammar = (
            source.current_grammar() if family == "editor" else read_grammar(example_text(family))
        )
        rule = _choose_rule(grammar, has_menu=family == "editor")
        percent, seed = link.P_PERCENT.value, link.SEED.value
        opening = rule.probability if family == "editor" else _OPENING_P
        p = opening if percent is None else percent / 100
        tie = link.P_PERCENT.widget(p, _set_p)
        st.slider("p, the rule's probability", 0.0, 1.0, step=0.01, **tie)
    curve = Task("Solving", partial(mass_curve, grammar, rule)).now()
    now = Task("Sampling", partial(snapshot, grammar, rule, p, seed)).now()

    bodies = (
        f"{str(one).removeprefix(f'{one.lhs} -> ')} [{one.probability:.3g}]"
        for one in now.grammar.expansions[rule.lhs]
    )
    say(f"{rule.lhs} -> {' | '.join(bodies)}", lead=describe_mass(now.grammar, now.mass))
    left, right = st.columns(2, gap="medium")
    left.altair_chart(_mass_chart(curve, p, now.mass), width="stretch")
    right.altair_chart(_depth_chart(now.by_depth, now.mass), width="stretch")
    _say_checks(now)
    with st.expander("The first draws"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            showing.seed_controls()
        showing.show_draws(now.draws[: controls.PAGE_SIZE])
    with st.expander("The curve to take away"):
        exports.table_downloads("mass", ["p", "Mass"], list(curve.items()), key="w-mass")


def _set_family(name: str) -> None:
    link.FAMILY.set(name)
    _set_rule(1)


def _set_rule(number: int) -> None:
    link.MOVED.set(number)
    _set_p(None)


def _set_p(p: float | None) -> None:
    link.P_PERCENT.set(None if p is None else round(100 * p))
    link.SAMPLE.reset()


def _choose_rule(grammar: WGrammar, has_menu: bool) -> Rule:
    if grammar.is_excerpt or len(grammar.rules) > _MAX_RULES:
        raise ExplorerError(f"The slider takes a whole grammar of up to {_MAX_RULES} rules.")
    if not (rules := adjustable_rules(grammar)):
        raise ExplorerError("No symbol of this grammar has two rules, so no probability can move.")
    if not has_menu:
        return rules[0]
    number = min(link.MOVED.value, len(rules))
    st.selectbox(
        "Rule",
        range(1, len(rules) + 1),
        format_func=lambda n: str(rules[n - 1]),
        label_visibility="collapsed",
        width=220,
        **link.MOVED.widget(number, _set_rule),
    )
    return rules[number - 1]


def _say_checks(now: Snapshot) -> None:
    ended = sum(one is not None for one in now.draws)
    say(
        f"{showing.LIMIT} Derivations up to {DEPTH} deep have mass {now.by_depth[-1]:.4g}.",
        lead=f"{ended} of {DRAWS} random draws ended, or {ended / DRAWS:.0%}.",
    )


def _mass_chart(curve: Mapping[float, float], p: float, mass: float) -> alt.LayerChart:
    """Plot the mass against one rule's probability, with a dot at the slider's value."""
    x = alt.X("p:Q", title="p, the rule's probability").scale(domain=[0, 1]).axis(format=".1f")
    rows = pd.DataFrame(sorted({**curve, p: mass}.items()), columns=["p", "Mass"])
    tooltip = ["p", alt.Tooltip("Mass:Q", format=".4f")]
    area = alt.Chart(rows).mark_area(color=BLUE, opacity=0.15).encode(x, _MASS, tooltip=tooltip)
    line = alt.Chart(rows).mark_line(color=BLUE, strokeWidth=3).encode(x, _MASS)
    here = alt.Chart(pd.DataFrame([{"p": p, "Mass": mass}]))
    dot = here.mark_point(filled=True, size=220, color=ORANGE, opacity=1).encode(x, _MASS)
    return alt.LayerChart(layer=[area, line, dot], height=270, config=CONFIG)


def _depth_chart(by_depth: Sequence[float], mass: float) -> alt.LayerChart:
    """Plot how the mass of ever deeper derivations nears the total."""
    rows = pd.DataFrame({"Depth": range(1, len(by_depth) + 1), "Mass": by_depth})
    x = alt.X("Depth:Q", title="Derivations up to this depth (dashed: of any depth)")
    line = alt.Chart(rows).mark_line(color=BLUE, strokeWidth=3)
    total = alt.Chart(pd.DataFrame([{"Mass": mass}]))
    layers = [
        line.encode(x, _MASS, tooltip=["Depth", alt.Tooltip("Mass:Q", format=".4f")]),
        total.mark_rule(color=ORANGE, strokeWidth=2, strokeDash=[6, 4]).encode(_MASS),
    ]
    return alt.LayerChart(layer=layers, height=270, config=CONFIG)
