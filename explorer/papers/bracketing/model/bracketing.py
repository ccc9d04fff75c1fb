"""A binary bracketing of one sentence, and what a rule does to it."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from explorer.papers.bracketing.model.rules import Operation, Rule
from explorer.trees.tree import ROOT, Node, Sentence, Span, Tree, label_of, word_of

Bracket: TypeAlias = tuple[int, int]
"""A bracket is the position of its first word, and the position after its last."""


class Move(NamedTuple):
    """A move is one rotation, which swaps one bracket for another."""

    boundary: int
    removed: Bracket
    added: Bracket


class Bracketing(NamedTuple):
    """Exactly one bracket divides at each boundary: `spans[b - 1]`, between words b − 1 and b."""

    spans: tuple[Bracket, ...]

    def apply(self, rule: Rule, tokens: Sentence) -> tuple[Bracketing, list[Move]]:
        """Apply a rule at its boundaries, left to right. Return the result and the moves made."""
        nodes, moves = dict(enumerate(self.spans, 1)), []
        for boundary in rule.trigger.boundaries(tokens):
            while pair := _parent_and_child(nodes, rule.operation, boundary):
                # Both rotations lift the child into its parent's place.
                parent, child = pair
                (start, end), removed = nodes[parent], nodes[child]
                nodes[child] = start, end
                nodes[parent] = (start, child) if parent < child else (child, end)
                moves.append(Move(boundary, removed, nodes[parent]))
                if not rule.repeats:
                    break
        return Bracketing(tuple(nodes.values())), moves

    def crossing(self, gold: Tree) -> list[Bracket]:
        """Return the brackets that overlap a gold one without nesting."""
        phrases = gold.spans()
        return [
            (start, end)
            for start, end in self.spans
            if any(s < start < e < end or start < s < end < e for _, s, e in phrases)
        ]

    def tree(self, tokens: Sentence, label: str = "X") -> Tree:
        """Return the brackets as a tree under a ROOT, with the same label on every one."""
        built: dict[Bracket, Node] = {(at, at + 1): token for at, token in enumerate(tokens)}
        for at, (start, end) in sorted(enumerate(self.spans, 1), key=lambda n: n[1][1] - n[1][0]):
            built[start, end] = Tree(label, (built[start, at], built[at, end]))
        return Tree(ROOT, (built[0, len(tokens)],))


def _parent_and_child(
    nodes: dict[int, Bracket], operation: Operation, boundary: int
) -> tuple[int, int] | None:
    """Return the boundaries of the two nodes that an operation rotates, if it applies."""
    start, end = nodes[boundary]
    match operation:
        case Operation.DELETE_LEFT if end - boundary > 1:  # the right child is a phrase
            return boundary, next(at for at in nodes if nodes[at] == (boundary, end))
        case Operation.DELETE_RIGHT if boundary - start > 1:  # the left child is a phrase
            return boundary, next(at for at in nodes if nodes[at] == (start, boundary))
        case Operation.ADD_RIGHT if start in nodes and nodes[start][1] == end:  # a right child
            return start, boundary
        case Operation.ADD_LEFT if end in nodes and nodes[end][0] == start:  # a left child
            return end, boundary
    return None


def right_linear(tokens: Sentence) -> Bracketing:
    """Return the paper's initial state: right-branching, with a final `.` attached at the top.

    >>> right_linear(["DT", "NN", "VBD", "."]).spans
    ((0, 3), (1, 3), (0, 4))
    """
    return Bracketing(tuple(_chain(list(range(len(tokens) + 1)), _ends_in_stop(tokens))))


def random_binary(tokens: Sentence, seed: int) -> Bracketing:
    """Divide each bracket at a random boundary. A last token tagged `.` hangs from the top.

    The seed and the words decide, so a sentence's start does not depend on the other sentences.
    """
    generator = random.Random(f"{seed} {' '.join(map(word_of, tokens))}".encode(errors="replace"))
    length, nodes = len(tokens), {}
    undivided = [(0, length)]
    while undivided:
        start, end = undivided.pop()
        if end - start > 1:
            if end == length and _ends_in_stop(tokens):
                at = end - 1
            else:  # Only the method `random` gives the same numbers in every Python.
                at = start + 1 + int(generator.random() * (end - start - 1))
            nodes[at] = start, end
            undivided += (start, at), (at, end)
    return Bracketing(tuple(nodes[at] for at in range(1, length)))


def binarised(tree: Tree) -> Bracketing:
    """Keep every bracket of a tree, and join the children of each as `right_linear` would."""
    tokens = tree.tokens()
    length, has_stop = len(tokens), _ends_in_stop(tokens)
    around = smallest_around(tree.spans(), length)
    dividing: dict[Bracket, list[int]] = {}
    for at in range(1, length):
        dividing.setdefault(around[at], []).append(at)
    nodes: dict[int, Bracket] = {}
    for (start, end), inner in dividing.items():
        chain = _chain([start, *inner, end], has_stop and inner[-1] == length - 1)
        nodes.update(zip(inner, chain, strict=True))
    return Bracketing(tuple(nodes[at] for at in range(1, length)))


def smallest_around(spans: Sequence[Span], length: int) -> list[Bracket]:
    """Return the smallest span around each position from 0 to `length`. `spans` run top-down."""
    around = [(0, length)] * (length + 1)
    for _, start, end in spans:
        if end - start > 1:
            around[start + 1 : end] = [(start, end)] * (end - start - 1)
    return around


def _chain(edges: list[int], last_hangs_high: bool) -> Iterator[Bracket]:
    """Yield right-branching brackets over the constituents that lie between these edges."""
    if last_hangs_high:
        yield from ((start, edges[-2]) for start in edges[:-3])
        yield edges[0], edges[-1]
    else:
        yield from ((start, edges[-1]) for start in edges[:-2])


def _ends_in_stop(tokens: Sentence) -> bool:
    return len(tokens) > 1 and label_of(tokens[-1]) == "."
