"""The k best derivations of an item, exactly and in order, by Lawler's (1972) partition.

Sort the ways to build each item. A derivation is then a list of ranks, one for each item that it
uses, in preorder; the best is all zeros. Every other derivation comes from exactly one cheaper
one, by raising its last nonzero rank or by changing a later zero to a one. So a heap of those
changes yields them all in order. Unary cycles need no special care: each turn costs something.

A derivation of m items takes O(m log km) time, once its items' ways are sorted.
"""

import heapq
from typing import TypeAlias

import numpy as np

from explorer.parsing.forest.cky import Items
from explorer.parsing.forest.states import States
from explorer.parsing.pcfg.tables import Ints
from explorer.runtime.compiled import kernel, step

Way: TypeAlias = tuple[int, int, int, int]
"""(cost, rule, body, −1) for a label; (cost, middle, first, rest) for a longer state. The last two
are items. Sorting ways breaks ties as the Viterbi parser does: earliest rule, earliest split."""


@kernel
def derivations(
    states: States, items: Items, top: int, start: int, end: int, k: int
) -> tuple[Ints, Ints]:
    """The rule numbers of the derivations in preorder, and each one's bounds among them."""
    sorted_ways = [(0, 0, 0, 0)]
    known = np.zeros((len(items.state), 2), np.int64)  # [item] Its bounds in `sorted_ways`, or 0s.
    rules, bounds = [0][:0], [0]
    ranks, rank_bounds = [0][:0], [0]
    heap = [(items.cost[top], 0, -1, 0)]  # cost, the derivation to change, where, the new rank
    while heap and len(bounds) <= k:
        cost, source, changed, new_rank = heapq.heappop(heap)
        waiting, position = [(top, start, end)], 0
        while waiting:
            item, left, right = waiting.pop()
            if not known[item, 0]:
                known[item, 0] = len(sorted_ways)
                sorted_ways.extend(ways(states, items, item, left, right))
                known[item, 1] = len(sorted_ways)
            best, last = known[item, 0], known[item, 1] - 1
            if last < best:  # a token
                continue
            rank = new_rank if position == changed else 0
            if position < changed:
                rank = ranks[rank_bounds[source] + position]
            elif best + rank < last:
                dearer = cost + sorted_ways[best + rank + 1][0] - sorted_ways[best + rank][0]
                heapq.heappush(heap, (dearer, len(bounds) - 1, position, rank + 1))
            ranks.append(rank)
            position += 1
            _, choice, first, rest = sorted_ways[best + rank]
            if rest < 0:
                rules.append(choice)
                waiting.append((first, left, right))
            else:
                waiting.append((rest, choice, right))
                waiting.append((first, left, choice))
        bounds.append(len(rules))
        rank_bounds.append(len(ranks))
    return np.array(rules), np.array(bounds)


@kernel
def ways(states: States, items: Items, item: int, start: int, end: int) -> list[Way]:
    """Each last step that builds an item from the best of its parts, cheapest first."""
    state, found = items.state[item], [(0, 0, 0, 0)][:0]
    if state >= states.symbols:
        for middle in range(start + 1, end):
            first = _find(items, states.first[state], start, middle)
            rest = _find(items, states.rest[state], middle, end)
            if first >= 0 and rest >= 0:
                heapq.heappush(found, (items.cost[first] + items.cost[rest], middle, first, rest))
    elif end > start + 1 or state != items.leaves[start]:
        expansions = states.expansions
        for entry in range(expansions.first[state], expansions.first[state + 1]):
            body, rule = (
                _find(items, expansions.target[entry], start, end),
                expansions.weight[entry],
            )
            if body >= 0:
                heapq.heappush(found, (states.rule_cost[rule] + items.cost[body], rule, body, -1))
    return [heapq.heappop(found) for _ in range(len(found))]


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
