"""A tree as PNG: the SVG picture, painted by resvg in this machine's fonts."""

import math
import re
import unicodedata
from functools import lru_cache
from html import escape
from xml.etree import ElementTree

from explorer.draw.layout import TEXTBOOK, lay_out
from explorer.draw.svg import draw_tree
from explorer.errors import ExplorerError
from explorer.trees.tree import Tree, label_of

SCALE = 3
"""Pixels for each of the SVG's, which is sharp enough to print. Large trees get fewer."""
MAX_SIDE = 16_000
MAX_PIXELS = 32_000_000
_LEGIBLE_SCALE = 0.6

# resvg takes the first of these that is installed, and with none it leaves the text out.
_FONTS = (
    "'Times New Roman', Times, 'Liberation Serif', 'Nimbus Roman', FreeSerif, 'Noto Serif', "
    "'DejaVu Serif', Arial, Helvetica, 'Liberation Sans', 'Noto Sans', 'DejaVu Sans', serif"
)
# For a letter that the font lacks, resvg takes any other, even a bold one. These lack few.
_RIGHT_TO_LEFT_FONTS = f"'Times New Roman', 'DejaVu Sans', {_FONTS}"
_RIGHT_TO_LEFT_LETTER = re.compile("[\u0590-\u06ff]")
_UNASSIGNED = "\u0378"


def to_png(tree: Tree) -> bytes:
    check_png(tree)
    picture = ElementTree.fromstring(draw_tree(tree))
    picture.set("font-family", _FONTS)
    for label in picture.iterfind(".//{*}text[@direction]"):
        # resvg ignores the attribute, but obeys Unicode's own marks of direction.
        label.text = f"\u202b{label.text or ''}\u202c"
        if _RIGHT_TO_LEFT_LETTER.search(label.text):
            label.set("font-family", _RIGHT_TO_LEFT_FONTS)
    return _paint(ElementTree.tostring(picture, encoding="unicode"), _scale(tree))


def check_png(tree: Tree) -> None:
    """Refuse a tree that would come out too small to read, or with letters missing."""
    if _scale(tree) < _LEGIBLE_SCALE:
        raise ExplorerError(
            f"This tree is too large for a PNG, which may have {MAX_SIDE:,} pixels a side and "
            f"{MAX_PIXELS:,} in all. Export it as SVG."
        )
    characters = dict.fromkeys("".join(map(label_of, tree.nodes())))
    if missing := [character for character in characters if _is_missing(character)]:
        raise ExplorerError(
            f"A PNG needs a font for “{missing[0]}” (U+{ord(missing[0]):04X}), and this machine "
            "has none. Install one, such as Liberation or Noto, and start again; or export SVG."
        )


def _scale(tree: Tree) -> float:
    layout = lay_out(tree, TEXTBOOK)
    width, height = layout.width + 1, layout.height + 1  # both get rounded
    return min(SCALE, MAX_SIDE / max(width, height), math.sqrt(MAX_PIXELS / (width * height)))


def _is_missing(character: str) -> bool:
    """Return whether no font has a letter, which then paints like one that does not exist."""
    is_visible = unicodedata.category(character)[0] in "LNPS"
    return is_visible and _painted_letter(character) == _painted_letter(_UNASSIGNED)


@lru_cache(maxsize=2**13)
def _painted_letter(character: str) -> bytes:
    return _paint(
        '<svg xmlns="http://www.w3.org/2000/svg" width="32" height="32">'
        f'<text x="4" y="22" font-family="{_FONTS}">{escape(character)}</text></svg>'
    )


def _paint(svg: str, scale: float = 1) -> bytes:
    import resvg_py

    return resvg_py.svg_to_bytes(svg, zoom=scale, background="#fff")
