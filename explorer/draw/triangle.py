"""A CKY chart as a triangle of cells, each above the middle of its words.

The app's `picture` component colours it by class, and reports a click on any `data-action`.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from explorer.draw.svg import xml_text
from explorer.draw.text import FONT, runs_right_to_left, text_width
from explorer.evaluation.cells import CellSpan, Summary, filling_order

_WIDTH, _HEIGHT = 560, 370
_NARROWEST, _LOWEST, _WIDEST, _TALLEST = 17, 12, 84, 44
_WORD_SIZE, _SMALLEST_TYPE, _MARGIN = 13, 8, 3
_MAX_LETTERS = 16


class Focus(NamedTuple):
    """The cells that stand out in the picture."""

    selected: CellSpan
    children: Sequence[CellSpan]
    """The cells that the selected entry is built from."""
    in_best_parse: Collection[CellSpan]
    filled: int | None
    """How many cells are filled so far, or None once all are."""


class _Grid:
    def __init__(self, words: Sequence[str]) -> None:
        self.words = [w if len(w) <= _MAX_LETTERS else f"{w[: _MAX_LETTERS - 1]}…" for w in words]
        self.n, self._is_mirrored = len(words), runs_right_to_left(words)
        self.width = min(max(_WIDTH / self.n, _NARROWEST), _WIDEST)
        longest = max(text_width(word, _WORD_SIZE) for word in self.words)
        self.slants = longest > self.width + 4
        self.below = 0.87 * longest + 16 if self.slants else 22
        self.left = _MARGIN + (max(0, longest / 2 - self.width / 2) if self.slants else 0)
        self.height = min(max((_HEIGHT - self.below) / self.n, _LOWEST), _TALLEST)

    def centre(self, span: CellSpan) -> tuple[float, float]:
        start, end = span
        along = self.n - (start + end) / 2 if self._is_mirrored else (start + end) / 2
        return self.left + along * self.width, _MARGIN + (self.n - end + start + 0.5) * self.height

    def rectangle(self, span: CellSpan, more: str = "") -> str:
        x, y = self.centre(span)
        width, height = self.width - 2, self.height - 2
        return (
            f'<rect x="{x - width / 2:.1f}" y="{y - height / 2:.1f}" width="{width:.1f}" '
            f'height="{height:.1f}" rx="3" {more}/>'
        )


def draw_triangle(words: Sequence[str], cells: Mapping[CellSpan, Summary], focus: Focus) -> str:
    grid, parts = _Grid(words), []
    for index, span in enumerate(filling_order(len(words))):
        if focus.filled is not None and index >= focus.filled:
            parts.append(grid.rectangle(span, 'class="waiting"'))
        else:
            parts.append(_cell(grid, span, cells.get(span), focus))
    parts.append(grid.rectangle(focus.selected, 'class="selected"'))
    x, y = grid.centre(focus.selected)
    for child in focus.children:
        if child != focus.selected:
            to_x, to_y = grid.centre(child)
            gap = grid.height / 2 - 1
            line = f"M{x:.1f} {y + gap:.1f}L{to_x:.1f} {to_y - gap:.1f}"
            parts += [f'<path class="link" d="{line}"/>', grid.rectangle(child, 'class="child"')]
    parts += [_word(grid, at, focus.selected) for at in range(grid.n)]
    width = grid.left + grid.n * grid.width + _MARGIN
    height = _MARGIN + grid.n * grid.height + grid.below
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="triangle" font-family="{FONT}" '
        f'viewBox="0 0 {width:.0f} {height:.0f}" width="{width:.0f}" height="{height:.0f}" '
        f'text-anchor="middle" role="group" aria-label="CKY chart">{"".join(parts)}</svg>'
    )


def _cell(grid: _Grid, span: CellSpan, summary: Summary | None, focus: Focus) -> str:
    start, end = span
    is_done = focus.filled is None
    kinds = ["cell", "full" if summary else "empty"]
    if is_done and span in focus.in_best_parse:
        kinds.append("best")
    shade = summary.posterior if summary and is_done else 0
    covered = " ".join(grid.words[start:end] if end - start < 7 else _ends(grid.words[start:end]))
    text = ""
    if summary:
        x, y = grid.centre(span)
        room = (grid.width - 4) / max(text_width(summary.label, 1), 0.1)
        size = min(14, grid.height - 3, room)
        label, size = (summary.label, size) if size >= _SMALLEST_TYPE else ("•", _SMALLEST_TYPE)
        more = summary.entries > 1 and grid.height >= 30
        y += 0.35 * size - 6 * more
        text = f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size:.1f}">{xml_text(label)}</text>'
        if more:
            text += f'<text class="more" x="{x:.1f}" y="{y + 12:.1f}">+{summary.entries - 1}</text>'
    title = f"{summary.label if summary else 'Nothing'}: {covered}"
    stop = 0 if span == focus.selected else -1
    return (
        f'<g class="{" ".join(kinds)}" style="--shade:{shade:.2f}" data-action="{start}-{end}" '
        f'role="button" tabindex="{stop}"><title>{xml_text(title)}</title>'
        f"{grid.rectangle(span)}{text}</g>"
    )


def _ends(words: Sequence[str]) -> list[str]:
    return [*words[:3], "…", *words[-3:]]


def _word(grid: _Grid, at: int, selected: CellSpan) -> str:
    x, y = grid.centre((at, at + 1))
    y += grid.height / 2 + (8 if grid.slants else 16)
    place = f'transform="translate({x + 4 * grid.slants:.1f} {y:.1f})'
    place += ' rotate(-60)" text-anchor="end"' if grid.slants else '"'
    kind = "word lit" if selected[0] <= at < selected[1] else "word"
    return (
        f'<text class="{kind}" font-size="{_WORD_SIZE}" {place}>{xml_text(grid.words[at])}</text>'
    )
