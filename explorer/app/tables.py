"""Tables that several pages show: any numbers, the factors of a probability, and scores."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Literal

import streamlit as st

from explorer.app import exports
from explorer.app.components.table import Cell, show_table
from explorer.app.numbers import probability
from explorer.app.text import say
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.table import Row
from explorer.evaluation.titles import summary_of, title_of
from explorer.export.tables import Value
from explorer.parsing.pcfg.grammar import Grammar, Rule

_ROW_HEIGHT = 30


def show_numbers(
    name: str,
    header: Sequence[Cell],
    rows: Sequence[Sequence[Cell]],
    style: str = "numeric",
    note: str = "",
    height: int | None = None,
) -> str | None:
    """Show a table with its note and its downloads, and return the action of any click.

    It scrolls when it is higher than `height`. The files hold the numbers as they are shown.
    """
    with st.container(gap="xsmall"):
        with st.container(height=table_height(len(rows), height), border=False):
            clicked = show_table(header, rows, key=name, style=style)
        if note:
            say(note, kind="small")
        values = [[as_value(cell.text) for cell in row] for row in rows]
        exports.table_downloads(name, [cell.text for cell in header], values, name)
    return clicked


def table_height(rows: float, most: int | None) -> int | Literal["content"]:
    return most if most and (rows + 1) * _ROW_HEIGHT > most else "content"


def as_value(text: str) -> Value:
    """Return the number that a cell's text spells, or else the text.

    >>> [as_value(text) for text in ("1,204", "-0.50", "NP __ NP", "…")]
    [1204, -0.5, 'NP __ NP', None]
    """
    if re.fullmatch(r"[-+]?\d[\d,]*(\.\d+)?", text):
        return (float if "." in text else int)(text.replace(",", ""))
    return None if text in ("", "…") else text


def show_factors(grammar: Grammar, derivations: Mapping[str, Sequence[Rule]], key: str) -> None:
    """Show a column of rule probabilities for each of one or two derivations.

    The rules that set two derivations apart come first, and are highlighted.
    """
    uses = [Counter(rules) for rules in derivations.values()]
    logs = {rule: math.log(grammar.probability(rule)) for rule in uses[0] | uses[-1]}

    def differs(rule: Rule) -> bool:
        return uses[0][rule] != uses[-1][rule]

    rows = [
        [
            Cell(str(rule), hint=str(rule), style="words current" if differs(rule) else "words"),
            Cell(f"{grammar.counts[rule]:,} / {grammar.totals[rule.lhs]:,}"),
            *(Cell(_repeated(probability(logs[rule]), used[rule])) for used in uses),
        ]
        for rule in sorted(logs, key=differs, reverse=True)
    ]
    products = [probability(math.fsum(map(logs.__getitem__, used.elements()))) for used in uses]
    rows.append([Cell("Product", style="words best"), Cell("")])
    rows[-1] += [Cell(product, style="best") for product in products]
    header = [Cell("Rule", style="words"), Cell("As a fraction"), *map(Cell, derivations)]
    show_table(header, rows, key=key, style="list")


def _repeated(factor: str, times: int) -> str:
    return " × ".join([factor] * times) if times < 3 else f"{factor}, {times} times"


def score_heading(spec: str) -> Cell:
    return Cell(title_of(spec), f"worst {spec}", f"{summary_of(spec)} Click for its worst parses.")


def score_cell(row: Row, column: Evaluation | None, ready: Sequence[Evaluation]) -> Cell:
    """Return a cell that opens its sentences. It is bold if it is the best of those `ready`."""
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
