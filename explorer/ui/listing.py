"""Tables that download, and lists of clauses that open their trees."""

import re
from collections.abc import Sequence
from textwrap import shorten
from typing import Literal

import streamlit as st

from explorer.experiments.frames.clauses import clauses_in
from explorer.experiments.frames.data import FrameData
from explorer.export.tables import Value
from explorer.models.frames.flat import Occurrence
from explorer.ui import exports
from explorer.ui.components.table import Cell, show_table
from explorer.ui.settings import frame_experiments as link
from explorer.ui.settings.frames import VIEW
from explorer.ui.text import say

_MOST_LISTED = 100
_ROW_HEIGHT = 30


def show_figures(
    name: str,
    header: Sequence[Cell],
    rows: Sequence[Sequence[Cell]],
    style: str = "figures",
    note: str = "",
    height: int | None = None,
) -> str | None:
    """A table over its note and its files, which hold the figures as shown. Returns any click."""
    with st.container(gap="xsmall"):
        with st.container(height=_height(len(rows), height), border=False):
            clicked = show_table(header, rows, key=name, style=style)
        if note:
            say(note, kind="small")
        values = [[_value(cell.text) for cell in row] for row in rows]
        exports.table_downloads(name, [cell.text for cell in header], values, name)
    return clicked


def show_clauses(
    data: FrameData, found: Sequence[Occurrence], key: str, height: int, letters: int = 64
) -> None:
    """A click on one opens its tree."""
    rows = []
    for at, each in enumerate(found[:_MOST_LISTED]):
        words = " ".join(each.clause.words())
        rule = Cell(
            str(each.rule), str(at), words, "words", aside=shorten(words, letters, placeholder=" …")
        )
        rows.append([rule, Cell(str(each.index + 1))])
    if not rows:
        return
    header = [Cell("Rule and clause", style="words"), Cell("Tree")]
    with st.container(height=_height(1.5 * len(rows), height), border=False):
        clicked = show_table(header, rows, key=key, style="list stacked")
    cut = f"The first {_MOST_LISTED} are listed. " * (len(found) > _MOST_LISTED)
    say(f"{cut}Click a clause to see its tree.", kind="small")
    if clicked:
        open_clause(data, found[int(clicked)])


def open_clause(data: FrameData, found: Occurrence) -> None:
    """Leave for the drawing of the clause and its flat rule."""
    link.TREE.set(found.index + 1)
    link.CLAUSE.set(clauses_in(data, found.index).index(found) + 1)
    link.RULES_PART.reset()
    VIEW.set("rules")
    st.rerun()


def _height(rows: float, most: int | None) -> int | Literal["content"]:
    return most if most and (rows + 1) * _ROW_HEIGHT > most else "content"


def _value(text: str) -> Value:
    """
    >>> [_value(text) for text in ("1,204", "-0.50", "NP __ NP", "…")]
    [1204, -0.5, 'NP __ NP', None]
    """
    if re.fullmatch(r"[-+]?\d[\d,]*(\.\d+)?", text):
        return (float if "." in text else int)(text.replace(",", ""))
    return None if text in ("", "…") else text
