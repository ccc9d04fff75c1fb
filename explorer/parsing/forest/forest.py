"""All the parses of one sentence, packed: Python's side of the kernels in this package."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from explorer.parsing.forest.cky import fill, last_steps
from explorer.parsing.forest.inside_outside import Closure, closure_of, inside_outside
from explorer.parsing.forest.states import SCALE, Floats, pack_states
from explorer.parsing.kbest import Hyperedge, derivations_in_order
from explorer.parsing.parser import chart_too_large, check_length
from explorer.parsing.pcfg.grammar import Grammar, Rule, Symbol, TreeBuilder, terminal_of
from explorer.parsing.pcfg.tables import Ints, number_symbols
from explorer.trees.tree import Sentence, Tree

MAX_ITEMS = 12_000_000
"""Each takes 32 bytes, and as much again while the arrays grow."""

_Placed: TypeAlias = tuple[int, int, int]
"""An item's number, its start and its end."""


class Constituent(NamedTuple):
    symbol: Symbol
    start: int
    end: int


class Derivation(NamedTuple):
    tree: Tree
    log_probability: float
    rules: list[Rule]
    """They are in preorder."""


class BackPointer(NamedTuple):
    """One way to build a constituent: a rule, with the best derivation of each child."""

    rule: Rule
    children: tuple[Constituent, ...]
    log_probability: float


class Entries(NamedTuple):
    """Every constituent that the words allow, as columns, cell by cell. Symbols are numbers."""

    symbol: Ints
    start: Ints
    end: Ints
    log_best: Floats
    log_inside: Floats
    posterior: Floats
    """How often a parse is expected to have it. Only a unary cycle can take that above 1."""


class ForestParser:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.rules = grammar.rules[::-1]  # In the Viterbi parser's order, ties fall alike.
        self.numbers = number_symbols(grammar)
        self.symbols = list(self.numbers)
        self.states = pack_states(grammar, self.rules, self.numbers)
        self.builder = TreeBuilder(grammar, self.rules)

    @cached_property
    def closure(self) -> Closure:
        return closure_of(self.states)

    def compile(self) -> None:
        """Compile the kernels, or load them from the cache, rather than on the first parse."""
        forest = Forest(self, ["word"], [self.grammar.start])
        list(forest.back_pointers(forest.whole))
        forest.entries  # noqa: B018

    def parse(self, sentence: Sentence) -> Forest:
        check_length(sentence)
        return Forest(self, sentence, list(map(terminal_of, sentence)))


class Forest:
    """The filled chart of one sentence, from which any of its parses can be read.

    >>> from explorer import parse_tree
    >>> tree = parse_tree("(S (S (a x)) (S (S (a y)) (S (a z))))")
    >>> forest = ForestParser(Grammar.estimate([tree])).parse(tree.tokens())
    >>> for derivation in forest.derivations():
    ...     print(derivation.tree, round(math.exp(derivation.log_probability), 5))
    (S (S (a x)) (S (S (a y)) (S (a z)))) 0.03456
    (S (S (S (a x)) (S (a y))) (S (a z))) 0.03456
    >>> round(math.exp(forest.log_probability), 5)
    0.06912
    """

    def __init__(self, parser: ForestParser, sentence: Sentence, leaves: Sequence[Symbol]) -> None:
        self.parser, self.sentence = parser, sentence
        self.whole = Constituent(parser.grammar.start, 0, len(leaves))
        numbers = np.array([parser.numbers.get(leaf, -1) for leaf in leaves], np.int64)
        self._items, is_complete = fill(parser.states, numbers, MAX_ITEMS)
        if not is_complete:
            raise chart_too_large(len(leaves), MAX_ITEMS, "entries")

    @property
    def has_parse(self) -> bool:
        return self._item(self.whole) >= 0

    @property
    def size(self) -> int:
        """Count the items, partial rules included."""
        return len(self._items.state)

    def cost(self, constituent: Constituent) -> int | None:
        """Return the cost of its best derivation, in the exact units of `States.rule_cost`."""
        item = self._item(constituent)
        return int(self._items.cost[item]) if item >= 0 else None

    def derivations(self, top: Constituent | None = None) -> Iterator[Derivation]:
        """Yield every derivation, the most probable first. A unary cycle makes them endless."""
        _, start, end = top = top or self.whole
        if (item := self._item(top)) < 0:
            return
        for _, numbers in derivations_in_order((item, start, end), self._incoming):
            tree, log_probability = self.parser.builder.parse(numbers, self.sentence[start:end])
            yield Derivation(tree, log_probability or 0, [self.parser.rules[n] for n in numbers])

    def back_pointers(self, top: Constituent) -> Iterator[BackPointer]:
        """Yield each rule and division of the span that builds `top`, the most probable first."""
        states, items = self.parser.states, self._items
        if (item := self._item(top)) < 0:
            return
        heap: list[tuple[int, int, tuple[Constituent, ...], int, int]] = [
            (cost, rule, (), body, top.start)
            for cost, rule, body, _ in sorted(last_steps(states, items, item, top.start, top.end))
        ]
        while heap:
            cost, rule, children, rest, start = heapq.heappop(heap)
            symbol = self.parser.rules[rule].rhs[len(children)]
            if items.state[rest] < states.symbols:
                children = (*children, Constituent(symbol, start, top.end))
                yield BackPointer(self.parser.rules[rule], children, -cost / SCALE)
                continue
            for least, middle, _, shorter in last_steps(states, items, rest, start, top.end):
                more = (*children, Constituent(symbol, start, middle))
                heapq.heappush(heap, (cost + least - items.cost[rest], rule, more, shorter, middle))

    @cached_property
    def entries(self) -> Entries:
        states, items, top = self.parser.states, self._items, self._item(self.whole)
        log_weight = self._nats_for_each_token()
        inside, outside = inside_outside(
            states, self.parser.closure, items, top, math.exp(log_weight)
        )
        kept = np.flatnonzero(items.state < states.symbols)
        starts, ends = np.nonzero(items.high > items.low)
        in_order = np.argsort(items.low[starts, ends])
        cells = in_order[np.searchsorted(items.high[starts, ends][in_order], kept, side="right")]
        start, end = starts[cells], ends[cells]
        with np.errstate(divide="ignore"):
            log_inside = np.log(inside[kept]) - log_weight * (end - start)
        posterior = inside[kept] * outside[kept] / (inside[top] if top >= 0 else 1)
        log_best = -items.cost[kept] / SCALE
        return Entries(items.state[kept], start, end, log_best, log_inside, posterior)

    @property
    def log_probability(self) -> float:
        """Return the log probability of the sentence, which is the sum over all its parses."""
        symbol, start, end, _, log_inside, _ = self.entries
        top = self.parser.numbers[self.whole.symbol]
        found = log_inside[(symbol == top) & (start == 0) & (end == self.whole.end)]
        return float(found[0]) if len(found) else -math.inf

    def _nats_for_each_token(self) -> float:
        """Estimate a token's cost, from the cheapest item over the widest span that has any."""
        items = self._items
        starts, ends = np.nonzero(items.high > items.low)
        if not len(starts):
            return 0
        widest = np.argmax(ends - starts)
        start, end = starts[widest], ends[widest]
        least = items.cost[items.low[start, end] : items.high[start, end]].min()
        return float(least / SCALE / (end - start))

    def _incoming(self, placed: _Placed) -> list[Hyperedge[_Placed, int]]:
        _, start, end = placed
        steps = sorted(last_steps(self.parser.states, self._items, *placed))
        edges: list[Hyperedge[_Placed, int]] = [
            Hyperedge(cost, choice, ((first, start, end),))
            if rest < 0
            else Hyperedge(cost, None, ((first, start, choice), (rest, choice, end)))
            for cost, choice, first, rest in steps
        ]
        return edges or [Hyperedge(0, None, ())]  # Only a token is built from nothing.

    def _item(self, constituent: Constituent) -> int:
        symbol, start, end = constituent
        items, state = self._items, self.parser.numbers.get(symbol, -1)
        low, high = items.low[start, end], items.high[start, end]
        item = int(low + np.searchsorted(items.state[low:high], state))
        return item if item < high and items.state[item] == state else -1
