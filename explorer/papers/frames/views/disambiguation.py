"""Pseudo-disambiguation, with and without the remedy that lets flow travel further."""

from collections.abc import Mapping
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
from explorer.papers.frames.experiments.standings import Trial, further, trials, with_remedy
from explorer.papers.frames.model.frame import FrameModel
from explorer.papers.frames.model.transformation.options import JOINT, MAP, TRANSFORMATION
from explorer.papers.frames.views import experiment_settings as link
from explorer.papers.frames.views.clause_list import open_clause
from explorer.papers.frames.views.contest import Contest
from explorer.papers.frames.views.training import TITLES as ESTIMATOR_TITLES
from explorer.wording import count

_RIVALS = "bigram", "trigram"
_ROWS = {name: TITLES[name] for name in _RIVALS} | {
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


def show(contest: Contest) -> None:
    found = _trials(contest)
    if any(not trial.task.instances for trial in found.values()):
        say("The held-out set has no two new frames to tell apart.")
        return
    say(_verdict(found), lead="Two verbs, two new frames: which goes with which?")
    header = [*map(Cell, ("Model", "Right", "Wrong", "Tied", "Right, %", "Perplexity"))]
    header.append(Cell("Paper's, %", style="reference"))
    rows = [
        [
            Cell(title),
            *_figures(name, found.get(name)),
            Cell(str(paper.DISAMBIGUATION.get(name, "")), style="reference"),
        ]
        for name, title in _ROWS.items()
    ]
    note = "A tie counts as half right. Click a count to see its pairs."
    if clicked := show_numbers("disambiguation", header, rows, "numeric small", note):
        for setting, value in zip((link.JUDGE, link.OUTCOME), clicked.split(), strict=True):
            setting.set(value)
        st.rerun()
    if trial := found.get(link.JUDGE.value):
        _show_pairs(contest.data, link.JUDGE.value, trial)
    with st.expander("The task, and what going further means"):
        st.markdown(_THEORY)


def _trials(contest: Contest) -> dict[str, Trial]:
    def task(models: Mapping[str, FrameModel]) -> work.Task[dict[str, Trial]]:
        return work.Task(
            "Pairing verbs and frames",
            ("disambiguation", *contest.key, *models),
            lambda _: trials(contest.data, models, contest.score_on),
        )

    tasks = [task(with_remedy(model)) for model in contest.models.values()]
    if contest.rivals:
        tasks.insert(0, task({name: contest.rivals.models[name] for name in _RIVALS}))
    return {name: trial for ready in contest.so_far(tasks) for name, trial in (ready or {}).items()}


def _verdict(found: Mapping[str, Trial]) -> str:
    """On the paper's estimator once it is trained, and till then on another."""
    name = next((name for name in (MAP, TRANSFORMATION, JOINT) if name in found), None)
    if name is None or "bigram" not in found:
        return ""
    task = found["bigram"].task
    bigram, plain, remedied = (found[n].task.accuracy or 0 for n in ("bigram", name, further(name)))
    outcome = "it beats the 2-gram" if plain > bigram else "it does not beat the 2-gram"
    return (
        f"Of {count(task.instances, 'pair')} from only {count(len(task.rules), 'rule')}, the "
        f"2-gram gets {bigram:.1f}% right. {ESTIMATOR_TITLES[name]} gets {plain:.1f}%, so "
        f"{outcome}. When its flow goes further off the core, it gets {remedied:.1f}%."
    )


def _figures(name: str, trial: Trial | None) -> list[Cell]:
    if trial is None:
        return [Cell("…", style="pending")] * 5
    counts = [Cell(f"{getattr(trial.task, each):,}", f"{name} {each}") for each in _OUTCOMES]
    return [
        *counts,
        Cell(f"{trial.task.accuracy:.1f}", style="best"),
        Cell(f"{trial.perplexity:,.1f}"),
    ]


def _show_pairs(data: FrameData, name: str, trial: Trial) -> None:
    outcome = link.OUTCOME.value
    pairs = trial.examples(outcome, _LISTED)
    say(
        "Here is a spread of them. Click a rule to see its tree." if pairs else "",
        lead=f"{_ROWS[name]}: {getattr(trial.task, outcome):,} {outcome}.",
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
