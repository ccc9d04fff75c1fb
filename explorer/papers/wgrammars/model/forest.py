"""All the derivations of something, packed. Cycles may make them endless."""

import heapq
import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.papers.wgrammars.model.derivation import Derivation
from explorer.papers.wgrammars.model.equations import least_solution
from explorer.papers.wgrammars.model.grammar import Rule

LARGEST_DERIVATION = 10_000
"""In rules. Twenty empty meta-rules that each double the next would need a million."""


class Way(NamedTuple):
    """One way to build an item from others. Items are numbers."""

    rule: Rule | None
    """None for a step through the body of a rule."""
    parts: tuple[int, ...]

    @property
    def log_weight(self) -> float:
        return math.log(self.rule.probability) if self.rule else 0


class Forest:
    """The items that lead to `top`, which becomes item 0. Each must have a finite derivation."""

    def __init__(self, ways: Sequence[Sequence[Way]], top: int | None) -> None:
        self.chart_size = sum(map(len, ways))
        useful = [] if top is None else [top]
        numbers = dict.fromkeys(useful, 0)
        self._ways: list[list[Way]] = []
        for item in useful:  # the list grows as it is read
            for part in (part for way in ways[item] for part in way.parts):
                if part not in numbers:
                    numbers[part] = len(useful)
                    useful.append(part)
            self._ways.append([Way(rule, tuple(numbers[p] for p in ps)) for rule, ps in ways[item]])

    def __bool__(self) -> bool:
        return bool(self._ways)

    @cached_property
    def log_probability(self) -> float:
        """Of the sum over all the derivations."""
        system = [[(way.log_weight, way.parts) for way in ways] for ways in self._ways]
        return least_solution(system)[0] if self else -math.inf

    def derivations(self) -> Iterator[Derivation]:
        """Every one, the most probable first, by the method of `explorer.parsing.forest.kbest`."""
        if not self:
            return
        ranked = self._ranked
        # A loss against the best, a tie-break, the ranks to keep, how many, and the rank after.
        heap: list[tuple[float, int, list[int], int, int]] = [(0, 0, [], 0, 0)]
        pushed = 0
        while heap:
            loss, _, source, changed, new_rank = heapq.heappop(heap)
            ranks, rules, waiting = [*source[:changed], new_rank], [], [0]
            position = 0
            while waiting:
                ways = ranked[waiting.pop()]
                if position == len(ranks):
                    ranks.append(0)
                rank = ranks[position]
                cost, (rule, parts) = ways[rank]
                if position >= changed and rank + 1 < len(ways):
                    dearer, pushed = loss + ways[rank + 1][0] - cost, pushed + 1
                    heapq.heappush(heap, (dearer, pushed, ranks, position, rank + 1))
                if rule:
                    rules.append(rule)
                if len(rules) > LARGEST_DERIVATION:
                    raise ExplorerError(
                        f"A derivation takes over {LARGEST_DERIVATION:,} rules, too many to list."
                    )
                waiting += parts[::-1]
                position += 1
            yield Derivation(tuple(rules))

    @cached_property
    def _ranked(self) -> list[list[tuple[float, Way]]]:
        """Each item's ways with their least costs, cheapest first, by Knuth's (1977) algorithm."""
        flat = [(item, way) for item, ways in enumerate(self._ways) for way in ways]
        missing = [len(way.parts) for _, way in flat]
        users: list[list[int]] = [[] for _ in self._ways]
        for number, (_, way) in enumerate(flat):
            for part in way.parts:
                users[part].append(number)
        ranked: list[list[tuple[float, Way]]] = [[] for _ in self._ways]
        heap = sorted((-way.log_weight, n) for n, (_, way) in enumerate(flat) if not way.parts)
        while heap:
            cost, number = heapq.heappop(heap)
            item, way = flat[number]
            ranked[item].append((cost, way))
            for user in users[item] if len(ranked[item]) == 1 else ():
                missing[user] -= 1
                if not missing[user]:
                    ready = flat[user][1]
                    cost = sum(ranked[part][0][0] for part in ready.parts) - ready.log_weight
                    heapq.heappush(heap, (cost, user))
        return ranked
