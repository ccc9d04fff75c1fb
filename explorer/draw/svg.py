"""A tree as an SVG picture that stands alone.

Colours are plain attributes, which every SVG program reads. The app's viewer overrides them by
class, and finds a node's words in `data-start` and `data-end`.
"""

import re
from collections.abc import Collection, Mapping
from html import escape

from explorer.draw.layout import SLANT, TEXTBOOK, Box, Style, label_parts, lay_out
from explorer.draw.text import FONT, PRINT_FONT, is_right_to_left
from explorer.scoring.difference import Mark
from explorer.trees.tree import Span, Tree

INK, GREY, FAINT, HIGHLIGHT = "#1b1f24", "#5b6470", "#c9ced6", "#ffc933"
# Each mark has its own sign and outline, so that colour is never the only cue.
MARK_STYLES = {
    Mark.ADDED: ("+", "#0072b2", ""),
    Mark.REMOVED: ("−", "#b35900", "3 2"),
    Mark.RELABELLED: ("", "#7b4fb5", ""),
    Mark.CROSSING: ("×", "#c8264f", ""),
}
_SMALL_PUNCTUATION = {".", ",", ":", ";", "``", "''", "`", "'"}
"""Punctuation that a projector would lose, unless it is bold."""
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def draw_tree(
    tree: Tree,
    style: Style = TEXTBOOK,
    marks: Mapping[int, Mark] | None = None,
    folded: Collection[Span] = (),
    found: Collection[int] = (),
) -> str:
    """Return the SVG. `marks` are indexed by `Tree.phrases`, and `found` nodes by `Tree.nodes`."""
    boxes, width, height, _, right_to_left = lay_out(tree, style, folded)
    by_phrase: dict[int | None, Mark] = dict((marks or {}).items())
    edges = "".join(_edge(box, style) for box in boxes)
    nodes = "".join(
        _node(
            box, style, right_to_left, by_phrase.get(box.phrase), any(i in found for i in box.nodes)
        )
        for box in boxes
    )
    # Its own paper keeps a picture legible on any background, such as a dark notebook's.
    paper = '<rect width="100%" height="100%" fill="#fff"/>' if style.printed else ""
    font, ink = (PRINT_FONT, INK) if style.printed else (FONT, GREY)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0f} {height:.0f}" '
        f'width="{width:.0f}" height="{height:.0f}" font-family="{font}" text-anchor="middle" '
        f'aria-label="Tree of: {xml_text(" ".join(tree.words()))}">{paper}'
        f'<g fill="none" stroke="{ink}" stroke-linecap="round" stroke-linejoin="round">{edges}</g>'
        f'<g fill="{INK}">{nodes}</g></svg>'
    )


def _edge(box: Box, style: Style) -> str:
    """Return the line from a box up to its parent."""
    above = box.parent
    if above is None:
        return ""
    span = _span(above)
    x, y = above.x, above.y + (5 if above.text else -style.tag_size if above.kind == "tag" else 0)
    if box.kind == "word":
        bottom = box.y - (4 if style.slanted else style.word_size)
        path = f"M{x:.1f} {y:.1f}V{bottom:.1f}"
        ink = INK if style.printed else FAINT
        return f'<path class="edge drop" {span} d="{path}" stroke="{ink}"/>'
    if box.kind == "triangle":
        path = f"M{x:.1f} {y:.1f}L{x + box.width / 2:.1f} {box.y:.1f}h{-box.width:.1f}Z"
        return f'<path class="edge triangle" {span} d="{path}"/>'
    top = box.y - (style.phrase_size if box.kind == "phrase" else style.tag_size)
    return f'<path class="edge" {span} d="M{x:.1f} {y:.1f}L{box.x:.1f} {top:.1f}"/>'


def _node(box: Box, style: Style, right_to_left: bool, mark: Mark | None, is_found: bool) -> str:
    if box.kind == "triangle" or (box.kind == "tag" and not box.text):
        return ""
    classes = ["node", box.kind, *([mark] if mark else [])]
    data = _span(box)
    place = f"translate({box.x:.1f} {box.y:.1f})"
    weight = ' font-weight="bold"' if box.text in _SMALL_PUNCTUATION and not style.printed else ""
    if box.kind == "phrase":
        classes += ["folded"] if box.children[0].kind == "triangle" else []
        data += f' data-category="{xml_text(label_parts(box.text)[0])}"'
        content = _phrase(box, style, mark)
    elif box.kind == "tag":
        paint = "" if style.printed else f'fill="{GREY}"{weight}'
        content = _label(xml_text(box.text), box.width, style.tag_size, paint)
    else:
        if style.slanted and weight:  # a slanted comma looks like a quote
            place += f" translate(0 {style.word_size / 3:.1f})"
        elif style.slanted:  # a word hangs from its start, and leans the way that its tree runs
            sign = -1 if right_to_left else 1
            place += f" rotate({sign * SLANT})"
            place += f" translate({sign * box.width / 2:.1f} {style.word_size / 3:.1f})"
        direction = ' direction="rtl"' if is_right_to_left(box.text, right_to_left) else ""
        content = _label(xml_text(box.text), box.width, style.word_size, weight + direction)
    if is_found:
        classes.append("found")
        size = getattr(style, f"{box.kind}_size")
        paint = f'fill="{HIGHLIGHT}" fill-opacity="0.45" stroke="{INK}" stroke-width="1.5"'
        content = f'<rect class="halo" {_rectangle(box.width + 4, size)} {paint}/>{content}'
    return f'<g class="{" ".join(classes)}" {data} transform="{place}">{content}</g>'


def _phrase(box: Box, style: Style, mark: Mark | None) -> str:
    plain, note = label_parts(box.text)
    text = (
        xml_text(plain) if style.printed else f'<tspan font-weight="bold">{xml_text(plain)}</tspan>'
    )
    if note:
        text += f'<tspan class="note" font-size="{style.note_size}">{xml_text(note)}</tspan>'
    width, size = box.width - 2 * style.padding, style.phrase_size
    if mark is None:
        return _label(text, width, size, padding=style.padding)
    sign, colour, dashes = MARK_STYLES[mark]
    label = _label(text, width, size, f'fill="{colour}"', style.padding)
    outline = _rectangle(box.width, size)
    if mark is Mark.RELABELLED:
        return (
            f'<rect class="tint" {outline} fill="{colour}" fill-opacity="0.13"/>{label}'
            f'<path class="mark" d="M{-width / 2:.1f} 4.5h{width:.1f}" stroke="{colour}"/>'
        )
    dashed = f' stroke-dasharray="{dashes}"' if dashes else ""
    return (
        f'{label}<rect class="mark" {outline} fill="none" stroke="{colour}"{dashed}/>'
        f'<g class="badge" transform="translate({box.width / 2:.1f} {-size - 1:.1f})">'
        f'<circle r="5.5" fill="{colour}"/>'
        f'<text y="3.8" font-size="11" font-weight="bold" fill="#fff">{sign}</text></g>'
    )


def _label(markup: str, width: float, size: float, paint: str = "", padding: float = 2) -> str:
    """Return text over an invisible rectangle, which the viewer highlights and listens to."""
    if " " in markup:  # SVG would merge a run of spaces
        paint += ' xml:space="preserve"'
    return (
        f'<rect class="plate" {_rectangle(width + 2 * padding, size)} fill="none"/>'
        f'<text class="label" data-width="{width:.1f}" font-size="{size}" {paint}>{markup}</text>'
    )


def _rectangle(width: float, size: float) -> str:
    return f'x="{-width / 2:.1f}" y="{1 - size}" width="{width:.1f}" height="{size + 3.5}" rx="4"'


def _span(box: Box) -> str:
    return f'data-start="{box.start}" data-end="{box.end}" data-row="{box.row}"'


def xml_text(text: str) -> str:
    return escape(_NOT_XML.sub("\ufffd", text))
