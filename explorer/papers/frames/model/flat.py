"""Flat rules from trees: a clause's verb with all of its dependents at once (section 2)."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple, TypeGuard

from explorer.papers.frames.model.frame import BLANK, HEAD, FlatRule, Frame
from explorer.papers.frames.model.options import Clauses
from explorer.treebank.prepare import Preparation, cut_label
from explorer.trees.tree import Node, Tree, word_of

AUX = "AUX"
OTHER = "OTHER"
RARE_BELOW = 5
KEPT_FUNCTIONS = frozenset({"LOC", "PRD", "TMP"})
ARGUMENTS = frozenset({"NP", "S", "SBAR"})
ADVERBIAL = frozenset("ADV BNF CLR DIR EXT LOC MNR PRP TMP VOC".split())
"""The function tags that keep a phrase from being an argument, in Collins 1997."""

_PREPARATION = Preparation(cut_labels=False)


class Occurrence(NamedTuple):
    """One clause of the treebank, and its flat rule."""

    rule: FlatRule
    index: int  # type: ignore[assignment]  # nobody searches this tuple
    """Which tree of the treebank holds it."""
    spine: tuple[Tree, ...]
    """The clause, then each verb phrase on the way down to the head."""
    levels: tuple[Frame, ...]
    """The frame of each phrase of the spine, with `HEAD` for the child that leads to the head."""
    nodes: tuple[Node, ...]
    """The subtree at each position of the frame; the head's tag is at its blank."""
    arguments: tuple[bool, ...]
    """Whether each position of the frame holds an argument."""

    @property
    def clause(self) -> Tree:
        return self.spine[0]

    def flat_tree(self) -> Tree:
        """Return the clause with no spine: its dependents, under their labels in the rule."""
        children = [
            node if label == HEAD or isinstance(node, str) else Tree(label, node.children)
            for label, node in zip(self.rule.frame, self.nodes, strict=True)
        ]
        return Tree(cut_label(self.clause.label), tuple(children))


def prepared(tree: Tree) -> Tree | None:
    """Apply the standard preparation, but keep function tags and drop only indices."""
    return _PREPARATION.apply(tree.rewrite(_without_indices))


def occurrences(tree: Tree, index: int = 0, clauses: Clauses = Clauses()) -> Iterator[Occurrence]:
    """Yield the flat rule of each clause of a tree, which is given as it was read.

    >>> from explorer import parse_tree
    >>> tree = parse_tree("(S (NP-SBJ (NNS Owls)) (VP (VBP have) (VP (VBN left) (NP-TMP (NN x)))))")
    >>> [str(found.rule) for found in occurrences(tree)]
    ['NP AUX left NP-TMP']
    """
    if root := prepared(tree):
        for phrase in root.phrases():
            if found := flatten(phrase, index, clauses):
                yield found


def known_labels(training: Iterable[Occurrence]) -> frozenset[str]:
    """Return the labels frequent enough to keep, and `OTHER`. None may look like the blank."""
    seen = Counter(label for found in training for label in found.rule.frame)
    del seen[HEAD], seen[BLANK]
    return frozenset(label for label in seen if seen[label] >= RARE_BELOW) | {OTHER}


def known_form(label: str, known: Collection[str]) -> str:
    """
    >>> known_form("PP-LOC-PRD", {"PP", "PP-LOC"}), known_form("UCP-PRD", {"PP"})
    ('PP-LOC', 'OTHER')
    """
    while label != HEAD and label not in known:
        label, _, function = label.rpartition("-")
        if not label or function not in KEPT_FUNCTIONS:
            return OTHER
    return label


def with_labels(found: Occurrence, known: Collection[str]) -> Occurrence:
    """Return the same clause, with each rare label in its `known_form`."""
    frame, *levels = (
        tuple(known_form(label, known) for label in frame)
        for frame in (found.rule.frame, *found.levels)
    )
    return found._replace(rule=FlatRule(found.rule.head, frame), levels=tuple(levels))


def flatten(clause: Tree, index: int = 0, clauses: Clauses = Clauses()) -> Occurrence | None:
    """Flatten a phrase of a prepared tree, or return None if it is no clause with a verb."""
    if cut_label(clause.label) != clauses.clause:
        return None
    spine = [clause]
    siblings: list[tuple[tuple[Node, ...], tuple[Node, ...]]] = []
    while below := _verb_phrases(spine[-1], clauses):
        children, first = spine[-1].children, below[0]
        is_coordination = len(below) > 1 and len(spine) > 1
        siblings.append(((), ()) if is_coordination else (children[:first], children[first + 1 :]))
        spine.append(children[first])  # type: ignore[arg-type]  # it is a phrase
    position = _head_position(spine[-1], clauses)
    if position is None or (len(spine) == 1 and clauses.clause != clauses.verb_phrase):
        return None
    children = spine[-1].children
    siblings.append((children[:position], children[position + 1 :]))

    def frame_of(left: Iterable[Node], right: Iterable[Node]) -> Frame:
        return (*(_label(n, clauses) for n in left), HEAD, *(_label(n, clauses) for n in right))

    left = [node for before, _ in siblings for node in before]
    right = [node for _, after in reversed(siblings) for node in after]
    nodes = (*left, children[position], *right)
    return Occurrence(
        FlatRule(word_of(children[position]).lower(), frame_of(left, right)),
        index,
        tuple(spine),
        tuple(frame_of(*level) for level in siblings),
        nodes,
        tuple(map(_is_argument, nodes)),
    )


def _verb_phrases(phrase: Tree, clauses: Clauses) -> list[int]:
    return [
        position
        for position, child in enumerate(phrase.children)
        if _is_phrase(child) and cut_label(child.label) == clauses.verb_phrase
    ]


def _head_position(phrase: Tree, clauses: Clauses) -> int | None:
    for patterns in clauses.verb_tags, clauses.fallback_tags:
        for position, child in enumerate(phrase.children):
            if isinstance(child, Tree) and child.is_tag and _matches(child.label, patterns):
                return position
    return None


def _is_phrase(node: Node) -> TypeGuard[Tree]:
    return isinstance(node, Tree) and not node.is_tag


def _matches(tag: str, patterns: tuple[str, ...]) -> bool:
    return any(tag.startswith(p[:-1]) if p.endswith("*") else tag == p for p in patterns)


def _label(node: Node, clauses: Clauses) -> str:
    if isinstance(node, str) or not node.label:
        return OTHER
    if node.is_tag:
        return AUX if _matches(node.label, clauses.verb_tags) else node.label
    return "-".join([cut_label(node.label), *sorted(_functions(node.label) & KEPT_FUNCTIONS)])


def _is_argument(node: Node) -> bool:
    return (
        _is_phrase(node)
        and cut_label(node.label) in ARGUMENTS
        and not _functions(node.label) & ADVERBIAL
    )


@lru_cache(maxsize=2**12)
def _functions(label: str) -> frozenset[str]:
    return frozenset(label[1:].split("-")[1:])


def _without_indices(phrase: Tree) -> Tree:
    label = _unindexed(phrase.label)
    return phrase if label == phrase.label else Tree(label, phrase.children)


@lru_cache(maxsize=2**12)
def _unindexed(label: str) -> str:
    return re.sub(r"(?<=.)[-=]\d+", "", label)
