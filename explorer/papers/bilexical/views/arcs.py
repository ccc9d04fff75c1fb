"""Dependency arcs as an SVG picture: one tree above its words, and a parse of them below."""

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from explorer.draw.svg import GREY, INK, MARK_STYLES, xml_text
from explorer.draw.text import FONT, is_right_to_left, runs_right_to_left, text_width
from explorer.scoring.difference import Mark
from explorer.treebank.dependencies import NO_HEAD, Dependencies, Word


class Palette(NamedTuple):
    ink: str = INK
    grey: str = GREY
    paper: str = "#fff"
    missed: str = MARK_STYLES[Mark.ADDED][1]
    wrong: str = MARK_STYLES[Mark.CROSSING][1]


class _Layout(NamedTuple):
    xs: list[float]
    """The centre of each word."""
    width: float
    rows: int
    word_size: int
    tag_size: int

    @property
    def row_height(self) -> int:
        return self.word_size + self.tag_size + 9


_PRINTED = Palette()
_STYLES = (1, 17, 12), (1, 14, 11), (2, 14, 11)
"""Each style gives rows of words, and sizes of words and tags. The first that fits is taken."""
_MAX_WIDTH = 1100
_MARGIN, _CORNER, _LEVEL, _MIN_SCALE = 50, 9, 13, 0.75


def draw_arcs(
    tree: Dependencies,
    parse: Dependencies | None = None,
    titles: Sequence[str] = ("Gold", "Parse"),
    selected: int | None = None,
    palette: Palette = _PRINTED,
) -> str:
    """Draw arrows from heads to dependents, with `tree` above the words and `parse` below.

    Where they differ, the upper arc is thick and dashed, and the lower one is thick and has a
    cross. With a `selected` position, the picture fits its page and each word reports clicks.
    """
    layouts = [_lay_out(tree.words, *style) for style in _STYLES]
    layout = next((one for one in layouts if one.width <= _MAX_WIDTH), layouts[-1])
    right_to_left = runs_right_to_left(word.text for word in tree.words)
    if right_to_left:
        layout = layout._replace(xs=[layout.width - x for x in layout.xs])
    wrong = {at for at, head in enumerate(parse.heads if parse else ()) if head != tree.heads[at]}

    top = _depth(tree) + 14
    bottom = top + layout.rows * layout.row_height
    height = bottom + (_depth(parse) + 14 if parse else 4)
    parts = [_arcs(tree, layout, top, -1, wrong, palette)]
    parts += [_arcs(parse, layout, bottom, 1, wrong, palette)] if parse else []
    for title, y in zip(titles[: len(parts)], (top - 12, bottom + 20), strict=False):
        paint = f'text-anchor="start" font-size="13" font-weight="bold" fill="{palette.grey}"'
        x = layout.width - _MARGIN + 8 if right_to_left else 2
        parts.append(f'<text x="{x:.0f}" y="{y}" {paint}>{xml_text(title)}</text>')
    for at, word in enumerate(tree.words):
        x, y = layout.xs[at], top + at % layout.rows * layout.row_height
        guide = f"M{x:.1f} {top}V{y}" + (f"m0 {layout.row_height}V{bottom}" if parse else "")
        parts.append(f'<path d="{guide}" stroke="{palette.grey}" stroke-opacity="0.55"/>')
        shape = _word(word, layout, right_to_left, palette, at == selected)
        focus = f'data-action="{at}" role="button" tabindex="{0 if at == selected else -1}"'
        action = "" if selected is None else f' class="cell" {focus}'
        parts.append(f'<g transform="translate({x:.1f} {y})"{action}>{shape}</g>')

    width = round(layout.width)
    fit = f"width:100%;height:auto;max-width:{width}px;min-width:{width * _MIN_SCALE:.0f}px"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
        f'height="{height}" font-family="{FONT}" text-anchor="middle" '
        + ("" if selected is None else f'style="{fit}" ')
        + f'aria-label="Dependencies of: {xml_text(" ".join(word.text for word in tree.words))}">'
        f'<rect width="100%" height="100%" fill="{palette.paper}"/>{"".join(parts)}</svg>'
    )


def _lay_out(words: Sequence[Word], rows: int, word_size: int, tag_size: int) -> _Layout:
    """Place the words. In two rows, a word's line passes between its neighbours in the other."""
    layout = _Layout([], 0, rows, word_size, tag_size)
    halves = [_width(word, layout) / 2 for word in words]
    xs = [_MARGIN + halves[0]]
    for before, half in pairwise(halves):
        xs.append(
            xs[-1] + (before + half + word_size - 11 if rows == 1 else max(before, half, 14) + 2)
        )
    return layout._replace(xs=xs, width=xs[-1] + max(halves[-1], 20) + 2)


def _width(word: Word, layout: _Layout) -> float:
    return (
        max(text_width(word.text, layout.word_size), text_width(word.tag, layout.tag_size), 10) + 6
    )


def _word(word: Word, layout: _Layout, right_to_left: bool, palette: Palette, is_lit: bool) -> str:
    width, height = _width(word, layout), layout.row_height
    box = f'x="{-width / 2:.1f}" y="2" width="{width:.1f}" height="{height - 4}" rx="4"'
    lit = 'style="fill:#f5b800;fill-opacity:0.35;stroke:var(--ink);stroke-width:2"'
    direction = ' direction="rtl"' if is_right_to_left(word.text, right_to_left) else ""
    return (
        f'<rect {box} fill="none" {lit if is_lit else ""}/>'
        f'<text y="{layout.word_size + 2}" font-size="{layout.word_size}" fill="{palette.ink}"'
        f' xml:space="preserve"{direction}>{xml_text(word.text)}</text>'
        f'<text y="{height - 6}" font-size="{layout.tag_size}" fill="{palette.grey}">'
        f"{xml_text(word.tag)}</text>"
    )


def _levels(tree: Dependencies) -> list[int]:
    """Put each word's arc one level above all the arcs that it spans, and ROOT's above all."""
    levels = [0] * len(tree.heads)
    tallest = [0] * len(tree.heads)  # over the gap after each word
    spans = [(min(at, h), max(at, h), at) for at, h in enumerate(tree.heads) if h != NO_HEAD]
    for start, end, at in sorted(spans, key=lambda span: span[1] - span[0]):
        levels[at] = max(tallest[start:end]) + 1
        tallest[start:end] = [levels[at]] * (end - start)
    levels[tree.root] = max(levels) + 1
    return levels


def _rise(level: int, levels: int) -> int:
    """Return a level's height. The more levels there are, the closer they are packed."""
    return 7 + level * min(_LEVEL, max(8, 100 // levels))


def _depth(tree: Dependencies) -> int:
    return _rise(top := max(_levels(tree)), top)


def _arcs(
    tree: Dependencies, layout: _Layout, y: int, sign: int, wrong: Collection[int], palette: Palette
) -> str:
    """Draw a tree's arcs: above the line at `y` if `sign` is −1, and below it if it is 1."""
    levels, parts = _levels(tree), []
    for at in sorted(range(len(levels)), key=wrong.__contains__):  # errors are drawn on top
        x, head, far = layout.xs[at], tree.heads[at], y + sign * _rise(levels[at], max(levels))
        colour = (palette.wrong if sign > 0 else palette.missed) if at in wrong else palette.ink
        if head == NO_HEAD:
            path, middle = f"M{x:.1f} {far}", (x, (far + y) / 2 + 4 * sign)
            place = f'x="{x:.1f}" y="{far + (11 if sign > 0 else -3)}"'
            parts.append(f'<text {place} font-size="11" fill="{colour}">ROOT</text>')
        else:
            onward = 1 if x > layout.xs[head] else -1
            start = layout.xs[head] + 5 * onward
            bend = onward * min(_CORNER, abs(x - start) / 2)
            up = sign * _CORNER
            path = f"M{start:.1f} {y}V{far - up}q0 {up} {bend:.1f} {up}"
            path += f"H{x - bend:.1f}q{bend:.1f} 0 {bend:.1f} {-up}"
            middle = (start + x) / 2, far
        line = 'stroke-width="2.2"' if at in wrong else 'stroke-opacity="0.75"'
        if at in wrong and sign < 0:
            line += ' stroke-dasharray="5 3"'
        parts.append(
            f'<path class="arc" d="{path}V{y + 6 * sign}" fill="none" stroke="{colour}" {line}/>'
            f'<path d="M{x:.1f} {y}l3.5 {8 * sign}h-7Z" fill="{colour}"/>'
        )
        if at in wrong and sign > 0:
            parts.append(
                f'<g class="error" transform="translate({middle[0]:.1f} {middle[1]:.1f})">'
                f'<circle r="6" fill="{colour}"/><path d="M-2.5 -2.5l5 5m0 -5l-5 5" '
                f'stroke="{palette.paper}" stroke-width="1.6"/></g>'
            )
    return "".join(parts)
