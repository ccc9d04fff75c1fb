"""Johnson's Table 1. The pipelines' scores come first, and the rest fills in after them."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from explorer.app import links, results, settings, systems, tables, work
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane
from explorer.app.scoreboard import sentences, table_files
from explorer.app.scoreboard.columns import Column, gather
from explorer.app.settings import scores
from explorer.app.text import say
from explorer.draw.charts import score_chart
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.full_table import (
    ATTACHMENTS,
    GOLD,
    LINES,
    PAPER,
    PAPER_SETTING,
    TRAIN_ON_TEST,
    attached,
)
from explorer.evaluation.registry import System
from explorer.evaluation.table import ROWS
from explorer.treebank.treebank import Treebank

_REFERENCES = {
    GOLD: ("gold", "The held-out trees themselves: the paper's column “22”."),
    TRAIN_ON_TEST: ("train on test", "id, trained on the very trees it is scored on: “22 Id”."),
}
_GROUP_ENDS = "rules", "unparsed", "vp_star_attachments"
_BRIEF_ROWS = {row.key: row for row in ROWS}
_PARSES = "parses"


def show(treebank: Treebank, specs: Sequence[str]) -> None:
    tasks = [results.evaluation(treebank, spec) for spec in specs]
    evaluations = work.so_far(tasks)
    ready = [evaluation for evaluation in evaluations if evaluation]
    columns, later, shown = gather(treebank, specs, ready)
    row, name = sentences.opened_cell()
    is_open = name in columns and _browse(treebank, row, columns[name])
    with st.container(gap="xsmall"):
        if not is_open:
            _draw(treebank, columns, ready)
        status = st.container()
        if ready and not is_open:
            _footnotes(treebank, ready[0])
            records = {name: column.record for name, column in columns.items()}
            table_files.downloads(records, scores.PAPER.value)
            st.altair_chart(score_chart(ready), width="stretch")
    with status:
        if len(ready) < len(tasks):
            work.watch(tasks, evaluations)
        else:
            work.start_the_rest(later, shown, "The rest of the table")


def _draw(treebank: Treebank, columns: dict[str, Column], ready: Sequence[Evaluation]) -> None:
    header = [Cell(""), *map(_heading, columns)]
    rows = [
        [
            Cell(line.title, hint=line.meaning, style="group-end" * (key in _GROUP_ENDS)),
            *(_dressed(_cell(key, column, ready), key, name) for name, column in columns.items()),
        ]
        for key, line in LINES.items()
    ]
    style = "scores full" + " dense" * scores.PAPER.value
    if action := show_table(header, rows, key="scores", style=style):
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


def _dressed(cell: Cell, key: str, name: str) -> Cell:
    """With the paper's figure beside ours, and the two reference columns set apart."""
    if scores.PAPER.value:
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
    """Show the trees behind a cell, if it has any. Returns whether it did."""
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
    sentences.browse(treebank, f"{LINES[row].title} under {title}", shortest, example)
    return True


def _footnotes(treebank: Treebank, column: Evaluation) -> None:
    if scores.PAPER.value:
        advice = (
            ""
            if settings.PREPARATION["retag_aux"].value
            else " To retag them too, see Preparation."
        )
        lead = "In parentheses: the paper's own figures (Johnson 1998, Table 1)."
        say(PAPER_SETTING + advice, lead, "small")
    say(f"{systems.protocol(treebank, [column])} Click a figure to see its trees.", kind="small")
