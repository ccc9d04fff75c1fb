"""The CKY chart: a triangle to click on or to fill step by step, and what one cell holds."""

import math
from functools import partial
from itertools import islice

import streamlit as st

from explorer.app.components.picture import show_picture
from explorer.app.components.table import Cell, show_table
from explorer.app.numbers import percent, probability
from explorer.app.pages.your_sentence import settings as link
from explorer.app.pages.your_sentence.parsing import (
    cached,
)
from explorer.app.text import say
from explorer.draw.triangle import Focus, draw_triangle
from explorer.evaluation.ambiguity import Ambiguity
from explorer.evaluation.cells import Cells, CellSpan, Entry, best_spans, filling_order
from explorer.parsing.forest.forest import BackPointer, Constituent
from explorer.parsing.forest.states import SCALE
from explorer.parsing.pcfg.grammar import Terminal
from explorer.wording import count, elided

_LONGEST_DRAWN = 80
_CONSTRUCTIONS = 5
_ENTRIES_IN_VIEW = 5
_COLUMNS = {
    "Best": "The probability of its best derivation, which is all that Viterbi keeps",
    "Inside": "The total probability of all its derivations",
    "Posterior": "How often a parse of the whole sentence is expected to use it",
}


def show(ambiguity: Ambiguity) -> None:
    if len(ambiguity.words) > _LONGEST_DRAWN:
        say(f"A chart is drawn for up to {_LONGEST_DRAWN} tokens; this has {len(ambiguity.words)}.")
        return
    cells = cached(ambiguity, partial(Cells, ambiguity))
    order = filling_order(len(ambiguity.words))
    filled = min(link.FILLED.value or len(order), len(order))
    by_name = {f"{start}-{end}": (start, end) for start, end in order[:filled]}
    span = by_name.get(link.CELL.value, order[filled - 1])
    is_done = filled == len(order)

    triangle, details = st.columns([1.55, 1], gap="small")
    with details, st.container(gap="xsmall"):
        children = _show_cell(ambiguity, cells.entries(span), span, is_done)
    with triangle, st.container(gap="xsmall"):
        _stepper(filled, len(order))
        in_best = cached(ambiguity, partial(best_spans, ambiguity))
        focus = Focus(span, children, in_best, None if is_done else filled)
        summaries = cached(ambiguity, partial(cells.summaries))
        if clicked := show_picture(draw_triangle(ambiguity.words, summaries, focus), "triangle"):
            _select(clicked)
            st.rerun()
        say(
            "A cell holds the phrases that can cover the words below it, and names the likeliest. "
            "Click one to open it. A deeper shade is a higher posterior. The best parse uses the "
            "outlined cells, some perhaps only for nodes that a transform added.",
            kind="small",
        )


def _select(cell: str) -> None:
    link.CELL.set(cell)
    link.ENTRY.reset()
    link.CONSTRUCTION.reset()


def _stepper(filled: int, total: int) -> None:
    def fill(number: int) -> None:
        link.FILLED.set(0 if number == total else number)
        _select("")

    with st.container(horizontal=True, vertical_alignment="center"):
        is_done = filled == total
        st.button(
            "Back",
            icon=":material/chevron_left:",
            disabled=filled == 1,
            on_click=fill,
            args=(filled - 1,),
        )
        st.button(
            "Fill it in order" if is_done else "Next cell",
            icon=":material/replay:" if is_done else ":material/chevron_right:",
            key="fill",
            width=150,
            on_click=fill,
            args=(1 if is_done else filled + 1,),
        )
        if total > 1:
            st.slider(
                "Cells filled",
                1,
                total,
                label_visibility="collapsed",
                format=f"%d of {total:,}",
                **link.FILLED.widget(filled, fill),
            )


def _show_cell(
    ambiguity: Ambiguity, entries: list[Entry], span: CellSpan, is_done: bool
) -> list[CellSpan]:
    """Show a cell's entries, and return the cells that the chosen entry is built from."""
    covered = f"“{_words(ambiguity, *span, most=7)}”"
    if not entries:
        say("No rule covers these words.", lead=covered)
        return []
    say("", lead=covered)
    names = [str(entry.constituent.symbol) for entry in entries]
    chosen = names.index(link.ENTRY.value) if link.ENTRY.value in names else 0
    rows = [
        [
            Cell(name, name, name, "words current" if index == chosen else "words"),
            Cell(probability(entry.log_best)),
            Cell(probability(entry.log_inside)),
            Cell(percent(entry.posterior), style="bar", share=min(entry.posterior, 1)),
        ]
        for index, (name, entry) in enumerate(zip(names, entries, strict=True))
    ]
    header = [
        Cell(count(len(entries), "label"), style="words"),
        *(Cell(title, hint=hint) for title, hint in _COLUMNS.items()),
    ]
    shown = 4 if is_done and ambiguity.forest.has_parse else 3  # A posterior needs the whole chart.
    with st.container(height=190 if len(rows) > _ENTRIES_IN_VIEW else "content", border=False):
        table = [row[:shown] for row in rows]
        if clicked := show_table(header[:shown], table, key="entries", style="list small"):
            link.ENTRY.set(clicked)
            link.CONSTRUCTION.reset()
            st.rerun()
    return _show_constructions(ambiguity, entries[chosen].constituent)


def _show_constructions(ambiguity: Ambiguity, top: Constituent) -> list[CellSpan]:
    derivations = list(islice(ambiguity.forest.back_pointers(top), _CONSTRUCTIONS))
    chosen = min(link.CONSTRUCTION.value, len(derivations)) - 1
    rows = []
    for index, derivation in enumerate(derivations):
        parts = " | ".join(
            _words(ambiguity, start, end, most=3) for _, start, end in derivation.children
        )
        style = "words current" if index == chosen else "words"
        rule = Cell(str(derivation.rule), str(index + 1), f"{derivation.rule}\n{parts}", style)
        rows.append([rule, Cell(probability(derivation.log_probability))])
    header = [Cell(f"Best ways to build {top.symbol}", style="words"), Cell("Probability")]
    if clicked := show_table(header, rows, key="constructions", style="list small"):
        link.CONSTRUCTION.set(int(clicked))
        st.rerun()
    say(_arithmetic(ambiguity, derivations[chosen]), kind="small")
    return [(start, end) for _, start, end in derivations[chosen].children]


def _arithmetic(ambiguity: Ambiguity, derivation: BackPointer) -> str:
    own = math.log(ambiguity.analyser.grammar.probability(derivation.rule))
    factors = [f"{probability(own)} for the rule"]
    for child in derivation.children:
        if not isinstance(child.symbol, Terminal):
            log = -(ambiguity.forest.cost(child) or 0) / SCALE
            covered = _words(ambiguity, child.start, child.end, most=4)
            factors.append(f"{probability(log)} for {child.symbol} “{covered}”")
    return "\n× ".join(factors) + f"\n= {probability(derivation.log_probability)}"


def _words(ambiguity: Ambiguity, start: int, end: int, most: int) -> str:
    return elided(ambiguity.words[start:end], most, first=most - 1)
