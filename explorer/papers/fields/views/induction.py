"""Field induction, a feature at a time. Any candidate can be taken in place of the best."""

from typing import Literal

import streamlit as st

from explorer.app import controls
from explorer.app.components.table import Cell
from explorer.app.tables import show_numbers
from explorer.app.text import alert, say
from explorer.papers.fields.experiments.induction import Induction, Stage
from explorer.papers.fields.experiments.options import MAX_FEATURES
from explorer.papers.fields.model.induction import Candidate
from explorer.papers.fields.model.weights import is_at_bound
from explorer.papers.fields.views import arithmetic, gallery, source
from explorer.papers.fields.views import settings as link
from explorer.papers.fields.views.arithmetic import divergence, from_log, pretty
from explorer.papers.fields.views.charts import by_features
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_DRAWN = 4
_TIMES = {0: "lacks it", 1: "has it once", 2: "has it twice"}
_THEORY = r"""
The candidates are single nodes, and the field's features joined by one arc to a node or to each
other. Only those in the corpus count. With the old weights fixed, a candidate's **best weight**
makes the field expect it as often as the corpus has it: $q_\beta[f] = \tilde p[f]$. Its **gain** is
how far the divergence then falls.

Once one is added, **improved iterative scaling** adjusts all the weights. Each round solves
$q[\delta_i^{f_\#} f_i] = \tilde p[f_i]$ and multiplies $\beta_i$ by $\delta_i$, where $f_\#$ is a
dag's total count of features. So the divergence may fall by more than the gain.
"""


def show(treebank: Treebank) -> None:
    controls.introduce(
        "A field grows one feature at a time. A feature is a small part of a dag, and its gain is "
        "how much closer it brings the field to the corpus."
    )
    with (bar := source.toolbar()):
        source.show_start()
        source.show_options(with_start=False)
    if not (study := source.study()) or not (found := source.induced(study)):
        return
    induction, stages = found
    at = min(link.STAGE.value, len(stages) - 1)
    now, following = stages[at], stages[at + 1] if at + 1 < len(stages) else None
    with bar:
        _show_steps(at, len(stages) - 1)
    lead = f"With {count(at, 'feature')}, the divergence is {divergence(now.fit)}."
    say(_explanation(now, following, induction), lead)
    candidates, curve = st.columns([8, 4], gap="small")
    with candidates:
        _show_best(now, following.choices[-1] if following else None)
    with curve:
        curves = {"Divergence": [stage.fit.divergence for stage in stages]}
        st.altair_chart(by_features(curves, "Divergence", at, height=235), width="stretch")
    if chosen := (following or now).added:
        counts = induction.inducer.table.counts([chosen.feature])[:, 0].tolist()
        notes = [_TIMES.get(times, f"has it {times} times") for times in counts]
        gallery.show_corpus(study.corpus, 165, chosen.feature, notes)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            gallery.show_pager(study.corpus)
            which = "the chosen candidate" if following else "the last feature added"
            say(f"Thick lines mark {which}, {chosen.feature}.", kind="small")
    for warning in now.warnings:
        alert(warning, "warning")
    _show_field(induction, now)
    _show_all(now)
    with st.expander("How features are chosen and weighted"):
        st.markdown(_THEORY)


def _show_steps(at: int, last: int) -> None:
    for label, to in ("Back", at - 1), ("Step", at + 1), ("Finish", last):
        is_idle = to == at or not 0 <= to <= last
        kind: Literal["primary", "secondary"] = "primary" if label == "Step" else "secondary"
        st.button(label, disabled=is_idle, on_click=link.STAGE.set, args=(to,), type=kind)
    if link.CHOICES.value:
        st.button("Undo choices", on_click=link.CHOICES.reset)


def _explanation(now: Stage, following: Stage | None, induction: Induction) -> str:
    selection = now.selection
    if following and following.added:
        how = "by sampling" if induction.is_sampled else "exactly"
        larger = (
            " None of the usual ones gains, so these are larger." if selection.reach > 1 else ""
        )
        return f"The best of {count(now.considered, 'candidate')}, weighed {how}.{larger}"
    if selection.can_improve:
        return "That is the limit set under Options, though more would help."
    noise = ", which is the sample's noise" if induction.is_sampled else ""
    return f"Induction ends: no candidate gains {selection.least_gain:.2g}{noise}."


def _choose(now: Stage, rank: int) -> None:
    link.CHOICES.set(",".join(str(each + 1) for each in (*now.choices, rank)))
    link.FEATURES.set(min(max(link.FEATURES.value, len(now.choices) + 1), MAX_FEATURES))
    link.LOG_WEIGHTS.reset()


def _remark(candidate: Candidate) -> str:
    if candidate.is_unsure:
        return "too rare in the sample"
    return "no finite optimum" if is_at_bound(candidate.log_weight) else ""


def _show_best(now: Stage, chosen: int | None) -> None:
    candidates = now.selection.candidates
    ranks = list(range(min(_DRAWN, len(candidates))))
    if chosen is not None and chosen not in ranks:
        ranks[-1] = chosen
    for place, card in enumerate(gallery.cards(len(ranks), _DRAWN)):
        rank = ranks[place]
        candidate = candidates[rank]
        with card:
            weight = f"\nweight {from_log(candidate.log_weight)} {_remark(candidate)}"
            say(weight, lead=f"gain {candidate.gain:.4f}", kind="small")
            with st.container(height="stretch", vertical_alignment="center"):
                gallery.show_dag(candidate.feature, f"candidate-{place}", 110)
            st.button(
                "Chosen" if rank == chosen else "Choose",
                f"choose-{place}",
                icon=":material/check:" if rank == chosen else None,
                disabled=rank == chosen,
                on_click=_choose,
                args=(now, rank),
                width="stretch",
            )


def _show_field(induction: Induction, now: Stage) -> None:
    st.subheader("The field so far", anchor=False)
    table, chart = st.columns([5, 7], gap="medium")
    with table:
        rows = [[Cell(str(f)), Cell(from_log(log))] for f, log in zip(*now.field, strict=True)]
        if rows:
            note = f"After {count(now.rounds, 'round')} of iterative scaling."
            show_numbers("field-features", [Cell("Feature"), Cell("Weight")], rows, note=note)
        else:
            say("It has no features yet, so it is the initial distribution.")
    with chart:
        bars = {"Corpus": now.fit.shares, "Field": now.fit.probabilities}
        arithmetic.show_bars(induction.study.corpus, bars)


def _show_all(now: Stage) -> None:
    st.subheader("The candidates", anchor=False)
    titles = "Candidate", "", "Mean in the corpus", "Mean in the field", "Best weight", "Gain"
    rows = [
        [
            Cell(str(each.feature), str(rank)),
            Cell(_remark(each), style="remark"),
            *map(Cell, (pretty(each.in_corpus), pretty(each.in_field), from_log(each.log_weight))),
            Cell(f"{each.gain:.4f}"),
        ]
        for rank, each in enumerate(now.selection.candidates)
    ]
    note = f"The best {len(rows)} of {now.considered}. Click one to choose it."
    header = [Cell(title) for title in titles]
    if clicked := show_numbers("field-candidates", header, rows, note=note, height=360):
        _choose(now, int(clicked))
        st.rerun()
