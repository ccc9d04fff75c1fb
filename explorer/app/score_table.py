"""The precision and recall table in brief, as Start shows it. Cells open their sentences."""

from collections.abc import Sequence

import streamlit as st

from explorer.app import links, results, settings, work
from explorer.app.components.table import Cell, show_table
from explorer.app.text import alert, say
from explorer.evaluation.decoding import Decoding
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.table import ROWS, Row
from explorer.treebank.treebank import Treebank
from explorer.wording import count


def show(treebank: Treebank, specs: Sequence[str], style: str = "") -> list[Evaluation]:
    """Columns fill in as they are computed. Returns those that are ready."""
    tasks = [results.evaluation(treebank, spec) for spec in specs]
    columns = work.so_far(tasks)
    ready = [column for column in columns if column]
    rows = [
        [Cell(row.title, hint=row.meaning), *(cell(row, column, ready) for column in columns)]
        for row in ROWS
    ]
    if clicked := show_table(
        [Cell(""), *map(heading, specs)], rows, key="scores", style=f"scores {style}"
    ):
        inspect(*clicked.split(" ", 1))
    with st.container():
        work.watch(tasks, columns)
    if ready:
        say(f"{protocol(treebank, ready[0])} Click a score to see its parses.", kind="small")
    return ready


def protocol(treebank: Treebank, column: Evaluation) -> str:
    """What was trained on and scored, and any departure from the standard decoding."""
    split = settings.split()
    training = len(split.parts(len(treebank)).train)
    text = (
        f"Trained on {count(training, 'tree')}; scored on "
        f"{count(column.sentences, f'{split.score_on} sentence')} of at most "
        f"{split.max_length} tokens."
    )
    if column.decoding != Decoding():
        text += f" This is not the standard protocol: it uses {column.decoding}."
    return text


def note_ignored(used: Decoding) -> None:
    """Warn of the sidebar's Decoding options that a view does without."""
    asked = settings.decoding()
    names = {"tags": "predicted tags", "decoder": "brackets decoder", "fallback": "fallback"}
    if ignored := [names[key] for key in names if getattr(asked, key) != getattr(used, key)]:
        alert(
            f"This view ignores the sidebar's {' and '.join(ignored)}, "
            "so scores elsewhere may differ.",
            "warning",
        )


def inspect(order: str, spec: str) -> None:
    """Leave for a pipeline's sentences on Inspect."""
    with links.opening("inspect"):
        settings.choose_system(spec)
        settings.ORDER.set(order)


def compare(spec: str, rival: str, winner: str = "first") -> None:
    """Leave for Inspect's comparison of two pipelines."""
    with links.opening("inspect"):
        settings.choose_system(spec)
        settings.RIVAL.set(rival)
        settings.VIEW.set("compare")
        settings.WINNER.set(winner)


def heading(spec: str) -> Cell:
    return Cell(spec, f"worst {spec}", "Open these sentences, worst first")


def cell(row: Row, column: Evaluation | None, ready: Sequence[Evaluation]) -> Cell:
    if column is None:
        return Cell("…", style="pending")
    if row.key == "unparsed" and column.unparsed:
        return Cell(row.text(column), f"unparsed {column.name}", "Open these sentences")
    if not row.is_percent:
        return Cell(row.text(column))
    best = max(ready, key=lambda other: row.value(other) or 0)
    is_best = len(ready) > 1 and row.text(column) == row.text(best)
    score = column.score
    hint = f"{score.matched:,} matched, of {score.test:,} parsed and {score.gold:,} gold brackets"
    return Cell(row.text(column), f"worst {column.name}", hint, "best" if is_best else "")
