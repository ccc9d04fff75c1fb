"""Pseudo-disambiguation, with and without letting the flow go further off the core."""

from math import log

import streamlit as st

from explorer.app import work
from explorer.app.components.table import Cell, show_table
from explorer.app.tables import show_numbers
from explorer.app.text import say
from explorer.papers.frames.experiments import paper
from explorer.papers.frames.experiments.clauses import clauses_of
from explorer.papers.frames.experiments.comparison import TITLES
from explorer.papers.frames.experiments.data import FrameData
from explorer.papers.frames.experiments.disambiguation import (
    ModelResult,
    further,
    results_of,
    results_with_further,
)
from explorer.papers.frames.model.options import JOINT, MAP, TRANSFORMATION
from explorer.papers.frames.views import settings as link
from explorer.papers.frames.views import training
from explorer.papers.frames.views.clause_list import open_clause
from explorer.papers.frames.views.models import ComparedModels
from explorer.wording import count

_Results = dict[str, ModelResult]

_BASELINES = "bigram", "trigram"
_ROWS = {name: TITLES[name] for name in _BASELINES} | {
    name: title
    for estimator in (MAP, TRANSFORMATION, JOINT)
    for name, title in (
        (estimator, TITLES[estimator]),
        (further(estimator), f"{TITLES[estimator]}, going further"),
    )
}
_OUTCOMES = "right", "wrong", "tied"
_LISTED = 8
_THEORY = """
Take two held-out rules whose frames training never had, with any verb. A model is right if it
prefers the true pairing of verbs and frames to the swapped one. A tie counts as half right, so
guessing scores 50%. Pairs with one verb, one frame or two unseen verbs are left out. The pairs
reuse a few rules, so the sample is smaller than it looks.

Here a walk halts when it leaves the **core**, the frames whose flow is solved exactly. A frame two
edits away then gets none of a verb's own flow, and verbs tie on it. **Going further**, some of the
walks that leave the core sweep along the frame once, and may edit it anywhere with the learned
odds. It takes no more training, and it is not in the paper.
"""


def show(compared: ComparedModels) -> None:
    found = _results(compared)
    if any(not result.task.instances for result in found.values()):
        say("The held-out set has no two new frames to tell apart.")
        return
    say(_verdict(found), lead="Two verbs, two new frames: which goes with which?")
    header = [*map(Cell, ("Model", "Right", "Wrong", "Tied", "Right, %", "Perplexity"))]
    header.append(Cell("Paper's, %", style="reference"))
    rows = [
        [
            Cell(title),
            *_cells(name, found.get(name)),
            Cell(str(paper.DISAMBIGUATION.get(name, "")), style="reference"),
        ]
        for name, title in _ROWS.items()
    ]
    note = "A tie counts as half right. Click a count to see its pairs."
    if clicked := show_numbers("disambiguation", header, rows, "numeric small", note):
        for setting, value in zip((link.PAIRS_MODEL, link.OUTCOME), clicked.split(), strict=True):
            setting.set(value)
        st.rerun()
    if result := found.get(link.PAIRS_MODEL.value):
        _show_pairs(compared.data, link.PAIRS_MODEL.value, result)
    with st.expander("The task, and what going further means"):
        st.markdown(_THEORY)


def _results(compared: ComparedModels) -> _Results:
    calls = [compared.scoring(results_with_further, model=one) for one in compared.models.values()]
    if tuned := compared.baselines:
        baselines = {name: tuned.models[name] for name in _BASELINES}
        calls.insert(0, compared.scoring(results_of, models=baselines))
    tasks: list[work.Task[_Results]] = [work.Task("Pairing verbs and frames", one) for one in calls]
    return {
        name: result for ready in compared.so_far(tasks) for name, result in (ready or {}).items()
    }


def _verdict(found: _Results) -> str:
    """Sum up how Eisner's estimator did, or another while his is still training."""
    name = next((name for name in (MAP, TRANSFORMATION, JOINT) if name in found), None)
    if name is None or "bigram" not in found:
        return ""
    task = found["bigram"].task
    bigram, plain, with_sweeps = (
        found[n].task.accuracy or 0 for n in ("bigram", name, further(name))
    )
    outcome = "it beats the 2-gram" if plain > bigram else "it does not beat the 2-gram"
    return (
        f"Of {count(task.instances, 'pair')} from only {count(len(task.rules), 'rule')}, the "
        f"2-gram gets {bigram:.1f}% right. {training.TITLES[name]} gets {plain:.1f}%, so "
        f"{outcome}. When its flow goes further off the core, it gets {with_sweeps:.1f}%."
    )


def _cells(name: str, result: ModelResult | None) -> list[Cell]:
    if result is None:
        return [Cell("…", style="pending")] * 5
    counts = [Cell(f"{getattr(result.task, each):,}", f"{name} {each}") for each in _OUTCOMES]
    return [
        *counts,
        Cell(f"{result.task.accuracy:.1f}", style="best"),
        Cell(f"{result.perplexity:,.1f}"),
    ]


def _show_pairs(data: FrameData, name: str, result: ModelResult) -> None:
    outcome = link.OUTCOME.value
    pairs = result.examples(outcome, _LISTED)
    say(
        "Here is a spread of them. Click a rule to see its tree." if pairs else "",
        lead=f"{_ROWS[name]}: {getattr(result.task, outcome):,} {outcome}.",
    )
    rules = [rule for pair in pairs for rule in (pair.first, pair.second)]
    cells = [Cell(str(rule), str(at), style="left") for at, rule in enumerate(rules)]
    rows = [
        [*cells[2 * at : 2 * at + 2], Cell(f"{pair.margin / log(2):+z.1f}")]
        for at, pair in enumerate(pairs)
    ]
    header = [Cell("One rule", style="left"), Cell("The other", style="left")]
    header.append(Cell("Bits in favour of the truth"))
    if rows and (clicked := show_table(header, rows, key="pairs", style="list numeric small")):
        open_clause(data, clauses_of(data, rules)[int(clicked)])
