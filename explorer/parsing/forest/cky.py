"""CKY that keeps everything: each state that fits each span, with its least cost.

`pcfg/chart.py` is several times quicker, because it forgets partial rules. The k best parses and
the posteriors need them. A sentence of n tokens takes O(n³ · states) time at worst.
"""

from typing import NamedTuple

import numpy as np

from explorer.parsing.forest.states import States
from explorer.parsing.pcfg.tables import INFINITY, Ints
from explorer.runtime.compiled import kernel, step


class Items(NamedTuple):
    """An *item* is a state over a span. A span's items are consecutive, in order of state."""

    leaves: Ints
    """[position] The symbol there, or −1 for one that the grammar lacks."""
    low: Ints
    """[start, end] The span's first item."""
    high: Ints
    """[start, end] One past its last."""
    state: Ints
    cost: Ints


class _Cell(NamedTuple):
    """The span being filled."""

    cost: Ints
    """[state]"""
    found: Ints
    """The states with a finite cost, in the order found."""


@kernel
def fill(states: States, leaves: Ints, most_items: int) -> tuple[Items, bool]:
    """Return the items, and whether they are all there: it gives up past `most_items`."""
    n, count = len(leaves), 0
    low, high = np.zeros((n + 1, n + 1), np.int64), np.zeros((n + 1, n + 1), np.int64)
    items = Items(leaves, low, high, np.empty(0, np.int64), np.empty(0, np.int64))
    cell = _Cell(np.full(len(states.first), INFINITY), np.empty(len(states.first), np.int64))
    from_start = np.empty((n + 1, states.symbols), np.int64)  # [end, symbol] costs

    for start in range(n - 1, -1, -1):
        from_start[start + 1 :] = INFINITY
        for end in range(start + 1, n + 1):
            found = 0
            if end == start + 1 and leaves[start] >= 0:
                found = _offer(cell, found, leaves[start], 0)
            for middle in range(start + 1, end):
                found = _join(states, items, from_start[middle], start, middle, end, cell, found)
            found = _complete(states, cell, found)

            if count + found > most_items:
                return items, False
            if count + found > len(items.state):
                items = Items(
                    leaves, low, high, _grown(items.state, found), _grown(items.cost, found)
                )
            low[start, end], high[start, end] = count, count + found
            for state in range(len(cell.cost) if found else 0):  # This beats sorting them.
                if cell.cost[state] == INFINITY:
                    continue
                items.state[count], items.cost[count] = state, cell.cost[state]
                if state < states.symbols:
                    from_start[end, state] = cell.cost[state]
                cell.cost[state] = INFINITY
                count += 1
    return Items(leaves, low, high, items.state[:count], items.cost[:count]), True


@step
def _join(
    states: States,
    items: Items,
    left: Ints,
    start: int,
    middle: int,
    end: int,
    cell: _Cell,
    found: int,
) -> int:
    """Put each symbol over (start, middle) before each state over (middle, end)."""
    longer = states.longer
    stops = longer.first[1:] if middle == start + 1 else states.wide_end
    for right in range(items.low[middle, end], items.high[middle, end]):
        rest = items.state[right]
        for entry in range(longer.first[rest], stops[rest]):
            cost = left[longer.weight[entry]]
            if cost < INFINITY:
                found = _offer(cell, found, longer.target[entry], cost + items.cost[right])
    return found


@step
def _complete(states: States, cell: _Cell, found: int) -> int:
    """Finish the rules whose right-hand sides fit the span, then put unary chains on top."""
    completed, chains = states.completed, states.chains
    for state in cell.found[:found]:
        for entry in range(completed.first[state], completed.first[state + 1]):
            cost = cell.cost[state] + states.rule_cost[completed.weight[entry]]
            found = _offer(cell, found, completed.target[entry], cost)
    for state in cell.found[:found]:
        if state < states.symbols:
            for entry in range(chains.first[state], chains.first[state + 1]):
                cost = cell.cost[state] + chains.weight[entry]
                found = _offer(cell, found, chains.target[entry], cost)
    return found


@step
def _offer(cell: _Cell, found: int, state: int, cost: int) -> int:
    """Keep a cost if it is the state's least so far. Returns the new number of states found."""
    if cell.cost[state] == INFINITY:
        cell.found[found] = state
        found += 1
    cell.cost[state] = min(cell.cost[state], cost)
    return found


@step
def _grown(values: Ints, more: int) -> Ints:
    grown = np.empty(2 * len(values) + more, np.int64)
    for index in range(len(values)):
        grown[index] = values[index]
    return grown


@kernel
def last_steps(
    states: States, items: Items, item: int, start: int, end: int
) -> list[tuple[int, int, int, int]]:
    """Return each step that builds an item, with the least cost of a derivation that ends in it.

    The chart keeps no back-pointers, so the steps are found again. A label's are (cost, rule, body,
    −1), and a longer state's are (cost, middle, first, rest), where the last two are items. Sorting
    them breaks ties as the Viterbi parser does: the earliest rule, then the earliest split.
    """
    state, found = items.state[item], [(0, 0, 0, 0)][:0]
    if state >= states.symbols:
        for middle in range(start + 1, end):
            first = _find(items, states.first[state], start, middle)
            rest = _find(items, states.rest[state], middle, end)
            if first >= 0 and rest >= 0:
                found.append((items.cost[first] + items.cost[rest], middle, first, rest))
    elif end > start + 1 or state != items.leaves[start]:
        expansions = states.expansions
        for entry in range(expansions.first[state], expansions.first[state + 1]):
            body = _find(items, expansions.target[entry], start, end)
            if body >= 0:
                rule = expansions.weight[entry]
                found.append((states.rule_cost[rule] + items.cost[body], rule, body, -1))
    return found


@step
def _find(items: Items, state: int, start: int, end: int) -> int:
    """The item for a state over a span, or −1."""
    low, high = items.low[start, end], items.high[start, end]
    while low < high:
        middle = (low + high) // 2
        if items.state[middle] < state:
            low = middle + 1
        else:
            high = middle
    return int(low) if low < items.high[start, end] and items.state[low] == state else -1
