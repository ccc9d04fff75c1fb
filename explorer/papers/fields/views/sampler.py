"""The Metropolis-Hastings sampler at work on the induced field."""

from functools import partial

import streamlit as st

from explorer.app import work
from explorer.app.numbers import percent
from explorer.app.text import say
from explorer.app.work import Task
from explorer.papers.fields.experiments.sampling import Decision, Run
from explorer.papers.fields.experiments.study import Study
from explorer.papers.fields.views import arithmetic, gallery, source
from explorer.papers.fields.views import settings as link
from explorer.papers.fields.views.arithmetic import from_log
from explorer.papers.fields.views.charts import by_proposals
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_PLAYING = "field-playing"
_SECONDS_A_PROPOSAL = 1.2
_OPENS_AFTER = 30
_RECENT = 30
_THEORY = r"""
A field cannot be sampled rule by rule, but its initial distribution $p_0$ can. So the sampler
proposes a dag $y$ from $p_0$, and accepts it with probability $\min(1, \varphi(y) / \varphi(x))$,
where $x$ is the last dag of the sample and $\varphi$ is the product of a dag's feature weights.
After a rejection, $x$ joins the sample again.

Repeats add nothing. The **effective sample size** is how many independent samples would estimate
the mean of $\ln \varphi$ as well. The **distance** is the total variation: half the sum of the
differences between the sample's shares and the field's probabilities. If the language cannot be
listed, all dags outside the corpus count as one, and the probabilities rest on an estimate of $Z$.
"""


def show(treebank: Treebank) -> None:
    with (bar := source.toolbar()):
        source.show_options()
    if not (study := source.study()) or not (found := source.induced(study)):
        return
    field = found.stages[-1].field
    sampling = Task(
        "Sampling",
        partial(Run, found.induction, field),
        weigh=lambda run: 1000 + len(run.proposals.dags),
    )
    if not (run := work.result(sampling)):
        return
    with bar:
        is_playing = st.toggle("Play", key=_PLAYING)
        features = count(len(field.features), "feature")
        say(f"Proposals become a sample of the induced field, with its {features}.", kind="small")
    every = _SECONDS_A_PROPOSAL if is_playing else None
    st.fragment(_show_run, run_every=every)(study, run, is_playing)
    with st.expander("How it works, and what the numbers mean"):
        st.markdown(_THEORY)


def _show_run(study: Study, run: Run, is_playing: bool) -> None:
    number = link.PROPOSAL.value or run.first_rejection(_OPENS_AFTER)
    number = max(2, min(number + 1 if is_playing else number, len(run)))
    if is_playing:
        link.PROPOSAL.set(number)
    decision, diagnostics = run.decision(number), run.diagnostics(number)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        steps = {"Restart": 2, "Back": number - 1, "Propose": number + 1, "+100": number + 100}
        for label, to in (steps | {"Finish": len(run)}).items():
            to = max(2, min(to, len(run)))
            st.button(label, disabled=to == number, on_click=link.PROPOSAL.set, args=(to,))
        recent = run.chain.accepted[max(1, number - _RECENT) : number]
        marks = "".join("✓" if is_accepted else "✕" for is_accepted in recent)
        say(marks, lead=f"Proposal {number:,}.", kind="small")
    if gallery.per_row(study.corpus.dags) == gallery.MAX_PER_ROW:
        (pair, chart), curves = st.columns([7, 5], gap="small"), st.container()
    else:  # large dags need the whole width
        pair, curves, chart = st.container(), st.container(), st.container()
    with pair, st.container(gap="xsmall"):
        _show_decision(decision)
    with chart:
        target = "Field" if study.language is None else "Exact"
        arithmetic.show_bars(study.corpus, {"Sample": run.shares(number), target: run.target}, 275)
    away = "the field, estimated" if study.language is None else "exact"
    panels = {
        "acceptance_rate": ("Acceptance rate", percent(diagnostics.acceptance_rate)),
        "effective_size": ("Effective sample size", f"{diagnostics.effective_size:,.0f}"),
        "distance": (f"Distance from {away}", f"{diagnostics.distance:.3f}"),
    }
    for column, name in zip(curves.columns(3, gap="small"), panels, strict=True):
        title, shown = panels[name]
        with column, st.container(gap="xxsmall"):
            say(shown, lead=f"{title}:")
            curve = [(each.proposals, getattr(each, name)) for each in run.history]
            now = number, getattr(diagnostics, name)
            st.altair_chart(by_proposals(curve, "", now), width="stretch")
    if failed := run.proposals.failures.total():
        note = f"{count(failed, 'derivation')} failed on the way to these {len(run):,} proposals."
        say(note, kind="small")


def _show_decision(decision: Decision) -> None:
    old, new = from_log(decision.log_phi_current), from_log(decision.log_phi_proposed)
    sides = ("Current", decision.current, old), ("Proposed", decision.proposed, new)
    for column, (title, dag, phi) in zip(st.columns(2, gap="xsmall"), sides, strict=True):
        # A fixed height keeps the page still while it plays.
        with column, st.container(border=True, gap="xxsmall", height=245):
            say(f"φ = {phi}", lead=title, kind="small")
            gallery.show_dag(dag, f"sampler-{title}", 180)
    if decision.chance == 1:
        say("The proposal weighs no less, so it is always taken.", lead="✓ Accepted.")
        return
    odds = f"Its chance is {new} / {old} = {decision.chance:.3f}; the draw, {decision.uniform:.3f}."
    say(odds, lead="✓ Accepted." if decision.is_accepted else "✕ Rejected.")
