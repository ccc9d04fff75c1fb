"""Fragments as small trees, in markup that takes the page's colours.

A fragment ends in substitution sites at any depth, so unlike a sentence's tree it has no baseline
of words.
"""

from collections.abc import Iterable
from typing import NamedTuple

from explorer.draw.svg import xml_text
from explorer.draw.text import FONT, text_width
from explorer.trees.tree import Node, Tree, label_of

_SIZE, _ROW, _GAP = 14, 27, 8
_SITE = "color-mix(in srgb, #e07000 75%, currentColor)"
_CARD = (
    "display:flex;flex-direction:column;align-items:center;justify-content:space-between;"
    "padding:4px 7px 2px;border-radius:8px;max-width:100%;overflow-x:auto;box-sizing:border-box;"
)
_BORDERS = "1px solid var(--st-border-color)", "2px solid var(--st-primary-color)"


class Card(NamedTuple):
    fragment: Tree
    caption: str
    hint: str = ""
    action: str | None = None
    is_chosen: bool = False


def draw_fragment(fragment: Tree) -> str:
    """Draw a fragment as SVG, with substitution sites in dashed boxes and words in italics."""
    nodes: list[tuple[Node, int]] = [(fragment, 0)]
    children: list[range] = []
    for node, row in nodes:  # the list grows as it is read
        below = () if isinstance(node, str) else node.children
        children.append(range(len(nodes), len(nodes) + len(below)))
        nodes += [(child, row + 1) for child in below]

    # Each subtree has a column of its own: `room` wide, `shift` into its parent's, `x` to its top.
    own = [text_width(label_of(node), _SIZE, True) + 6 for node, _ in nodes]
    room, x, shift = [w + _GAP for w in own], [(w + _GAP) / 2 for w in own], [0.0] * len(nodes)
    for index in reversed(range(len(nodes))):
        if under := children[index]:
            for child in under[1:]:
                shift[child] = shift[child - 1] + room[child - 1]
            middle = (x[under[0]] + shift[under[-1]] + x[under[-1]]) / 2
            half, x[index] = x[index], max(x[index], middle)
            for child in under:
                shift[child] += x[index] - middle
            room[index] = max(x[index] + half, shift[under[-1]] + room[under[-1]])

    parts = []
    for index, (node, row) in enumerate(nodes):
        at, y = shift[index] + x[index], _SIZE + 1 + row * _ROW
        for child in children[index]:
            shift[child] += shift[index]
            line = f"M{at:.1f} {y + 3}L{shift[child] + x[child]:.1f} {y + _ROW - _SIZE}"
            parts.append(f'<path d="{line}" stroke="currentColor" opacity="0.6"/>')
        parts.append(_label(node, at, y, own[index]))
    height = _SIZE + 7 + nodes[-1][1] * _ROW
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{room[0]:.0f}" height="{height}" '
        f'role="img" aria-label="{xml_text(str(fragment))}" font-family="{FONT}" '
        f'font-size="{_SIZE}" text-anchor="middle" style="margin:0 auto;flex:none">'
        f"{''.join(parts)}</svg>"
    )


def _label(node: Node, x: float, y: float, width: float) -> str:
    style = 'font-style="italic"' if isinstance(node, str) else 'font-weight="bold"'
    text = f'<text x="{x:.1f}" y="{y}" {style}>{xml_text(label_of(node))}</text>'
    if isinstance(node, str) or node.children:
        return text
    return (
        f'<rect x="{x - width / 2:.1f}" y="{y - _SIZE + 1}" width="{width:.1f}" '
        f'height="{_SIZE + 3}" rx="4" stroke-dasharray="3 2" fill-opacity="0.14" '
        f'style="stroke:{_SITE};fill:{_SITE}"/>{text}'
    )


def gallery(cards: Iterable[Card]) -> str:
    """Lay out cards so that they wrap like words."""
    return _wrapping("".join(map(_card, cards)))


def derivation_list(derivations: Iterable[tuple[list[Card], str]]) -> str:
    """Put each derivation's fragments in a frame, with their product."""
    joint = '<span style="align-self:center;opacity:0.7">∘</span>'
    framed = (
        f'<div style="{_CARD}border:{_BORDERS[0]}">'
        f"{_wrapping(joint.join(_card(card, is_framed=False) for card in cards), gap=0)}"
        f"<b>{xml_text(product)}</b></div>"
        for cards, product in derivations
    )
    return _wrapping("".join(framed))


def _wrapping(content: str, gap: int = 6) -> str:
    return f'<div style="display:flex;flex-wrap:wrap;gap:{gap}px;color:var(--ink)">{content}</div>'


def _card(card: Card, is_framed: bool = True) -> str:
    frame = f"border:{_BORDERS[card.is_chosen]}" if is_framed else "padding:2px"
    action = card.action and f'data-action="{xml_text(card.action)}" tabindex="0" role="button"'
    return (
        f'<div {action or ""} title="{xml_text(card.hint)}" style="{_CARD}{frame};outline:revert">'
        f"{draw_fragment(card.fragment)}"
        f'<span style="font-size:0.85rem;white-space:nowrap">{xml_text(card.caption)}</span></div>'
    )
