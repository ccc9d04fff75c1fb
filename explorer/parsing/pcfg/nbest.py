"""An n-best list, straight from the Viterbi chart.

The search is that of `parsing/kbest.py`: a derivation is a list of ranks, and a heap holds the
changes to those found so far. But this chart has forgotten its partial rules. They are matched
again, for only the few hundred phrases that the search visits, at less cost than the chart's own.

The search is repeated here as a kernel because a reranker trains on thousands of lists. With the
`best` pipeline, 50 parses of each of 100 WSJ sentences take 2.2 seconds, against 5.0 for the forest
and the shared search, which moreover holds Python's lock and so gains little from threads.
"""

import heapq
from typing import NamedTuple, TypeAlias

import numpy as np

from explorer.parsing.pcfg.chart import Vectors
from explorer.parsing.pcfg.tables import INFINITY, Ints, Trie
from explorer.runtime.compiled import kernel, step

_Hyperedge: TypeAlias = tuple[int, int, int, int]
"""(cost, rule, row, 0) builds a phrase from a row's symbols. (cost, middle, row, symbol) builds a
row from its first symbol and a shorter row. Sorting breaks ties as the Viterbi parser does."""


class Rules(NamedTuple):
    trie: Trie
    """It comes from `pack_backwards`."""
    roots: Ints
    """[phrase] Its node in the trie."""
    start: int
    rule_mask: int
    keys: Ints
    """[phrase] A random number for the brackets that it stands for; 0 if it stands for none."""


@kernel
def n_best(
    rules: Rules, chart: Vectors, tags: Ints, span_keys: Ints, k: int, most: int
) -> tuple[Ints, Ints]:
    """Find the k best derivations whose brackets differ, among the `most` best derivations.

    Returns (rule, start, end) for each node in preorder, flat, and the derivations' bounds in it.
    Brackets are compared by a 64-bit sum of products of keys.
    """
    n, phrases, none = len(tags), len(rules.roots), [0][:0]
    rows = none.copy()
    edges, known = [(0, 0, 0, 0)], {-1: 0}  # Each item's edges are sorted, and end in INFINITY.
    nodes, bounds, seen = none.copy(), [0], none.copy()
    ranks, rank_bounds = none.copy(), [0]
    # An entry has the extra cost, the derivation to change, the position, and the new rank.
    heap = [(0, 0, -1, 0)]
    while heap and len(seen) < k and len(rank_bounds) <= most:
        cost, source, changed, new_rank = heapq.heappop(heap)
        waiting, position, brackets = [(rules.start, 0, n)], 0, 0
        while waiting:
            item, start, end = waiting.pop()  # An item is a phrase, or `phrases` + a row.
            key = (item * (n + 1) + start) * (n + 1) + end
            if key not in known:
                known[key] = len(edges)
                found = [(INFINITY, 0, 0, 0)]
                if item < phrases:
                    _match_rules(rules, chart, tags, item, start, end, rows, found)
                else:
                    _split_row(chart, phrases, tags, rows, item - phrases, start, end, found)
                while found:
                    edges.append(heapq.heappop(found))
            rank = new_rank if position == changed else 0
            if position < changed:
                rank = ranks[rank_bounds[source] + position]
            edge = known[key] + rank
            if position >= changed and edges[edge + 1][0] < INFINITY:
                dearer = cost + edges[edge + 1][0] - edges[edge][0]
                heapq.heappush(heap, (dearer, len(rank_bounds) - 1, position, rank + 1))
            ranks.append(rank)
            position += 1
            _, choice, row, symbol = edges[edge]
            if item < phrases:
                nodes.append(choice)
                nodes.append(start)
                nodes.append(end)
                brackets += rules.keys[item] * span_keys[start, end]
                waiting.append((phrases + row, start, end))
                continue
            if choice < end:
                waiting.append((phrases + row, choice, end))
            if symbol < phrases:
                waiting.append((symbol, start, choice))
        rank_bounds.append(len(ranks))
        if brackets not in seen:
            seen.append(brackets)
            bounds.append(len(nodes))
        while len(nodes) > bounds[-1]:
            nodes.pop()
    return np.array(nodes), np.array(bounds)


@step
def _match_rules(
    rules: Rules,
    chart: Vectors,
    tags: Ints,
    phrase: int,
    start: int,
    end: int,
    rows: list[int],
    found: list[_Hyperedge],
) -> None:
    """Match a phrase's rules leftwards from `end`. Those that reach `start` build it.

    Each suffix of a rule that fits adds a *row*: its first symbol, the row for the rest, and its
    least cost from each position to `end`, the last position first.
    """
    trie, root, phrases = rules.trie, rules.roots[phrase], len(rules.roots)
    path = np.empty(end - start + 3, np.int64)  # [depth] The row.
    costs = np.empty(end + 1, np.int64)
    node = root
    while node < trie.skip[root]:
        depth, symbol = trie.depth[node], trie.symbol[node]
        for left in range(start, end + 1):
            costs[left] = INFINITY
        fits = node == root
        if fits:
            costs[end] = 0
        for right in range(start + 1, start if node == root else end + 1):
            rest = rows[path[depth - 1] + 2 + end - right]
            if rest == INFINITY:
                continue
            last = start + 1 if trie.skip[node] == node + 1 else right  # A leaf begins its rule.
            for left in range(start if symbol < phrases else right - 1, last):
                cost = _cost(chart, phrases, tags, symbol, left, right) + rest
                if cost < costs[left]:
                    costs[left], fits = cost, True
        if not fits:
            node = trie.skip[node]
            continue
        path[depth] = len(rows)
        rows.append(symbol)
        rows.append(path[depth - 1])
        for left in range(end, start - 1, -1):
            rows.append(costs[left])
        ending = trie.ends.first[node]
        if costs[start] < INFINITY and ending < trie.ends.first[node + 1]:
            cost = costs[start] + (trie.ends.weight[ending] & ~rules.rule_mask)
            heapq.heappush(found, (cost, trie.ends.target[ending], path[depth], 0))
        node += 1


@step
def _split_row(
    chart: Vectors,
    phrases: int,
    tags: Ints,
    rows: list[int],
    row: int,
    start: int,
    end: int,
    found: list[_Hyperedge],
) -> None:
    symbol, rest = rows[row], rows[row + 1]
    for middle in range(start + 1, end + 1):
        cost = _cost(chart, phrases, tags, symbol, start, middle) + rows[rest + 2 + end - middle]
        if cost < INFINITY:
            heapq.heappush(found, (cost, middle, rest, symbol))


@step
def _cost(chart: Vectors, phrases: int, tags: Ints, symbol: int, start: int, end: int) -> int:
    if symbol >= phrases:
        return 0 if end == start + 1 and tags[start] == symbol else INFINITY
    row = start * phrases + symbol
    cost: int = chart.cost[row, end] if chart.first[row] <= end else INFINITY
    return cost
