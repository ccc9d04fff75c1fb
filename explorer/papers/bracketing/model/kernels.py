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
"""Each block of this many candidates has an upper bound on its gains, to find the best quickly."""


@step
def _parent_and_child(nodes: Integers, operation: int, at: int) -> tuple[int, int]:
    """Return the two nodes to rotate, or −1 twice. A child is found by climbing from a word."""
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
def _is_non_crossing(nodes: Integers, at: int, gold: Integers) -> int:
    """Return 1 if a bracket crosses no gold one. Only the smallest at each edge need be tried."""
    start, end = nodes[at, START], nodes[at, END]
    return 1 if gold[start, END] >= end and gold[end, START] <= start else 0


@step
def _points(nodes: Integers, at: int, gold: Integers, weights: tuple[int, int]) -> int:
    is_non_crossing = _is_non_crossing(nodes, at, gold)
    if not (is_non_crossing and weights[1]):
        return is_non_crossing * weights[0]
    start, end = nodes[at, START], nodes[at, END]
    inner = start + 1  # Climb through the gold brackets that start here.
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
            old, was_non_crossing = (
                _points(nodes, child, gold, weights),
                _is_non_crossing(nodes, child, gold),
            )
            _rotate(nodes, parent, child)
            gain = _points(nodes, parent, gold, weights) - old
            changes[row, 1 if gain > 0 else 2] += abs(gain)
            changes[row, 3] += _is_non_crossing(nodes, parent, gold) - was_non_crossing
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
    """Return an action's gain at a site and those that follow it. `scratch` must equal `nodes`."""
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
    contributions: Integers,
    gains: Integers,
    bounds: Integers,
) -> None:
    """Replace what each of these sentences contributes to every candidate's gain.

    `triggers[at, template]` is the trigger that first matches its sentence here, or −1, and
    `following[at, template]` its next site there, or 0. `contributions[at, template, action]` is
    what that sentence has added to `gains[trigger * actions + action]`.
    """
    _, templates, actions = contributions.shape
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
                    if gain != contributions[at, template, action]:
                        candidate = triggers[at, template] * actions + action
                        gains[candidate] += gain - contributions[at, template, action]
                        contributions[at, template, action] = gain
                        block = candidate // BLOCK
                        bounds[block] = max(bounds[block], gains[candidate])
