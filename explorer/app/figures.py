"""A table of figures that scrolls when long, and downloads as shown."""

import re
from collections.abc import Sequence
from typing import Literal

import streamlit as st

from explorer.app import exports
from explorer.app.components.table import Cell, show_table
from explorer.app.text import say
from explorer.export.tables import Value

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
        with st.container(height=table_height(len(rows), height), border=False):
            clicked = show_table(header, rows, key=name, style=style)
        if note:
            say(note, kind="small")
        values = [[_value(cell.text) for cell in row] for row in rows]
        exports.table_downloads(name, [cell.text for cell in header], values, name)
    return clicked


def table_height(rows: float, most: int | None) -> int | Literal["content"]:
    return most if most and (rows + 1) * _ROW_HEIGHT > most else "content"


def _value(text: str) -> Value:
    """
    >>> [_value(text) for text in ("1,204", "-0.50", "NP __ NP", "…")]
    [1204, -0.5, 'NP __ NP', None]
    """
    if re.fullmatch(r"[-+]?\d[\d,]*(\.\d+)?", text):
        return (float if "." in text else int)(text.replace(",", ""))
    return None if text in ("", "…") else text
