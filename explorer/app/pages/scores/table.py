"""The main scores of each column, and on request all the rows of Johnson's Table 1."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from types import MappingProxyType
from typing import NamedTuple

import streamlit as st

from explorer.app import links, results, settings, systems, tables, work
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane
from explorer.app.exports import file_button
from explorer.app.pages.scores import sentences
from explorer.app.pages.scores import settings as link
from explorer.app.text import say
from explorer.app.work import Task
from explorer.draw.charts import score_chart
from explorer.evaluation import full_table
from explorer.evaluation.decoding import Decoding
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.full_table import (
    ATTACHMENTS,
    GOLD,
    LINES,
    PAPER,
    PAPER_SETTING,
    TRAIN_ON_TEST,
    Line,
    Record,
    attached,
)
from explorer.evaluation.registry import System
from explorer.evaluation.table import ROWS
from explorer.export.latex import to_latex
from explorer.export.tables import Value, csv_file
from explorer.runtime.progress import Progress
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank

_REFERENCES = {
    GOLD: ("Gold", "The held-out trees themselves: the paper's column “22”."),
    TRAIN_ON_TEST: (
        "Train on test",
        "The plain grammar, read off the very trees it is scored on: the paper's “22 Id”.",
    ),
}
_GROUP_ENDS = "rules", "unparsed", "vp_star_attachments"
_BRIEF_ROWS = {row.key: row for row in ROWS}
_MAIN_ROWS = {
    "f1": "precision and recall in one number",
    "precision": "% of its phrases that are right",
    "recall": "% of the right phrases that it finds",
    "rules": "the size of the grammar",
    "unparsed": "sentences it found no tree for",
}
_MORE_ROWS = (
    "count where a prepositional phrase after a verb's object hangs: on the noun in “eat [rice "
    "with beans]”, on the verb in “eat [rice] [with a fork]”. A good grammar comes close to Gold. "
    "The round trip transforms the gold trees and undoes that: under 100, the transform loses "
    "something."
)
_PARSES = "parses"


class Column(NamedTuple):
    """A column of the table, as far as it has been computed."""

    name: str
    record: Record
    evaluation: Evaluation | None = None
    is_complete: bool = False
    with_attachment: Mapping[str, Sequence[int]] = MappingProxyType({})
    not_restored: Sequence[int] = ()


def show(treebank: Treebank, specs: Sequence[str]) -> None:
    tasks = [results.evaluation(treebank, spec) for spec in specs]
    evaluations = work.so_far(tasks)
    ready = [evaluation for evaluation in evaluations if evaluation]
    row, name = sentences.opened_cell()
    if name:  # Every cell that opens here is in the full table, to which Back must lead.
        link.IS_FULL.set(True)
    is_full = link.IS_FULL.value or link.PAPER.value
    columns, later, shown = _gather(treebank, specs, ready)
    if not is_full:
        columns = {spec: columns[spec] for spec in specs}
    is_open = name in columns and _browse(treebank, row, columns[name])
    with st.container(gap="xsmall"):
        if not (is_open or is_full):
            say(
                "Each column reshapes the training trees in its own way, counts a grammar from "
                "them, and parses the same held-out sentences.",
                kind="small",
            )
        if not is_open:
            _draw(treebank, columns, ready, is_full)
            _switches(is_full)
        status = st.container()
        if ready and not is_open:
            _footnotes(treebank, ready[0], is_full)
            st.altair_chart(score_chart(ready), width="stretch")
            records = {name: column.record for name, column in columns.items()}
            _downloads(records, list(LINES if is_full else _MAIN_ROWS))
    with status:
        if len(ready) < len(tasks):
            work.watch(tasks, evaluations)
        elif is_full:
            work.start_the_rest(later, shown, "The rest of the table")


def _switches(is_full: bool) -> None:
    def store(is_full: bool) -> None:
        link.IS_FULL.set(is_full)
        link.PAPER.reset()
        link.CELL.reset()

    with st.container(horizontal=True, gap="medium"):
        st.toggle("Every row", **link.IS_FULL.widget(is_full, store))
        st.toggle("The paper's scores", **link.PAPER.widget())


def _draw(
    treebank: Treebank, columns: dict[str, Column], ready: Sequence[Evaluation], is_full: bool
) -> None:
    def title(key: str) -> Cell:
        cell = Cell(LINES[key].title, hint=LINES[key].meaning)
        if is_full:
            return replace(cell, style="group-end" if key in _GROUP_ENDS else "")
        return replace(cell, aside=_MAIN_ROWS[key])

    header = [Cell(""), *map(_heading, columns)]
    rows = [
        [
            title(key),
            *(_annotated(_cell(key, one, ready), key, one.name) for one in columns.values()),
        ]
        for key in (LINES if is_full else _MAIN_ROWS)
    ]
    style = "full dense" if link.PAPER.value else "full" if is_full else "main"
    if action := show_table(header, rows, key="scores", style=f"scores {style}"):
        row, name = action.split(" ", 1)
        _follow(treebank, row, columns[name])


def _heading(name: str) -> Cell:
    if name not in _REFERENCES:
        return tables.score_heading(name)
    title, meaning = _REFERENCES[name]
    return Cell(title, hint=meaning, style="reference")


def _cell(key: str, column: Column, ready: Sequence[Evaluation]) -> Cell:
    text, name = LINES[key].text(column.record), column.name
    if text is None:
        return Cell("–") if column.is_complete else Cell("…", style="pending")
    if key in ATTACHMENTS:
        return Cell(text, f"{key} {name}", "Open these trees") if column.record[key] else Cell(text)
    if name == GOLD or (name == TRAIN_ON_TEST and key in ("rules", "round-trip")):
        return Cell(text)
    if name == TRAIN_ON_TEST:
        return Cell(text, f"{_PARSES} {name}", "Open these parses, worst first")
    if key == "rules":
        has_grammar = column.evaluation and column.evaluation.grammar
        return Cell(text, f"{key} {name}", "Open this grammar") if has_grammar else Cell(text)
    if key == "round-trip":
        return Cell(text, f"{key} {name}", f"Trees not restored: {len(column.not_restored):,}")
    if key == "interval":
        return Cell(text, f"worst {name}", "Open these sentences, worst first")
    return tables.score_cell(_BRIEF_ROWS[key], column.evaluation, ready)


def _annotated(cell: Cell, key: str, name: str) -> Cell:
    """Add the paper's number beside ours, and set the two reference columns apart."""
    if link.PAPER.value:
        theirs = LINES[key].text(PAPER.get(name, {}))
        is_wide = len(LINES[key].keys) > 1
        cell = replace(cell, aside=f"({theirs})" if theirs else None if is_wide else "")
    if name in _REFERENCES:
        cell = replace(cell, style=f"{cell.style} reference last-on-phone")
    return cell


def _follow(treebank: Treebank, row: str, column: Column) -> None:
    if row in ("worst", "unparsed"):
        links.inspect(row, column.name)
    elif row == "rules":
        with links.opening("grammar"):
            settings.TRANSFORM.set(System.read(column.name).transform)
    elif row == "round-trip":
        lost = min(column.not_restored, key=treebank.lengths.__getitem__, default=-1)
        with links.opening("before-and-after"):
            settings.TRANSFORM.set(System.read(column.name).transform)
            settings.STAGE.set("round-trip" if column.not_restored else "back")
            settings.AMONG.set("not-restored" if column.not_restored else "all")
            settings.TREE.set(lost + 1)
    else:
        sentences.open_cell(f"{row} {column.name}")


def _browse(treebank: Treebank, row: str, column: Column) -> bool:
    """Show the trees behind a cell, and return whether it has any."""
    title, evaluation = _heading(column.name).text, column.evaluation
    if row == _PARSES and evaluation:
        sentences.browse_parses(treebank, f"Parses under {title}", evaluation)
        return True
    if row not in ATTACHMENTS or not column.is_complete:
        return False
    parses = {o.index: o.parse for o in evaluation.outcomes if o.parse} if evaluation else {}

    def example(index: int) -> sentences.Example:
        trees = {"Gold": treebank.trees[index]} | ({"Parse": parses[index]} if parses else {})
        panes = [Pane(name, tree, attached(tree, row)) for name, tree in trees.items()]
        return sentences.Example(f"{LINES[row].meaning} Each such VP is lit.", panes)

    shortest = sorted(column.with_attachment[row], key=treebank.lengths.__getitem__)
    sentences.browse(treebank, f"{LINES[row].title}: {title}", shortest, example)
    return True


def _footnotes(treebank: Treebank, column: Evaluation, is_full: bool) -> None:
    if link.PAPER.value:
        retags = settings.PREPARATION["retag_aux"].value
        advice = "" if retags else " To retag them too, see Preparation."
        lead = "In parentheses: the paper's own scores (Johnson 1998, Table 1)."
        say(PAPER_SETTING + advice, lead, "small")
    if is_full:
        say(_MORE_ROWS, "The PP rows", "small")
    say(f"{systems.protocol(treebank, [column])} Click a number to see its trees.", kind="small")


def _gather(
    treebank: Treebank, specs: Sequence[str], ready: Sequence[Evaluation]
) -> tuple[dict[str, Column], list[Task[Column]], list[Column | None]]:
    """Return the columns by name, the tasks that complete them, and those tasks' results so far."""
    split = settings.split()
    tasks: list[Task[Column]] = [
        Task(GOLD, partial(_gold, treebank, split), weigh=lambda _: 1),
        *(Task(one.name, partial(_complete, one.name, one), weigh=lambda _: 1) for one in ready),
        Task(
            "train on test",
            partial(_train_on_test, treebank, split, settings.decoding()),
            weigh=lambda column: 3 * column.record["sentences"],
            seconds=results.evaluation(treebank, "id").seconds / 2,
        ),
    ]
    done = [task.peek() for task in tasks]
    columns = {name: Column(name, {}) for name in [GOLD, TRAIN_ON_TEST, *specs]}
    columns |= {column.name: Column(column.name, column.summary()) for column in ready}
    columns |= {column.name: column for column in done if column}
    for evaluation in ready:
        name = evaluation.name
        columns[name] = columns[name]._replace(evaluation=evaluation)
    return columns, tasks, done


def _gold(treebank: Treebank, split: Split) -> Column:
    trees = {index: treebank.trees[index] for index in split.scored(treebank)}
    record = full_table.gold_record(list(trees.values()))
    return Column(GOLD, record, None, True, full_table.with_attachment(trees))


def _train_on_test(
    treebank: Treebank, split: Split, decoding: Decoding, progress: Progress
) -> Column:
    evaluation = full_table.train_on_test(treebank, split, decoding, progress=progress)
    return _complete(TRAIN_ON_TEST, evaluation, progress)._replace(evaluation=evaluation)


def _complete(name: str, evaluation: Evaluation, progress: Progress) -> Column:
    """Compute the remaining rows. The column omits the evaluation, so as not to keep it alive."""
    more = full_table.details(evaluation, progress)
    parses = {outcome.index: outcome.parse for outcome in evaluation.outcomes if outcome.parse}
    record, attached = full_table.record(evaluation, more), full_table.with_attachment(parses)
    return Column(name, record, None, True, attached, more.not_restored)


def _downloads(records: Mapping[str, Record], keys: Sequence[str]) -> None:
    """Offer the table as CSV, with a line for each column, and as LaTeX, laid out as shown."""
    latex = partial(_latex, records, keys, link.PAPER.value)
    with st.container(horizontal=True, gap="xsmall", width="content"):
        file_button("Table as CSV", partial(_csv, records), "scores.csv", "text/csv", "scores-csv")
        file_button("Table as LaTeX", latex, "scores.tex", "application/x-tex", "scores-latex")


def _csv(records: Mapping[str, Record]) -> bytes:
    names = sorted(records, key=lambda name: name in (GOLD, TRAIN_ON_TEST))
    keys = list(dict.fromkeys(key for name in names for key in records[name]))
    return csv_file([*keys, "column"], [[*map(records[name].get, keys), name] for name in names])


def _latex(records: Mapping[str, Record], keys: Sequence[str], with_paper: bool) -> str:
    printed = {}
    for name, record in records.items():
        title = _heading(name).text
        printed[title if title not in printed else name] = record
        if with_paper and name in PAPER:
            printed[f"{title} (Johnson 1998)"] = PAPER[name]
    rows = [
        [line.title, *(_value(line, record) for record in printed.values())]
        for line in map(LINES.__getitem__, keys)
    ]
    return to_latex(["", *printed], rows)


def _value(line: Line, record: Record) -> Value:
    return line.text(record) if len(line.keys) > 1 else record.get(line.keys[0])
