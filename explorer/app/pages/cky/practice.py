"""A student fills one cell of the table, and is told what is missing or wrong."""

import streamlit as st

from explorer.app.components.picture import show_picture
from explorer.app.pages.cky import settings
from explorer.app.pages.cky.table import written_cells
from explorer.app.pages.your_sentence.settings import CELL
from explorer.app.text import alert, say
from explorer.draw.cky_table import draw_table
from explorer.evaluation.cky_table import CkyTable
from explorer.wording import listed

_NOTHING = "-"


def show(table: CkyTable) -> None:
    names = [f"{i}-{j}" for i, j in table.cells]
    first_phrase = min(len(table.words), len(names) - 1)
    at = names.index(CELL.value) if CELL.value in names else first_phrase
    i, j = cell = table.cells[at]
    right, typed = list(map(str, table.labels(i, j))), _labels(table, settings.ANSWER.value)
    faults = table.mark(typed, cell) if settings.ANSWER.value.strip() else None
    is_solved = faults == [] or settings.IS_REVEALED.value

    say(
        f"Which labels can cover “{' '.join(table.words[i:j])}”? Click any cell to try that one.",
        lead=f"Fill [{i}, {j}].",
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.text_input(
            "Your labels",
            placeholder=f"Labels, or {_NOTHING} for none; then Enter",
            label_visibility="collapsed",
            **settings.ANSWER.widget(),
        )
        st.button("Show answer", disabled=is_solved, on_click=settings.IS_REVEALED.set, args=[True])
        st.button(
            "Next cell",
            type="primary" if is_solved else "secondary",
            disabled=at + 1 == len(names),
            on_click=settings.open_cell,
            args=names[at + 1 : at + 2],
        )
    with st.container():
        if is_solved:
            rules = dict.fromkeys(str(pointer.rule) for pointer in table.pointers[cell])
            answer = f"{listed(right)}, by {listed([*rules])}" if right else "The cell stays empty"
            alert(f"{'Right. ' if faults == [] else ''}{answer}.", "success")
        elif faults:
            alert("\n".join(faults), "warning")

    cells = {one: table.charts["recognise"][one] for one in table.cells[: at + is_solved]}
    drawn = draw_table(table.words, written_cells(cells), cell, whole_cells=True)
    if clicked := show_picture(drawn, "cky-table"):
        settings.open_cell(clicked)
        st.rerun()


def _labels(table: CkyTable, answer: str) -> list[str]:
    """Commas may divide the labels, though a comma may also be one."""
    known = table.grammar.totals
    parts = (part if part in known else part.replace(",", " ") for part in answer.split())
    labels = " ".join(parts).split()
    return [] if labels == [_NOTHING] and _NOTHING not in known else labels
