"""A packed forest of hidden derivations. Cycles may make their number infinite."""

import heapq
import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from explorer.papers.wgrammars.model.derivation import Derivation
from explorer.papers.wgrammars.model.equations import least_solution
from explorer.papers.wgrammars.model.grammar import Rule
from explorer.parsing import kbest

MAX_DERIVATION_RULES = 10_000
"""Twenty empty meta-rules that each double the next would make a derivation of a million."""


class Hyperedge(NamedTuple):
    """One way to build an item from others, its tails. Items are numbers."""

    rule: Rule | None
    """This is None for a step through the body of a rule."""
    tails: tuple[int, ...]

    @property
    def log_weight(self) -> float:
        return math.log(self.rule.probability) if self.rule else 0


class Forest:
    """The items that lead to `top`, which becomes item 0. Each must have a finite derivation."""

    def __init__(self, edges: Sequence[Sequence[Hyperedge]], top: int | None) -> None:
        self.chart_size = sum(map(len, edges))
        useful = [] if top is None else [top]
        numbers = dict.fromkeys(useful, 0)
        self._edges: list[list[Hyperedge]] = []
        for item in useful:  # the list grows as it is read
            for tail in (tail for edge in edges[item] for tail in edge.tails):
                if tail not in numbers:
                    numbers[tail] = len(useful)
                    useful.append(tail)
            self._edges.append(
                [Hyperedge(rule, tuple(numbers[t] for t in tails)) for rule, tails in edges[item]]
            )

    def __bool__(self) -> bool:
        return bool(self._edges)

    @cached_property
    def log_probability(self) -> float:
        """Return the log of the sum over all the derivations."""
        system = [[(edge.log_weight, edge.tails) for edge in edges] for edges in self._edges]
        return least_solution(system)[0] if self else -math.inf

    def derivations(self) -> Iterator[Derivation]:
        """Yield every derivation, the most probable first."""
        if self:
            incoming = self._ranked.__getitem__
            for _, rules in kbest.derivations_in_order(0, incoming, MAX_DERIVATION_RULES):
                yield Derivation(tuple(rules))

    @cached_property
    def _ranked(self) -> list[list[kbest.Hyperedge[int, Rule]]]:
        """Rank each item's hyperedges by their least cost, with Knuth's (1977) algorithm."""
        flat = [(item, edge) for item, edges in enumerate(self._edges) for edge in edges]
        missing = [len(edge.tails) for _, edge in flat]
        users: list[list[int]] = [[] for _ in self._edges]
        for number, (_, edge) in enumerate(flat):
            for tail in edge.tails:
                users[tail].append(number)
        ranked: list[list[kbest.Hyperedge[int, Rule]]] = [[] for _ in self._edges]
        heap = sorted((-edge.log_weight, n) for n, (_, edge) in enumerate(flat) if not edge.tails)
        while heap:
            cost, number = heapq.heappop(heap)
            item, edge = flat[number]
            ranked[item].append(kbest.Hyperedge(cost, *edge))
            for user in users[item] if len(ranked[item]) == 1 else ():
                missing[user] -= 1
                if not missing[user]:
                    ready = flat[user][1]
                    cost = sum(ranked[tail][0].cost for tail in ready.tails) - ready.log_weight
                    heapq.heappush(heap, (cost, user))
        return ranked
