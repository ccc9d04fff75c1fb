"""Inside and outside probabilities (Baker 1979), over the items that CKY found.

An item's *inside* is the total probability of its derivations. Its *outside* is that of all the
ways to finish a parse around it. Their product, over the sentence's probability, is the number of
times that a parse is expected to use the item.

Each token is given a `weight` above 1 that keeps long sentences from underflowing. It cancels in
that ratio. Both passes take as long as CKY.

`parsing/pruning.py` has a quicker form for binarized grammars, which gives rules' posteriors too.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from explorer.errors import ExplorerError
from explorer.parsing.forest.cky import Items
from explorer.parsing.forest.states import Floats, States
from explorer.parsing.pcfg.tables import Ints
from explorer.runtime.compiled import kernel, step

_SQUARINGS = 60


class Closure(NamedTuple):
    """The unary chains above each symbol, from `first[bottom]` to `first[bottom + 1]`."""

    first: Ints
    top: Ints
    mass: Floats
    """The total probability of all the chains from this top to the bottom."""


def unary_closure(size: int, parents: Ints, children: Ints, probabilities: Floats) -> Closure:
    """Sum all the chains of these unary rules between each pair of symbols, cycles included.

    If the matrix U holds the rules' probabilities, the sum is I + U + U² + …, and each squaring of
    U doubles the number of terms. Every term is positive, so nothing cancels and zeros stay exact.
    """
    power = sparse.csc_array((probabilities, (parents, children)), shape=(size, size))
    total = sparse.eye_array(size, format="csc")
    for _ in range(_SQUARINGS):
        if not power.count_nonzero():  # A cycle's powers get there by underflowing.
            return Closure(
                total.indptr.astype(np.int64), total.indices.astype(np.int64), total.data
            )
        total, power = total + power @ total, power @ power
    raise ExplorerError("A cycle of unary rules has probability 1 or more, so its sum is infinite.")


def closure_of(states: States) -> Closure:
    size, expansions = states.symbols, states.expansions
    lhs = np.repeat(np.arange(size), np.diff(expansions.first))
    is_unary = expansions.target < size
    is_unary[is_unary] = _can_end(states, lhs[~is_unary])[expansions.target[is_unary]]
    probabilities = states.rule_probability[expansions.weight[is_unary]]
    return unary_closure(size, lhs[is_unary], expansions.target[is_unary], probabilities)


def _can_end(states: States, branching: Ints) -> NDArray[np.bool_]:
    """Mark the symbols from which a chain can stop. A → B → A alone derives nothing."""
    ends: NDArray[np.bool_] = np.diff(states.expansions.first) == 0
    ends[branching] = True
    chains = states.chains
    ends[chains.target[np.repeat(ends, np.diff(chains.first))]] = True
    return ends


class _Pass(NamedTuple):
    states: States
    items: Items
    closure: Closure
    inside: Floats
    """[item]"""
    from_start: Ints
    """[end, symbol] The items that begin at the current start, or −1."""
    cell: Floats
    """[state] The current span's values."""
    below: Floats
    """[symbol] The same, for a symbol at the bottom of a unary chain."""


@kernel
def inside_outside(
    states: States, closure: Closure, items: Items, top: int, weight: float
) -> tuple[Floats, Floats]:
    """Return each item's inside and outside. If `top` is −1, for no parse, every outside is 0."""
    n, symbols = len(items.leaves), states.symbols
    inside, outside = np.zeros(len(items.state)), np.zeros(len(items.state))
    from_start = np.empty((n + 1, symbols), np.int64)
    work = _Pass(
        states, items, closure, inside, from_start, np.zeros(len(states.first)), np.zeros(symbols)
    )
    for start in range(n - 1, -1, -1):
        _index_row(work, start)
        if items.leaves[start] >= 0:
            work.below[items.leaves[start]] = weight
        for end in range(start + 1, n + 1):
            _sum_inside(work, start, end)
    if top >= 0:
        outside[top] = 1
        for start in range(n):
            _index_row(work, start)
            for end in range(n, start, -1):
                _spread_outside(work, outside, start, end)
    return inside, outside


@step
def _sum_inside(work: _Pass, start: int, end: int) -> None:
    states, items, closure, inside, from_start, cell, below = work
    longer, completed = states.longer, states.completed
    for middle in range(start + 1, end):
        stops = longer.first[1:] if middle == start + 1 else states.wide_end
        for right in range(items.low[middle, end], items.high[middle, end]):
            rest = items.state[right]
            for entry in range(longer.first[rest], stops[rest]):
                left = from_start[middle, longer.weight[entry]]
                if left >= 0:
                    cell[longer.target[entry]] += inside[left] * inside[right]

    span = range(items.low[start, end], items.high[start, end])
    for item in span:
        state = items.state[item]
        for entry in range(completed.first[state], completed.first[state + 1]):
            probability = states.rule_probability[completed.weight[entry]]
            below[completed.target[entry]] += probability * cell[state]
    for item in span:
        bottom = items.state[item]
        if bottom < states.symbols:
            for entry in range(closure.first[bottom], closure.first[bottom + 1]):
                cell[closure.top[entry]] += closure.mass[entry] * below[bottom]
            below[bottom] = 0
    for item in span:
        inside[item], cell[items.state[item]] = cell[items.state[item]], 0


@step
def _spread_outside(work: _Pass, outside: Floats, start: int, end: int) -> None:
    """Take the steps of `_sum_inside` backwards."""
    states, items, closure, inside, from_start, cell, below = work
    longer, completed = states.longer, states.completed
    span = range(items.low[start, end], items.high[start, end])
    for item in span:
        cell[items.state[item]] = outside[item]
    for item in span:  # Symbols come first, so `below` is ready when the longer states need it.
        state = items.state[item]
        if state < states.symbols:
            for entry in range(closure.first[state], closure.first[state + 1]):
                below[state] += closure.mass[entry] * cell[closure.top[entry]]
            outside[item] = below[state]
        for entry in range(completed.first[state], completed.first[state + 1]):
            probability = states.rule_probability[completed.weight[entry]]
            outside[item] = cell[state] = cell[state] + probability * below[completed.target[entry]]

    for middle in range(start + 1, end):
        stops = longer.first[1:] if middle == start + 1 else states.wide_end
        for right in range(items.low[middle, end], items.high[middle, end]):
            rest = items.state[right]
            for entry in range(longer.first[rest], stops[rest]):
                left = from_start[middle, longer.weight[entry]]
                if left >= 0:
                    around = cell[longer.target[entry]]
                    outside[left] += around * inside[right]
                    outside[right] += around * inside[left]
    for item in span:
        cell[items.state[item]] = 0
        if items.state[item] < states.symbols:
            below[items.state[item]] = 0


@step
def _index_row(work: _Pass, start: int) -> None:
    items = work.items
    work.from_start[start + 1 :] = -1
    for end in range(start + 1, len(items.leaves) + 1):
        for item in range(items.low[start, end], items.high[start, end]):
            if items.state[item] >= work.states.symbols:
                break
            work.from_start[end, items.state[item]] = item
