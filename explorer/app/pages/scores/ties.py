"""How many best parses are tied, and how far the choice among them moves F1."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from explorer.app import exports, results, settings, systems, work
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import CHANGES, Pane
from explorer.app.pages.scores import sentences
from explorer.app.text import say
from explorer.app.work import Task
from explorer.draw.score_charts import tie_chart
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.registry import System
from explorer.evaluation.ties import OPPOSITE, ORDERS, STANDARD, Ties, find_ties, verdict
from explorer.evaluation.titles import title_of, titles_of
from explorer.export.tables import Value
from explorer.runtime.progress import Progress
from explorer.scoring.brackets import score
from explorer.scoring.difference import Mark
from explorer.treebank.treebank import Treebank

_TITLES = {
    "tied": "Tied sentences",
    "differing": "Differ once detransformed",
    **{name: order.title for name, order in ORDERS.items()},
    "spread": "Spread of F1",
}
_NAMES = CHANGES | {Mark.REMOVED: "only here", Mark.ADDED: "only here"}


def show(treebank: Treebank, specs: Sequence[str]) -> None:
    decoding = replace(settings.decoding(), decoder="viterbi")
    systems.note_ignored(decoding)
    if others := [name for name in specs if not System.read(name).has_grammar]:
        left_out = ", ".join(map(title_of, others))
        say(f"Ties are counted for PCFGs, so this leaves out {left_out}.", kind="small")
    specs = [name for name in specs if name not in others]
    if not (columns := results.evaluations(treebank, specs, decoding)):
        return
    tasks = [_task(treebank, column) for column in columns]
    found = dict(zip(specs, map(Task.peek, tasks), strict=True))
    row, spec = sentences.opened_cell()
    if row in _TITLES and (opened := found.get(spec)):
        _browse(treebank, row, columns[specs.index(spec)], opened)
        return
    ready = {spec: ties for spec, ties in found.items() if ties}
    say(
        verdict({f"“{title}”": ready[spec] for spec, title in titles_of(ready).items()})
        if specs[0] in ready
        else "The same rules in another order make another parse of exactly the same probability."
    )
    status = st.container()
    left, right = st.columns([6, 5], gap="medium")
    with left:
        _table(found)
    if ready:
        right.altair_chart(tie_chart(ready), width="stretch")
        say(
            f"{systems.protocol(treebank, columns[:1])} The middle rows give F1 when Viterbi "
            "breaks ties each way; the first of them is the standard. Click a number to see "
            "two tied parses.",
            kind="small",
        )
        rows: list[list[Value]] = [
            [title, *(_value(row, ties) for ties in ready.values())]
            for row, title in _TITLES.items()
        ]
        exports.table_downloads("ties", ["", *ready], rows, key="tie-files")
    with status:
        work.start_the_rest(tasks, list(found.values()), "Parsing again in each order")


def _task(treebank: Treebank, column: Evaluation) -> Task[Ties]:
    usual = results.evaluation(treebank, column.name, column.decoding)
    return Task(
        usual.title,
        partial(_find_ties, usual),
        weigh=lambda ties: len(ORDERS) * len(ties.tied),
        seconds=2 * usual.seconds,
        is_stored=True,
    )


def _find_ties(scoring: Task[Evaluation], progress: Progress) -> Ties:
    return find_ties(scoring.within(progress), progress=progress)


def _value(row: str, ties: Ties) -> float:
    others = {"tied": len(ties.tied), "differing": len(ties.differing), "spread": ties.spread}
    return ties.f1[row] if row in ORDERS else others[row]


def _table(found: dict[str, Ties | None]) -> None:
    def cell(row: str, spec: str, ties: Ties | None) -> Cell:
        if ties is None:
            return Cell("…", style="pending")
        value = _value(row, ties)
        text = f"{value:,}" if row in ("tied", "differing") else f"{value:.1f}"
        style = "best" if row == "spread" else ""
        return Cell(text, f"{row} {spec}" if ties.tied else None, style=style)

    group_ends = "differing", list(ORDERS)[-1]
    rows = [
        [
            Cell(title, style="group-end" if row in group_ends else ""),
            *(cell(row, *item) for item in found.items()),
        ]
        for row, title in _TITLES.items()
    ]
    header = [Cell(""), *(Cell(title_of(spec), style="name") for spec in found)]
    if action := show_table(header, rows, key="ties", style="numeric ties"):
        sentences.open_cell(action)


def _browse(treebank: Treebank, row: str, column: Evaluation, ties: Ties) -> None:
    """Step through each sentence's standard parse, beside another that is just as probable."""
    standard = ties.parses[STANDARD]
    if row in ("differing", "spread"):
        other_order = ties.differing
    else:
        order = OPPOSITE if row in ("tied", STANDARD) else row
        other_order = {at: order for at, tree in ties.parses[order].items() if tree != standard[at]}
    position_of = {column.outcomes[at].index: at for at in other_order}

    def example(index: int) -> sentences.Example:
        at = position_of[index]
        parses = {name: ties.parses[name][at] for name in (STANDARD, other_order[at])}
        first, second = undone = [column.pipeline.undo(tree) for tree in parses.values()]
        one, other = (score(column.outcomes[at].gold, tree).f1 for tree in undone)
        remark = "These parses are exactly as probable as each other. Detransformed, they " + (
            "are the same tree." if first == second else f"score F1 {one:.1f} and {other:.1f}."
        )
        titles = "Standard", "Tied with it"
        return sentences.Example(remark, list(map(Pane, titles, parses.values())))

    shortest = sorted(position_of, key=treebank.lengths.__getitem__)
    title = f"{title_of(column.name)}: {_TITLES[row]}"
    sentences.browse(treebank, title, shortest, example, _NAMES)
