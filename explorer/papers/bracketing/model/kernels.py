"""`Bracketing.apply` and its score, compiled, over sentences that lie end to end.

A sentence of n words has n + 1 positions, its two edges included. `nodes[at]` is the start and end
of the bracket that divides at a position, or −1 at an edge. `gold[at]` is those of the smallest
gold bracket around it. An `action` is an operation's place in `Operation`, plus 4 if it repeats.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from explorer.runtime.compiled import kernel, step

Integers: TypeAlias = NDArray[np.int32]

START, END = 0, 1
DELETE_LEFT, DELETE_RIGHT, ADD_RIGHT, ADD_LEFT = range(4)
OPERATIONS = 4
BLOCK = 512
"""So many candidates share a ceiling, which none of their gains is above."""


@step
def _parent_and_child(nodes: Integers, operation: int, at: int) -> tuple[int, int]:
    """The two nodes to rotate, or −1 twice. A child is found by climbing from the nearest word."""
    start, end = nodes[at, START], nodes[at, END]
    parent = child = -1
    if operation == DELETE_LEFT and end - at > 1:
        parent, child = at, at + 1
        while nodes[child, END] != end:
            child = nodes[child, END]
    elif operation == DELETE_RIGHT and at - start > 1:
        parent, child = at, at - 1
        while nodes[child, START] != start:
            child = nodes[child, START]
    elif operation == ADD_RIGHT and nodes[start, END] == end:
        parent, child = start, at
    elif operation == ADD_LEFT and nodes[end, START] == start:
        parent, child = end, at
    return parent, child


@step
def _rotate(nodes: Integers, parent: int, child: int) -> None:
    nodes[child, START], nodes[child, END] = nodes[parent, START], nodes[parent, END]
    nodes[parent, END if parent < child else START] = child


@step
def _is_clear(nodes: Integers, at: int, gold: Integers) -> int:
    """1 if a bracket crosses no gold one. If it crosses any, it crosses the smallest at an edge."""
    start, end = nodes[at, START], nodes[at, END]
    return 1 if gold[start, END] >= end and gold[end, START] <= start else 0


@step
def _points(nodes: Integers, at: int, gold: Integers, weights: tuple[int, int]) -> int:
    is_clear = _is_clear(nodes, at, gold)
    if not (is_clear and weights[1]):
        return is_clear * weights[0]
    start, end = nodes[at, START], nodes[at, END]
    inner = start + 1  # climb through the gold brackets that start here
    while gold[inner, START] == start and gold[inner, END] < end:
        inner = gold[inner, END]
    is_gold = gold[inner, START] == start and gold[inner, END] == end
    return weights[0] + (weights[1] if is_gold else 0)


@kernel
def apply_rule(
    nodes: Integers,
    gold: Integers,
    weights: tuple[int, int],
    action: int,
    sites: Integers,
    sentence_at: Integers,
    changes: Integers,
) -> int:
    """Rotate at each site, and return how many sentences changed.

    Each of those gets a row of `changes`, which must hold zeros: its number, the points won, the
    points lost, and the fall in its crossings.
    """
    row = -1
    for at in sites:
        while True:
            parent, child = _parent_and_child(nodes, action % OPERATIONS, at)
            if parent < 0:
                break
            if row < 0 or changes[row, 0] != sentence_at[at]:
                row += 1
                changes[row, 0] = sentence_at[at]
            old, was_clear = _points(nodes, child, gold, weights), _is_clear(nodes, child, gold)
            _rotate(nodes, parent, child)
            gain = _points(nodes, parent, gold, weights) - old
            changes[row, 1 if gain > 0 else 2] += abs(gain)
            changes[row, 3] += _is_clear(nodes, parent, gold) - was_clear
            if action < OPERATIONS:
                break
    return row + 1


@step
def _trial(
    nodes: Integers,
    scratch: Integers,
    gold: Integers,
    weights: tuple[int, int],
    action: int,
    at: int,
    following: Integers,
    template: int,
) -> int:
    """The gain of an action at one site and those that follow it. `scratch` equals `nodes`."""
    gain, low, high = 0, len(nodes), 0
    while at:
        parent, child = _parent_and_child(scratch, action % OPERATIONS, at)
        if parent >= 0:
            gain -= _points(scratch, child, gold, weights)
            _rotate(scratch, parent, child)
            gain += _points(scratch, parent, gold, weights)
            low, high = min(low, parent, child), max(high, parent, child)
        if parent < 0 or action < OPERATIONS:
            at = following[at, template]
    for at in range(low, high + 1):
        scratch[at, START], scratch[at, END] = nodes[at, START], nodes[at, END]
    return gain


@kernel
def recount(
    nodes: Integers,
    scratch: Integers,
    gold: Integers,
    weights: tuple[int, int],
    edges: Integers,
    sentences: Integers,
    triggers: Integers,
    following: Integers,
    shares: Integers,
    gains: Integers,
    ceilings: Integers,
) -> None:
    """Make each of these sentences take back its share of every candidate's gain, and add it anew.

    `triggers[at, template]` is the trigger that first matches its sentence here, or −1, and
    `following[at, template]` its next site there, or 0. `shares[at, template, action]` is what
    that sentence has added to `gains[trigger * actions + action]`.
    """
    _, templates, actions = shares.shape
    for sentence in sentences:
        first, last = edges[sentence] + 1, edges[sentence + 1] - 1
        for at in range(first, last):
            scratch[at, START], scratch[at, END] = nodes[at, START], nodes[at, END]
        for at in range(first, last):
            for action in range(actions):
                gain, tried = 0, -1
                for template in range(templates):
                    if triggers[at, template] < 0:
                        continue
                    # Most triggers match a sentence once, and those at one site share a trial.
                    if tried or following[at, template]:
                        tried = following[at, template]
                        gain = _trial(
                            nodes, scratch, gold, weights, action, at, following, template
                        )
                    if gain != shares[at, template, action]:
                        candidate = triggers[at, template] * actions + action
                        gains[candidate] += gain - shares[at, template, action]
                        shares[at, template, action] = gain
                        block = candidate // BLOCK
                        ceilings[block] = max(ceilings[block], gains[candidate])
