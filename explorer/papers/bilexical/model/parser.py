"""Eisner's cubic algorithm, for automata whose state depends on the last dependent.

A word's two sides are built apart, so every item has its head at one end and needs only two
positions. That is what saves the two further factors of n that lexicalised CKY pays.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.bilexical.model.grammar import (
    START,
    STOP,
    BilexicalGrammar,
    Floats,
    Numbers,
    Steps,
    logs,
)
from explorer.parsing.parser import check_length
from explorer.runtime.compiled import kernel
from explorer.treebank.dependencies import LEFT, NO_HEAD, RIGHT, SIDES, Dependencies, Word

HALF, ARC, GAP = 0, 2, 3
"""The kinds of item, each over two positions.

HALF + side, h, e: all that hangs from h on that side, which reaches to e. h's automaton stopped.
ARC, h, d: h has just read d. It holds h's nearer dependents, and the half of d that faces h.
GAP, s, d: the two halves that face each other between neighbouring dependents s and d.
"""
KINDS = 4


@kernel
def fill(reads: Floats, stops: Floats, after: Numbers, best: Floats, splits: Numbers) -> None:
    """Fill in each item's best log probability, and the position where it splits. O(n³).

    `reads[h, state, d]` and `stops[h, side, state]` are log probabilities. An automaton starts in
    state 0, and reading d takes it to `after[d]`. `best[kind, i, j]` comes filled with −∞.
    """
    length = len(after)
    for head in range(length):
        for side in range(2):
            best[HALF + side, head, head] = stops[head, side, 0]
    for width in range(1, length):
        for left in range(length - width):
            right = left + width
            top, where = -np.inf, left
            for edge in range(left, right):
                score = best[HALF + 1, left, edge] + best[HALF, right, edge + 1]
                if score > top:
                    top, where = score, edge
            best[GAP, left, right] = best[GAP, right, left] = top
            splits[GAP, left, right] = where

            for side in range(2):
                head, end, outward = (left, right, 1) if side else (right, left, -1)
                top = reads[head, 0, end] + best[HALF + 1 - side, end, head + outward]
                where = head  # no dependent is nearer
                for distance in range(1, width):
                    last = head + outward * distance
                    score = best[ARC, head, last] + best[GAP, last, end]
                    score += reads[head, after[last], end]
                    if score > top:
                        top, where = score, last
                best[ARC, head, end], splits[ARC, head, end] = top, where

                top, where = -np.inf, end
                for distance in range(1, width + 1):
                    last = head + outward * distance
                    score = best[ARC, head, last] + best[HALF + side, last, end]
                    score += stops[head, side, after[last]]
                    if score > top:
                        top, where = score, last
                best[HALF + side, head, end], splits[HALF + side, head, end] = top, where


class DependencyParse(NamedTuple):
    tree: Dependencies
    log_probability: float


def parse(grammar: BilexicalGrammar, words: Sequence[Word]) -> DependencyParse:
    """Return the most probable projective tree over the words, with its log probability."""
    length = len(words)
    check_length(words)
    numbers = grammar.vocabulary.numbers(words)
    best = np.full((KINDS, length, length), -np.inf)
    splits = np.zeros(best.shape, np.int64)
    fill(*_weights(grammar, numbers), best, splits)
    whole = best[HALF + LEFT, :, 0] + best[HALF + RIGHT, :, -1]
    whole += logs(grammar.root_probabilities(numbers))
    root = int(whole.argmax())
    if whole[root] == -np.inf:
        text = " ".join(word.text for word in words)
        raise ExplorerError(f"The grammar has no tree for “{text}”.")
    return DependencyParse(Dependencies(tuple(words), _heads(splits, root)), float(whole[root]))


def _weights(grammar: BilexicalGrammar, words: Numbers) -> tuple[Floats, Floats, Numbers]:
    """Return `fill`'s `reads`, `stops` and `after`, over only the states that these words reach."""
    states, after = np.unique(np.append(START, grammar.state_after[words]), return_inverse=True)
    heads, positions = words[:, None, None], np.arange(len(words))
    sides = np.where(positions < positions[:, None, None], LEFT, RIGHT)
    reads = grammar.probabilities(Steps(heads, sides, states[:, None], words))
    stops = grammar.move_probabilities(heads, np.array(SIDES)[:, None], states, np.array(STOP))
    return logs(reads), logs(stops), after[1:]


def _heads(splits: Numbers, root: int) -> tuple[int, ...]:
    """Follow the back-pointers from the root's two halves, and return each word's head."""
    heads = [NO_HEAD] * splits.shape[1]
    items = [(HALF + LEFT, root, 0), (HALF + RIGHT, root, len(heads) - 1)]
    for kind, one, other in items:  # the list grows as it is read
        split = int(splits[kind, one, other])
        if kind == GAP:
            items += [(HALF + RIGHT, one, split), (HALF + LEFT, other, split + 1)]
        elif kind == ARC:
            heads[other] = one
            if split != one:
                items += [(ARC, one, split), (GAP, min(split, other), max(split, other))]
            elif one < other:
                items.append((HALF + LEFT, other, one + 1))
            else:
                items.append((HALF + RIGHT, other, one - 1))
        elif one != other:
            items += [(ARC, one, split), (kind, split, other)]
    return tuple(heads)
