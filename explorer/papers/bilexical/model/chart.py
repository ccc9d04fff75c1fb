"""Eisner's cubic algorithm, for automata whose state depends on the last dependent.

A word's two sides are built apart, so every item has its head at one end and needs only two
positions. That is what saves the two further factors of n that lexicalised CKY pays.
"""

import numpy as np

from explorer.papers.bilexical.model.vocabulary import Floats, Numbers
from explorer.runtime.compiled import kernel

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
