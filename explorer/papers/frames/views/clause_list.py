"""Lists of clauses that open their trees."""

from collections.abc import Sequence
from textwrap import shorten

import streamlit as st

from explorer.app.components.table import Cell, show_table
from explorer.app.tables import table_height
from explorer.app.text import say
from explorer.papers.frames.experiments.clauses import clauses_in
from explorer.papers.frames.experiments.data import FrameData
from explorer.papers.frames.model.flat import Occurrence
from explorer.papers.frames.views import settings as link

_MAX_LISTED = 100


def show_clauses(
    data: FrameData, found: Sequence[Occurrence], key: str, height: int, letters: int = 64
) -> None:
    """List some clauses. A click on one opens its tree."""
    rows = []
    for at, each in enumerate(found[:_MAX_LISTED]):
        words = " ".join(each.clause.words())
        rule = Cell(
            str(each.rule), str(at), words, "words", aside=shorten(words, letters, placeholder=" …")
        )
        rows.append([rule, Cell(str(each.index + 1))])
    if not rows:
        return
    header = [Cell("Rule and clause", style="words"), Cell("Tree")]
    with st.container(height=table_height(1.5 * len(rows), height), border=False):
        clicked = show_table(header, rows, key=key, style="list stacked")
    cut = f"The first {_MAX_LISTED} are listed. " if len(found) > _MAX_LISTED else ""
    say(f"{cut}Click a clause to see its tree.", kind="small")
    if clicked:
        open_clause(data, found[int(clicked)])


def open_clause(data: FrameData, found: Occurrence) -> None:
    """Leave for the drawing of the clause and its flat rule."""
    link.TREE.set(found.index + 1)
    link.CLAUSE_NUMBER.set(clauses_in(data, found.index).index(found) + 1)
    link.RULES_PART.reset()
    link.VIEW.set("rules")
    st.rerun()
