"""A rule as it grows from its head outward, in markup that takes the page's colours.

Each child is a column of choices, with STOP at both ends. Those still to come are dashed.
"""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from explorer.draw.svg import xml_text
from explorer.draw.text import FONT, text_width

_SIZE, _SMALL = 16, 13
_HEIGHT, _ROW, _TOP, _GAP, _PAD = 28, 32, 62, 12, 9
_ACCENT = "var(--st-primary-color)"


class ChoiceBox(NamedTuple):
    number: int
    outcome: str
    probability: str
    is_word: bool = False


class Column(NamedTuple):
    boxes: Sequence[ChoiceBox]
    is_child: bool = True
    """This is False for STOP, which gets no line to the parent."""


def draw_generation(parent: str, columns: Sequence[Column], head: int, current: int) -> str:
    """Draw the columns from left to right, as SVG. A click on a choice reports its number."""
    widths = [max(map(_width, column.boxes)) for column in columns]
    lefts = list(accumulate((width + _GAP for width in widths), initial=_GAP))
    half = text_width(parent, _SIZE + 2, True) / 2 + _GAP
    middle = lefts[head] + widths[head] / 2
    start, end = min(0, middle - half), max(lefts[-1], middle + half)
    parts = [
        f'<text x="{middle:.0f}" y="18" text-anchor="middle" font-weight="bold" '
        f'font-size="{_SIZE + 2}">{xml_text(parent)}</text>'
    ]
    for place, (column, left, width) in enumerate(zip(columns, lefts, widths, strict=False)):
        if column.is_child and column.boxes[0].number <= current:
            parts.append(
                f'<path d="M{middle:.0f} 25L{left + width / 2:.0f} {_TOP}" stroke="var(--ink)" '
                f'stroke-width="{3 if place == head else 1.2}"/>'
            )
        for row, box in enumerate(column.boxes):
            parts.append(_draw_box(box, left, _TOP + row * _ROW, width, current))
    height = _TOP + _ROW * max(len(column.boxes) for column in columns)
    width = math.ceil(end - start)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{start:.0f} 0 {width} {height}" '
        f'width="{width}" style="max-width:100%;min-width:{0.7 * width:.0f}px" role="group" '
        f'aria-label="The choices that generate {xml_text(parent)}" font-family="{FONT}">'
        f"{''.join(parts)}</svg>"
    )


def _width(box: ChoiceBox) -> float:
    small = text_width(f"{box.number}{box.probability}", _SMALL)
    return text_width(box.outcome, _SIZE, True) + small + 4 * _PAD


def _draw_box(box: ChoiceBox, x: float, y: float, width: float, current: int) -> str:
    is_current, is_made = box.number == current, box.number <= current
    shade = 22 if is_current else 8 if is_made else 0
    stroke = _ACCENT if is_current else "color-mix(in srgb, var(--ink) 45%, var(--paper))"
    frame = (
        f"fill:color-mix(in srgb, {_ACCENT} {shade}%, var(--paper));stroke:{stroke};"
        f"stroke-width:{2.5 if is_current else 1};stroke-dasharray:{'none' if is_made else '4 3'}"
    )
    face = 'font-style="italic"' if box.is_word else 'font-weight="bold"'
    line, after_number = y + 19, x + 1.6 * _PAD + text_width(str(box.number), _SMALL)
    return (
        f'<g data-action="{box.number}" tabindex="{0 if is_current else -1}" role="button" '
        f'style="outline:revert"><rect x="{x:.0f}" y="{y}" width="{width:.0f}" '
        f'height="{_HEIGHT}" rx="6" style="{frame}"/><g opacity="{1 if is_made else 0.65}">'
        f'<text x="{x + _PAD:.0f}" y="{line}" font-size="{_SMALL}" opacity="0.75">'
        f"{box.number}</text>"
        f'<text x="{after_number:.0f}" y="{line}" font-size="{_SIZE}" {face}>'
        f"{xml_text(box.outcome)}</text>"
        f'<text x="{x + width - _PAD:.0f}" y="{line}" font-size="{_SMALL}" text-anchor="end">'
        f"{xml_text(box.probability)}</text></g></g>"
    )
