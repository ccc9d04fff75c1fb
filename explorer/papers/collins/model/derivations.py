"""A filled chart's derivations, the best first (Huang and Chiang 2005, algorithm 3)."""

import heapq
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from explorer.papers.collins.model import chart as column
from explorer.papers.collins.model.chart import COMPLETE, NONE, Chart
from explorer.papers.collins.model.rules import LEFT
from explorer.trees.tree import Node, Sentence, Tree

_GOAL = -2


class _Way(NamedTuple):
    """A derivation: an edge, and which derivation of each item under it."""

    cost: float
    parts: tuple[int, ...]
    ranks: tuple[int, ...]


class Analysis(NamedTuple):
    tree: Node
    log_probability: float
    heads: list[tuple[Tree, int]]
    """Each phrase, with the position of its head child."""


class Derivations:
    def __init__(
        self, chart: Chart, roots: dict[int, float], sentence: Sentence, names: Sequence[str]
    ) -> None:
        """`roots` has the log probability of choosing each item as the root."""
        self._chart, self._sentence, self._names = chart, sentence, names
        ways = sorted(
            _Way(-float(chart.scores[item]) - log, (item,), (0,)) for item, log in roots.items()
        )
        self._found: dict[int, list[_Way]] = {_GOAL: ways[:1]}
        self._waiting: dict[int, list[_Way]] = {_GOAL: ways[1:]}
        self._exhausted: set[int] = set() if ways else {_GOAL}

    def __iter__(self) -> Iterator[Analysis]:
        for rank in count():
            self._reach(_GOAL, rank)
            if rank == len(self._found[_GOAL]):
                return
            yield self._analysis(self._found[_GOAL][rank])

    def _ways(self, item: int) -> list[_Way]:
        if item not in self._found:
            self._found[item] = [self._best_by(self._chart.items[item, column.BEST_EDGE])]
        return self._found[item]

    def _best_by(self, edge: int) -> _Way:
        chart = self._chart
        parts = tuple(part for part in chart.edges[edge, :2].tolist() if part != NONE)
        score = chart.weights[edge] + sum(chart.scores[part] for part in parts)
        return _Way(-float(score), parts, (0,) * len(parts))

    def _rivals(self, item: int) -> list[_Way]:
        if item not in self._waiting:
            ways, (edge, best) = [], self._chart.items[item, [column.LAST_EDGE, column.BEST_EDGE]]
            while edge != NONE:
                if edge != best:
                    ways.append(self._best_by(edge))
                edge = self._chart.edges[edge, column.EARLIER_EDGE]
            self._waiting[item] = sorted(ways)
        return self._waiting[item]

    def _is_settled(self, item: int, rank: int) -> bool:
        return rank < len(self._ways(item)) or item in self._exhausted

    def _reach(self, top: int, top_rank: int) -> None:
        """Find an item's next derivation, if it has one."""
        wanted = [(top, top_rank)]
        while wanted:
            item, rank = wanted[-1]
            if self._is_settled(item, rank):
                wanted.pop()
                continue
            cost, parts, ranks = self._ways(item)[-1]
            # The first part moves on only while the second is at its best, so no way comes twice.
            places = [place for place in range(len(parts)) if not any(ranks[place + 1 :])]
            needs = [(parts[place], ranks[place] + 1) for place in places]
            if open_needs := [need for need in needs if not self._is_settled(*need)]:
                wanted += open_needs
                continue
            rivals = self._rivals(item)
            for place, (part, later) in zip(places, needs, strict=True):
                if later < len(ways := self._ways(part)):
                    dearer = cost + ways[later].cost - ways[later - 1].cost
                    moved = (*ranks[:place], later, *ranks[place + 1 :])
                    heapq.heappush(rivals, _Way(dearer, parts, moved))
            if rivals:
                self._found[item].append(heapq.heappop(rivals))
            else:
                self._exhausted.add(item)

    def _analysis(self, top: _Way) -> Analysis:
        order, waiting = [], [(top.parts[0], top.ranks[0])]
        while waiting:
            item, rank = waiting.pop()
            _, parts, ranks = self._ways(item)[rank]
            order.append((item, len(parts)))
            waiting += zip(parts, ranks, strict=True)

        heads = []
        built: list[tuple[list[Node], int]] = []  # rows of children, each with its head's position
        for item, size in reversed(order):
            row = self._chart.items[item].tolist()
            if size == 0:
                built.append(([self._sentence[row[column.HEAD_WORD]]], 0))
            elif size == 2:
                (modifier, _), (children, head) = built.pop(), built.pop()
                is_left = row[column.STAGE] == LEFT
                built.append(
                    (modifier + children, head + 1) if is_left else (children + modifier, head)
                )
            elif row[column.STAGE] == COMPLETE:
                children, head = built.pop()
                heads.append((Tree(self._names[row[column.LABEL]], tuple(children)), head))
                built.append(([heads[-1][0]], 0))
        return Analysis(built[0][0][0], -top.cost, heads)
