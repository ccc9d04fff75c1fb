"""The reranker's features.

A *site* is a place in a parse, such as a phrase or the attachment of a child, with all that may be
asked about it. A *template* names some of those parts, and a *feature* gives them values. To add a
template, add a line to `_PARTS`; `views/pictures.py` will draw it.

Rules, heads, edges, weight and coordination follow Charniak and Johnson (2005) and Collins (2000).
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy import sparse

from explorer.papers.reranking.model.nbest import Candidates
from explorer.parsing.forest.states import Floats
from explorer.treebank.profiles.heads import head_child
from explorer.trees.tree import Sentence, Tree, label_of, word_of

EDGE = "‖"
"""This stands for the tag and the word before a sentence, and after it."""
_LENGTHS = "0", "1", "2", "3", "4", *["5–6"] * 2, *["7–10"] * 4, *["11–20"] * 10, "over 20"


class Bracket(NamedTuple):
    """A phrase, the tokens at its edges, and those just outside."""

    label: str
    length: str
    tag_before: str
    word_before: str
    first_tag: str
    first_word: str
    last_tag: str
    last_word: str
    tag_after: str
    word_after: str


class Expansion(NamedTuple):
    """A phrase's rule, its head word, and its parent."""

    parent: str
    label: str
    children: tuple[str, ...]
    head: int
    head_tag: str
    head_word: str


class Attachment(NamedTuple):
    """A child that is not its phrase's head. A `sibling` is its neighbour on the head's side."""

    label: str
    head: str
    head_tag: str
    head_word: str
    is_left: bool
    sibling: str
    distance: str
    child: str
    child_tag: str
    child_word: str
    object_word: str
    """If the child begins with its head, the head word of what follows: "tea" in "of tea"."""


class Boundary(NamedTuple):
    """The place where two children meet, with the tokens on either side."""

    label: str
    left: str
    left_tag: str
    left_word: str
    right: str
    right_tag: str
    right_word: str


class Conjuncts(NamedTuple):
    """The two children around a conjunction."""

    label: str
    left: str
    right: str
    left_tag: str
    right_tag: str
    likeness: str
    difference: str
    """The difference between their lengths."""


Site: TypeAlias = Bracket | Expansion | Attachment | Boundary | Conjuncts


class _Node(NamedTuple):
    """All that a parent's sites need to know of a child."""

    label: str
    start: int
    end: int
    children: tuple[str, ...]
    head: int
    head_position: int
    object_position: int


def count_sites(candidates: Candidates) -> tuple[list[Site], Floats]:
    """Return the distinct sites in a list, and how often each parse has each: [parse, site]."""
    phrases, rows = candidates.packed()
    sentence = _Sentence(candidates.tokens)
    nodes = [
        _Node(label_of(x), at, at + 1, (), 0, at, -1) for at, x in enumerate(candidates.tokens)
    ]
    numbers: dict[Site, int] = {}
    known: dict[tuple[object, ...], tuple[_Node, list[int]]] = {}
    flat, bounds = list[int](), [0] * (len(nodes) + 1)
    for label, below in phrases:
        children = [nodes[child] for child in below]
        if (found := known.get(key := (label, *children))) is None:
            node = _node(label, children)
            sites = sentence.sites(node, children)
            found = known[key] = node, [numbers.setdefault(site, len(numbers)) for site in sites]
        nodes.append(found[0])
        flat += found[1]
        bounds.append(len(flat))
    in_parses = _ones(rows, candidates.bounds.tolist(), len(nodes))
    return list(numbers), (in_parses @ _ones(flat, bounds, len(numbers))).toarray()


def _ones(columns: list[int], bounds: list[int], width: int) -> sparse.csr_array:
    entries = np.ones(len(columns)), np.array(columns, np.int32), np.array(bounds, np.int32)
    return sparse.csr_array(entries, shape=(len(bounds) - 1, width))


def _node(label: str, children: Sequence[_Node]) -> _Node:
    labels = tuple([child.label for child in children])
    head = _head(label, labels)
    has_object = head == 0 and len(children) > 1 and not children[0].children
    after = children[1].head_position if has_object else -1
    start, end = children[0].start, children[-1].end
    return _Node(label, start, end, labels, head, children[head].head_position, after)


@lru_cache(maxsize=2**15)
def _head(label: str, children: tuple[str, ...]) -> int:
    return head_child(Tree(label, children))


def _length(words: int) -> str:
    return _LENGTHS[min(words, len(_LENGTHS) - 1)]


class _Sentence:
    def __init__(self, tokens: Sentence) -> None:
        # Position −1 and the position after the last both find the edge.
        self.tags = [*map(label_of, tokens), EDGE]
        self.words = [*(word_of(token).lower() for token in tokens), EDGE]

    def sites(self, phrase: _Node, children: Sequence[_Node]) -> Iterator[Site]:
        tags, words = self.tags, self.words
        label, start, end, _, head, at, _ = phrase
        yield Bracket(
            label, _length(end - start),
            tags[start - 1], words[start - 1], tags[start], words[start],
            tags[end - 1], words[end - 1], tags[end], words[end],
        )  # fmt: skip
        for index, (name, start, end, below, own_head, own, after) in enumerate(children):
            if below:
                yield Expansion(label, name, below, own_head, tags[own], words[own])
            if index != head:
                inner = index + 1 if index < head else index - 1
                yield Attachment(
                    label, children[head].label, tags[at], words[at],
                    index < head, "" if inner == head else children[inner].label,
                    _length(at - end if index < head else start - at - 1),
                    name, tags[own], words[own], words[after] if after >= 0 else "",
                )  # fmt: skip
            if name == "CC" and 0 < index < len(children) - 1:
                before = index - 2 if index > 1 and children[index - 1].label == "," else index - 1
                yield self._conjuncts(label, children[before], children[index + 1])
        for left, right in pairwise(children):
            if left.children or right.children:
                last, first = left.end - 1, right.start
                yield Boundary(
                    label, left.label, tags[last], words[last],
                    right.label, tags[first], words[first]
                )  # fmt: skip

    def _conjuncts(self, label: str, left: _Node, right: _Node) -> Conjuncts:
        likeness = "unlike"
        if left.label == right.label:
            likeness = "same rule" if left.children == right.children else "same label"
        return Conjuncts(
            label,
            left.label,
            right.label,
            self.tags[left.head_position],
            self.tags[right.head_position],
            likeness,
            _length(abs(left.end - left.start - right.end + right.start)),
        )


_PARTS: dict[type[Site], dict[str, str]] = {
    Bracket: {
        "First word": "label first_word",
        "Last word": "label last_word",
        "Word before": "label word_before",
        "Word after": "label word_after",
        "Left edge": "label tag_before first_tag",
        "Right edge": "label last_tag tag_after",
        "Outer tags": "label tag_before tag_after",
        "Inner tags": "label first_tag last_tag",
        "Weight": "label length",
        "Weight and what follows": "label length tag_after",
    },
    Expansion: {
        "Rule": "label children",
        "Rule and parent": "parent label children",
        "Rule and head word": "label children head head_word",
        "Head tag and parent": "parent label head_tag",
        "Head word and parent": "parent label head_word",
    },
    Attachment: {
        "Siblings": "label head is_left sibling child",
        "Tag to tag": "label is_left head_tag child child_tag",
        "Tag to word": "label is_left head_tag child child_word",
        "Word to label": "label is_left head_word child",
        "Word to word": "is_left head_word child_word",
        "Distance": "label head is_left distance child",
        "Word and distance": "label is_left distance child child_word",
        "Object": "label is_left child child_word object_word",
    },
    Boundary: {
        "Tags at a boundary": "label left left_tag right right_tag",
        "Word before a boundary": "label left left_word right",
        "Word after a boundary": "label left right right_word",
    },
    Conjuncts: {
        "Parallel conjuncts": "likeness",
        "Conjuncts": "label left right likeness",
        "Heads of conjuncts": "left_tag right_tag",
        "Lengths of conjuncts": "label difference",
    },
}


class Template(NamedTuple):
    title: str
    site: type[Site]
    parts: tuple[str, ...]

    @property
    def read(self) -> "itemgetter[Any]":
        """Return a function from a site to the values of the template's parts."""
        return itemgetter(*map(self.site._fields.index, self.parts))


TEMPLATES = [
    Template(title, site, tuple(parts.split()))
    for site, templates in _PARTS.items()
    for title, parts in templates.items()
]


class Feature(NamedTuple):
    template: Template
    values: Any
    """What `template.read` gives: a tuple, or the value of the only part."""

    @property
    def parts(self) -> dict[str, Any]:
        names = self.template.parts
        return dict(zip(names, self.values if len(names) > 1 else [self.values], strict=True))
