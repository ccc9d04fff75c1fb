"""Where each node of a tree goes.

Nodes sit in rows by depth, and the words on one baseline below them, each hanging from its tag by
a vertical line. Subtrees are pushed together until their outlines meet, as in Reingold and
Tilford's algorithm. An outline includes the hanging lines and the words, so nothing overlaps.
A right-to-left sentence gets the mirror image.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from explorer.draw.text import runs_right_to_left, text_height, text_width
from explorer.trees.labels import category
from explorer.trees.tree import Node, Span, Tree

SLANT = 55
"""The angle of slanted words, in degrees."""
_FOLDED_LETTERS = 22


@dataclass(frozen=True)
class Style:
    """Sizes in pixels."""

    phrase_size: float = 16
    note_size: float = 12.5
    """The size of what a transform added to a label."""
    tag_size: float = 13.5
    word_size: float = 16
    gap: float = 9
    padding: float = 4
    """Either side of a phrase's label, inside the outline that marks a difference."""
    row_heights: tuple[float, float] = (30, 46)
    """Deep trees get the first height, and shallow ones the second."""
    slanted: bool = False
    printed: bool = False
    """Black serif type on white paper, for a picture that leaves the app."""
    slack: float = 1
    """Text gets this many times its likely width."""


UPRIGHT = Style()
COMPACT = Style(13, 10.5, 11.5, 14, gap=4, padding=2, row_heights=(25, 36), slanted=True)
"""Slanted words need almost no width, which lets a 40-word tree fit a projector."""
TEXTBOOK = Style(16, 13, 15, 16, gap=8, padding=2, row_heights=(40, 44), printed=True, slack=1.2)
"""A file has no viewer to squeeze its text, so it leaves room for a wider font."""
_PREFERRED_HEIGHT = 380


@dataclass
class Box:
    """One thing drawn. `x` is its centre and `y` its text's baseline."""

    kind: Literal["phrase", "tag", "triangle", "word"]
    text: str
    width: float
    row: int
    parent: "Box | None"
    start: int
    end: int
    phrase: int | None = None
    """Its index in `Tree.phrases`."""
    nodes: range = range(0)
    """The indices in `Tree.nodes` of what it stands for: one node, or all that a fold hides."""
    children: list["Box"] = field(default_factory=list, repr=False)
    x: float = 0
    y: float = 0


class Layout(NamedTuple):
    boxes: list[Box]
    """Parents before children."""
    width: float
    height: float
    style: Style
    right_to_left: bool


def lay_out(tree: Tree, style: Style = UPRIGHT, folded: Collection[Span] = ()) -> Layout:
    """Place a tree. A phrase whose category and span are in `folded` becomes a triangle."""
    boxes = _boxes(tree, style, folded)
    baseline = max(box.row for box in boxes)
    _place_across(boxes, baseline, style)

    low, high = style.row_heights
    row_height = min(max(_PREFERRED_HEIGHT / baseline, low), high)
    top = style.phrase_size + 8
    words_y = (
        top + (baseline - 1) * row_height + (14 if style.slanted else 36 if style.printed else 28)
    )
    extents = [_extent(box, style) for box in boxes]
    left = min(box.x - before for box, (before, _, _) in zip(boxes, extents, strict=True)) - 8
    for box in boxes:
        box.x -= left
        box.y = words_y if box.kind == "word" else top + box.row * row_height
    width = max(box.x + after for box, (_, after, _) in zip(boxes, extents, strict=True)) + 10
    height = words_y + max(below for _, _, below in extents) + 4
    if right_to_left := runs_right_to_left(tree.words()):
        for box in boxes:
            box.x = width - box.x
    return Layout(boxes, width, height, style, right_to_left)


def label_parts(label: str) -> tuple[str, str]:
    """Return a phrase's category, and the annotation drawn smaller after it."""
    plain = category(label)
    return plain, label[len(plain) :]


def _boxes(tree: Tree, style: Style, folded: Collection[Span]) -> list[Box]:
    boxes: list[Box] = []
    spans = tree.spans()
    phrase = position = index = 0

    def add(kind: Literal["tag", "triangle", "word"], text: str, above: Box | None, n: int) -> Box:
        size = style.word_size if kind == "word" else style.tag_size
        width = 2.6 * size if kind == "triangle" else text_width(text, size) * style.slack
        boxes.append(Box(kind, text, width, _row_under(above), above, position, position + n))
        return boxes[-1]

    waiting: list[tuple[Node, Box | None]] = [(tree, None)]
    while waiting:
        node, parent = waiting.pop()
        own = range(index, index := index + 1)
        if isinstance(node, str):
            # An empty tag keeps the edge to a bare word within one row.
            is_tagged = parent is not None and parent.kind == "tag"
            add("word", node, parent if is_tagged else add("tag", "", parent, 1), 1).nodes = own
            position += 1
        elif node.is_tag:
            waiting.append((node.children[0], add("tag", node.label, parent, 1)))
            boxes[-1].nodes = own
        else:
            label, start, end = spans[phrase]
            plain, note = label_parts(label)
            width = text_width(plain, style.phrase_size, True) + text_width(note, style.note_size)
            width = width * style.slack + 2 * style.padding
            box = Box("phrase", label, width, _row_under(parent), parent, start, end, phrase, own)
            boxes.append(box)
            if (plain, start, end) in folded:
                triangle = add("triangle", "", box, end - start)
                hidden = range(index, index := index + sum(1 for _ in node.nodes()) - 1)
                add("word", _abridged(node.words()), triangle, end - start).nodes = hidden
                phrase, position = phrase + len(node.spans()), end
            else:
                phrase += 1
                waiting += [(child, box) for child in reversed(node.children)]
    for box in boxes:
        if box.parent:
            box.parent.children.append(box)
    return boxes


def _row_under(parent: Box | None) -> int:
    return parent.row + 1 if parent else 0


def _abridged(words: list[str]) -> str:
    text = " ".join(words)
    return text if len(text) <= _FOLDED_LETTERS or len(words) < 3 else f"{words[0]} … {words[-1]}"


def _place_across(boxes: list[Box], baseline: int, style: Style) -> None:
    """Set each `x`: first relative to the parent, from the leaves up; then absolute."""
    # A subtree's outline: its left and right edge in each row, from the baseline up to its top.
    outlines: dict[int, tuple[list[float], list[float]]] = {}
    for box in reversed(boxes):
        if box.kind == "word":
            height = text_height(box.text, style.word_size)
            pitch = height / math.sin(math.radians(SLANT)) - style.gap / 2
            half = (pitch if style.slanted else box.width) / 2
            line = [0.0] * (baseline - box.row)
            outlines[id(box)] = [-half, *line], [half, *line]
            continue
        left, right = outlines.pop(id(box.children[0]))
        for child in box.children[1:]:
            next_left, next_right = outlines.pop(id(child))
            child.x = style.gap + max(a - b for a, b in zip(right, next_left, strict=True))
            right = [edge + child.x for edge in next_right]
        centre = box.children[-1].x / 2
        for child in box.children:
            child.x -= centre
        outlines[id(box)] = (
            [*(edge - centre for edge in left), -box.width / 2],
            [*(edge - centre for edge in right), box.width / 2],
        )
    for box in boxes:
        box.x += box.parent.x if box.parent else 0


def _extent(box: Box, style: Style) -> tuple[float, float, float]:
    """Return how far a box reaches to the left, to the right, and below its baseline."""
    if box.kind == "word" and style.slanted:
        angle, half = math.radians(SLANT), style.word_size / 2
        return half, box.width * math.cos(angle) + half, box.width * math.sin(angle) + half
    return box.width / 2, box.width / 2, style.word_size / 2
