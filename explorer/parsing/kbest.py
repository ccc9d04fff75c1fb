"""The derivations of a hypergraph, lazily and best first, by Lawler's (1972) partition.

A chart is a hypergraph: an *item* is built from other items along one of its incoming *hyperedges*.
Sort each item's hyperedges by cost. A derivation is then a list of ranks, one for each item that it
uses, in preorder, and the best derivation is all zeros. Every other derivation comes from exactly
one cheaper one, by raising its last nonzero rank or by changing a later zero to a one. So a heap of
those changes yields them all in order. Cycles need no special care, as each turn costs something.

The kth derivation, if it has m items, takes O(m log km) time once their hyperedges are sorted.
"""

import heapq
import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache
from itertools import count
from typing import Generic, NamedTuple, TypeVar

from explorer.errors import ExplorerError

_Item = TypeVar("_Item", bound=Hashable)
_Rule = TypeVar("_Rule")


class Hyperedge(NamedTuple, Generic[_Item, _Rule]):
    cost: float
    """The cost of the best derivation that ends with this hyperedge, its children included."""
    rule: _Rule | None
    """What a derivation records of this hyperedge. With None, it records nothing."""
    children: tuple[_Item, ...]


def derivations_in_order(
    top: _Item,
    incoming: Callable[[_Item], Sequence[Hyperedge[_Item, _Rule]]],
    max_rules: float = math.inf,
) -> Iterator[tuple[float, list[_Rule]]]:
    """Yield the cost of each derivation of `top` and its rules in preorder, the cheapest first.

    `incoming` returns an item's hyperedges, the cheapest first. It is asked only about the items
    that the search reaches, and once about each. Of tied derivations, the first found comes first.

    >>> graph = {
    ...     "S": [Hyperedge(3, "S → A A", ("A", "A"))],
    ...     "A": [Hyperedge(1, "a", ()), Hyperedge(5, "b", ())],
    ... }
    >>> for cost, rules in derivations_in_order("S", graph.get):
    ...     print(cost, *rules[1:])
    3 a a
    7 b a
    7 a b
    11 b b
    """
    incoming = cache(incoming)
    if not incoming(top):
        return
    # An entry has the extra cost over the best derivation, a tie-break, the ranks of the
    # derivation to change, the position to change, and the new rank at that position.
    heap: list[tuple[float, int, list[int], int, int]] = [(0, 0, [], 0, 0)]
    arrivals = count(1)
    while heap:
        extra, _, source, changed, new_rank = heapq.heappop(heap)
        ranks, rules = [*source[:changed], new_rank], list[_Rule]()
        waiting, position = [top], 0
        while waiting:
            edges = incoming(waiting.pop())
            if position > changed:
                ranks.append(0)
            rank = ranks[position]
            cost, rule, children = edges[rank]
            if position >= changed and rank + 1 < len(edges):
                dearer = extra + edges[rank + 1].cost - cost
                heapq.heappush(heap, (dearer, next(arrivals), ranks, position, rank + 1))
            if rule is not None:
                rules.append(rule)
                if len(rules) > max_rules:
                    raise ExplorerError(
                        f"A derivation has over {max_rules:,} rules, too many to list."
                    )
            waiting += children[::-1]
            position += 1
        yield incoming(top)[0].cost + extra, rules
