"""The textbook's table: step or play through it, and open an entry for its back-pointers."""

import math
import time
from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from typing import Any

import streamlit as st

from explorer.app import controls
from explorer.app.components.picture import show_picture
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_beside
from explorer.app.numbers import probability
from explorer.app.pages.cky import settings
from explorer.app.pages.your_sentence import settings as chart
from explorer.app.text import say
from explorer.app.work import Task
from explorer.draw.cky_table import draw_table
from explorer.evaluation.cky_table import CkyTable, Span, Step
from explorer.evaluation.own_grammar import with_epsilons
from explorer.parsing.cfg.cky import BackPointer
from explorer.parsing.cfg.grammar import CFG
from explorer.parsing.cfg.parses import Parses
from explorer.parsing.pcfg.grammar import Symbol
from explorer.wording import count, some

_SEMIRINGS = {"recognise": "Recognise", "count": "Count", "best": "Best", "inside": "Inside"}
_MEANINGS = {
    "recognise": "The cell [i, j] holds each label that can cover the words between positions i "
    "and j. Click a label to see how it was built.",
    "count": "Beside each label is its number of trees: multiply the parts, and add up the ways.",
    "best": "Beside each label is the probability of its best tree: multiply the rule and the two "
    "parts, and keep the largest.",
    "inside": "Beside each label is its inside probability, that of all its trees together: "
    "multiply the rule and the two parts, and add up the ways.",
}
_SECONDS_A_STEP = 0.9
_MAX_ROWS, _MAX_TREES, _MAX_LABELS = 30, 99, 200


def filled(grammar: CFG, parses: Parses) -> CkyTable:
    call = partial(CkyTable, grammar, parses.sentence)
    return Task("Filling the table", call, weigh=lambda found: 100 + len(found.steps) // 3).now()


def show(table: CkyTable) -> None:
    total = len(table.steps)
    done = min(settings.STEP.value or total, total)
    if not settings.STEP.value and 0 < chart.FILLED.value < len(table.cells):
        done = table.last_step(table.cells[chart.FILLED.value - 1])
    semiring = _show_controls(table, done, settings.PLAYING in st.session_state)
    cells, step = table.after(done, semiring), table.steps[done - 1]
    entry = _open_entry(table, cells) if chart.ENTRY.value or not settings.STEP.value else None
    pointers = [step.pointer] if step.pointer else []
    current, splits = (step.i, step.j), [step.k]
    if entry:
        label, current = entry
        so_far = (one.pointer for one in table.steps[:done] if (one.i, one.j) == current)
        pointers = [one for one in so_far if one and one.rule.lhs == label]
        splits = [pointer.k for pointer in pointers]
    elif done == total and not settings.STEP.value:
        pointers, splits = [], []

    with st.container(height=50, border=False):
        if settings.STEP.value or done < total:
            say(_narrated(table, step, semiring), lead=_title(table, step))
        else:
            say(_MEANINGS[semiring], lead=_verdict(table, semiring))
    sources = [part for k in splits if k for part in ((current[0], k), (k, current[1]))]
    lit = [part for pointer in pointers for part in _entries(pointer)]
    drawn = draw_table(table.words, written_cells(cells), current, sources, lit)
    if clicked := show_picture(drawn, "cky-table"):
        settings.STEP.set(settings.STEP.value or (0 if done == total else done))
        settings.open_cell(*clicked.split(" ", 1))
        st.rerun()
    if entry:
        _show_entry(table, pointers, semiring)
    if settings.PLAYING in st.session_state:
        st.session_state[settings.PLAYING] = time.monotonic()
        _play(table, done)


@st.fragment(run_every=_SECONDS_A_STEP)
def _play(table: CkyTable, done: int) -> None:
    # A fragment also runs as part of its page, which must get to its end before the next step.
    if time.monotonic() - st.session_state.get(settings.PLAYING, math.inf) > _SECONDS_A_STEP / 2:
        _go(table, min(done + 1, len(table.steps)), keep_playing=done + 1 < len(table.steps))
        st.rerun()


def _show_controls(table: CkyTable, done: int, is_playing: bool) -> str:
    total = len(table.steps)
    following = table.steps[done % total]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        semiring = controls.choice("The table holds", settings.SEMIRING, _SEMIRINGS)
        st.space("stretch")
        st.button(
            "Pause" if is_playing else "Play",
            "cky-play",
            icon=f":material/{'pause' if is_playing else 'play_arrow'}:",
            on_click=_go,
            args=(table, done if is_playing else done % total + 1, not is_playing),
        )
        for label, target in (
            ("Back", done - 1),
            ("Step", done % total + 1),
            ("Next cell", table.last_step((following.i, following.j))),
        ):
            st.button(
                label, f"cky-{label}", disabled=not target, on_click=_go, args=(table, target)
            )
    if total > 1:
        widget = settings.STEP.widget(done, partial(_go, table))
        step_of = f"Step %d of {total:,}"
        st.slider("Step", 1, total, format=step_of, label_visibility="collapsed", **widget)
    return semiring


def _go(table: CkyTable, done: int, keep_playing: bool = False) -> None:
    settings.open_cell()
    settings.STEP.set(0 if done == len(table.steps) else done)
    if keep_playing:
        st.session_state[settings.PLAYING] = time.monotonic()


def _open_entry(
    table: CkyTable, cells: Mapping[Span, Mapping[Symbol, Any]]
) -> tuple[str, Span] | None:
    """Return the entry that was clicked; or else the start symbol over the whole sentence."""
    by_name = {f"{i}-{j}": (i, j) for i, j in cells}
    cell = by_name.get(chart.CELL.value, table.cells[-1])
    wanted = chart.ENTRY.value or table.grammar.start
    return next(((str(label), cell) for label in cells.get(cell, ()) if label == wanted), None)


def _entries(pointer: BackPointer) -> list[tuple[Span, str]]:
    rule, i, k, j = pointer
    parts = zip([(i, k), (k, j)], map(str, rule.rhs), strict=True) if k else ()
    return [((i, j), rule.lhs), *parts]


def written(value: Any) -> str:
    if isinstance(value, Fraction):
        return probability(math.log(value.numerator) - math.log(value.denominator))
    return "" if isinstance(value, bool) else f"{value:,}"


def written_cells(cells: Mapping[Span, Mapping[Symbol, Any]]) -> dict[Span, dict[str, str]]:
    return {
        cell: {str(label): written(value) for label, value in entries.items()}
        for cell, entries in cells.items()
    }


def _verdict(table: CkyTable, semiring: str) -> str:
    start, whole = table.grammar.start, table.cells[-1]
    if start not in table.labels(*whole):
        return f"No parse: {start} is not in [0, {whole[1]}]."
    value = table.charts[semiring][whole][start]
    if semiring == "count":
        return f"The sentence has {count(value, 'parse')}."
    return {
        "recognise": f"The sentence has a parse: {start} is in [0, {whole[1]}].",
        "best": f"The best parse has probability {written(value)}.",
        "inside": f"The sentence has probability {written(value)}.",
    }[semiring]


def _title(table: CkyTable, step: Step) -> str:
    i, k, j, _ = step
    return f"[{i}, {j}], split at {k}." if k else f"[{i}, {j}], the word “{table.words[i]}”."


def _narrated(table: CkyTable, step: Step, semiring: str) -> str:
    i, k, j, pointer = step
    if pointer:
        parts = [f"{label} in [{a}, {b}]" for (a, b), label in _entries(pointer)[1:]]
        reason = f"There is {' and '.join(parts)}, so {pointer.rule}" if k else f"{pointer.rule}"
        worth = "" if semiring == "recognise" else f": {_arithmetic(table, pointer, semiring)}"
        return f"{reason} gives {pointer.rule.lhs}{worth}."
    if not k:
        return "No rule has this word."
    if empty := [f"[{a}, {b}]" for a, b in ((i, k), (k, j)) if not table.labels(a, b)]:
        return f"There is nothing in {' or '.join(empty)}, so no rule can fit."
    left, right = (some([*map(str, table.labels(*cell))], "or") for cell in ((i, k), (k, j)))
    return f"No rule has {left} followed by {right}."


def _arithmetic(table: CkyTable, pointer: BackPointer, semiring: str) -> str:
    factors = [table.charts[semiring][cell][label] for cell, label in _entries(pointer)[1:]]
    if semiring != "count":
        factors.insert(0, table.grammar.fraction(pointer.rule))
    result = written(table.product(pointer, semiring))
    return f"{' × '.join(map(written, factors))} = {result}" if len(factors) > 1 else result


def _show_entry(table: CkyTable, pointers: list[BackPointer], semiring: str) -> None:
    (label, _), i, _, j = pointers[0]
    header = [Cell(f"Back-pointers of {label} in [{i}, {j}]", style="words"), Cell("From")]
    rows = []
    for pointer in pointers[:_MAX_ROWS]:
        parts = " + ".join(f"[{a}, {b}]" for (a, b), _ in _entries(pointer)[1:])
        rows.append([Cell(str(pointer.rule), style="words"), Cell(parts or "the word")])
        if semiring != "recognise":
            rows[-1].append(Cell(_arithmetic(table, pointer, semiring)))
    if semiring != "recognise":
        header.append(Cell("Trees" if semiring == "count" else "Probability"))
    show_table(header, rows, key="back-pointers", style="list")
    if len(pointers) > _MAX_ROWS:
        say(f"It has {count(len(pointers) - _MAX_ROWS, 'more back-pointer')}.", kind="small")

    total = table.charts["count"][i, j][label]
    ranks = range(min(total, _MAX_TREES))
    rank = min(chart.CONSTRUCTION.value, len(ranks)) - 1
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container():
            say("The most probable come first.", lead=f"Tree {rank + 1} of {total:,}.")
        controls.step_button("Previous", chart.CONSTRUCTION, ranks, rank - 1)
        controls.step_button("Next", chart.CONSTRUCTION, ranks, rank + 1)
    tree, original = Task("Parsing", partial(table.tree, label, (i, j), rank)).now()
    panes = [Pane(f"{label} in [{i}, {j}]", tree)]
    if original and original != tree:
        panes = [Pane("In normal form", tree), Pane("In your grammar", with_epsilons(original))]
    show_beside(panes, key="entry-trees")


def show_normal_form(table: CkyTable) -> None:
    """List the rules that the table uses, if they are not those that were typed."""
    if table.grammar is table.original:
        return
    say("The table uses its Chomsky normal form:", kind="small")
    lines = []
    for label in list(table.grammar.totals)[:_MAX_LABELS]:
        sides = [str(rule).partition(" → ")[2] for rule in table.grammar.expansions[label]]
        more = ["…"] if len(sides) > _MAX_ROWS else []
        lines.append(f"{label} → {' | '.join([*sides[:_MAX_ROWS], *more])}")
    if len(table.grammar.totals) > _MAX_LABELS:
        lines.append("…")
    with st.container(
        key="normal-form", height=300 if len(lines) > 12 else "content", border=False
    ):
        st.code("\n".join(lines), language=None, wrap_lines=True)
    own = Task("Counting", partial(_summaries, table)).now()
    if own[0] != own[1]:
        say(
            f"Under the grammar as you wrote it: {own[0].lower()}. The conversion merged some "
            "rules, so one tree in this table may stand for several, with their total probability.",
            kind="small",
        )


def _summaries(table: CkyTable) -> list[str]:
    return [one.parse(table.sentence).summary() for one in (table.original, table.grammar)]
