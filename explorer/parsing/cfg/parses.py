"""Every parse of one sentence under any grammar: how many, how probable, and the best first.

This is CKY for rules of any length, empty ones too, so that its counts are those of the grammar as
written. Rules that begin alike share *states*, each a prefix of a right-hand side. A first pass
only recognises. All else then visits just the nodes that some whole parse uses.
"""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from explorer.errors import ExplorerError
from explorer.parsing.cfg.closure import empty_probabilities, solve
from explorer.parsing.kbest import Hyperedge, derivations_in_order
from explorer.parsing.parser import Parse, TooLongError, check_length
from explorer.parsing.pcfg.grammar import Grammar, Rule, Symbol, TreeBuilder, terminal_of
from explorer.trees.tree import Sentence, Tree
from explorer.wording import count

if TYPE_CHECKING:
    from explorer.parsing.forest.forest import Forest, ForestParser

MAX_PARSES = 10_000
"""No more parses than this are listed. Any number can be counted."""
MAX_ITEMS = 5_000_000
MAX_EDGES = 20_000_000
"""Counting visits each hyperedge once, at about a million a second."""
MAX_KEPT_EDGES = 2_000_000
MAX_NODES = 100_000
"""One tree may have this many nodes. Only a tower of empty rules comes near it."""
_MAX_COUNT_BITS = 10_000
_QUICKER_IN_KERNELS = 150_000
"""Past this many hyperedges, it pays to load the compiled parser."""
_SCALE = 2**40
"""A cost is −log p in units of 1 / _SCALE. Whole numbers add exactly, so ties stay ties."""

_Node: TypeAlias = tuple[Symbol | int, int, int]
"""A symbol or a state, over a span. Every empty span is (0, 0)."""
_Edge: TypeAlias = tuple[int | None, tuple[_Node, ...]]
"""A hyperedge: the number of the rule that it completes, if any, and the nodes that it joins."""


class _Cell(NamedTuple):
    symbols: dict[Symbol, list[int]]
    """Each symbol has the numbers of the rules that build it here."""
    states: set[int]
    waiting: dict[Symbol, list[int]]
    """Each symbol that may come next has the states that it leads to."""


class ChartParser:
    """A grammar's right-hand sides as a trie, whose root is state 0."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar, self.rules = grammar, list(grammar.counts)
        self.following: list[dict[Symbol, int]] = [{}]
        self.preceding: list[tuple[int, Symbol]] = [(0, "")]
        self.completed: defaultdict[int, list[int]] = defaultdict(list)
        self.final_states: list[int] = []
        for number, rule in enumerate(self.rules):
            state = 0
            for symbol in rule.rhs:
                if symbol not in self.following[state]:
                    self.following[state][symbol] = len(self.following)
                    self.following.append({})
                    self.preceding.append((state, symbol))
                state = self.following[state][symbol]
            self.completed[state].append(number)
            self.final_states.append(state)
        self.empty = _Cell({}, set(), {})
        self._close(self.empty, {0}, [])

    @cached_property
    def costs(self) -> list[int]:
        logs = (math.log(self.grammar.probability(rule)) for rule in self.rules)
        return [max(round(-log * _SCALE), 0) for log in logs]

    @cached_property
    def builder(self) -> TreeBuilder:
        return TreeBuilder(self.grammar, self.rules)

    @cached_property
    def empty_probabilities(self) -> dict[Symbol, Decimal]:
        found = empty_probabilities(self.grammar)
        return {label: Decimal(one.numerator) / one.denominator for label, one in found.items()}

    @cached_property
    def compiled(self) -> ForestParser:
        from explorer.parsing.forest.forest import ForestParser  # Numba is slow to import

        return ForestParser(self.grammar)

    def recognise(self, words: Sequence[Symbol]) -> dict[tuple[int, int], _Cell]:
        chart, items = {(i, i): self.empty for i in range(len(words) + 1)}, 0
        for j, word in enumerate(words, 1):
            for i in reversed(range(j)):
                states: set[int] = set()
                for k in range(i + 1, j):
                    waiting = chart[i, k].waiting
                    for symbol in waiting.keys() & chart[k, j].symbols.keys():
                        states.update(waiting[symbol])
                chart[i, j] = cell = _Cell({}, set(), {})
                self._close(cell, states, [word] if j == i + 1 else [])
                if (items := items + len(cell.states)) > MAX_ITEMS:
                    raise _too_long(len(words), f"{MAX_ITEMS:,} entries")
        return chart

    def _close(self, cell: _Cell, states: Iterable[int], words: Iterable[Symbol]) -> None:
        """Add to a cell all that follows from its entries with no further word."""
        agenda, empty = list(states), self.empty
        for word in words:
            cell.symbols[word] = []
            agenda += empty.waiting.get(word, ())
        while agenda:
            if (state := agenda.pop()) in cell.states:
                continue
            cell.states.add(state)
            for symbol, longer in self.following[state].items():
                cell.waiting.setdefault(symbol, []).append(longer)
                if symbol in empty.symbols:
                    agenda.append(longer)
            for number in self.completed.get(state, ()):
                if (label := self.rules[number].lhs) not in cell.symbols:
                    agenda += empty.waiting.get(label, ())
                cell.symbols.setdefault(label, []).append(number)


def _too_long(length: int, limit: str) -> TooLongError:
    return TooLongError(
        f"A sentence of {length} tokens is too long for this grammar: its chart passes {limit}."
    )


class Parses:
    """The parses of one sentence. Iterating gives them one by one, the most probable first.

    >>> from explorer import read_grammar
    >>> parses = read_grammar("S -> S S | 'a'").parse("a " * 30)
    >>> parses.count  # the 29th Catalan number
    1002242216651368
    """

    def __init__(self, parser: ChartParser, sentence: Sentence) -> None:
        if sentence:
            check_length(sentence)
        self.sentence, self._parser = sentence, parser
        words = list(map(terminal_of, sentence))
        self.unknown = [
            one.name for one in dict.fromkeys(words) if one not in parser.grammar.terminals
        ]
        """No rule has these words, so the sentence has no parse."""
        self._chart = parser.recognise(words)
        self._top = _node(parser.grammar.start, 0, len(words))

    def __bool__(self) -> bool:
        return self._parser.grammar.start in self._chart[0, len(self.sentence)].symbols

    @property
    def size(self) -> int:
        """Return the number of entries in the chart, which is a measure of its memory."""
        return sum(len(cell.states) for cell in self._chart.values())

    def partial_parse(self) -> Tree:
        """Put the fewest phrases that cover the words side by side, under a question mark."""
        covers: list[list[_Node]] = [[]]
        for j in range(1, len(self.sentence) + 1):
            # A cell's last symbol is its highest label, or else the word itself.
            cells = ((i, [*self._chart[i, j].symbols]) for i in range(j))
            options = ([*covers[i], (found[-1], i, j)] for i, found in cells if found)
            covers.append(min(options, key=len))
        parts = (
            next(self.derivations(node))[0].tree
            if isinstance(node[0], str)
            else self.sentence[node[1]]
            for node in covers[-1]
        )
        return Tree("?", tuple(parts))

    @cached_property
    def count(self) -> int | float:
        """Count the parses exactly, without listing them. A cycle makes it `math.inf`."""
        counts: dict[_Node, int] = {}
        for node, edges in self._postorder(self._top):
            total = 0 if edges else 1
            for _, children in edges:
                if not all(child in counts for child in children):
                    return math.inf  # the child is also an ancestor
                total += math.prod(counts[child] for child in children)
            if total.bit_length() > _MAX_COUNT_BITS:
                raise _too_long(len(self.sentence), f"2^{_MAX_COUNT_BITS} parses")
            counts[node] = total
        return counts.get(self._top, 0)

    def summary(self) -> str:
        if self.count == math.inf:
            return "Infinitely many parses, since some rules form a cycle"
        return count(int(self.count), "parse") if self.count else "No parse"

    @cached_property
    def log_probability(self) -> float:
        """Return the natural log of the sentence's probability, the sum over all its parses."""
        if not self:
            return -math.inf
        if self._graph is None:
            return self._forest.log_probability
        parser = self._parser
        # A Decimal does not underflow. Among nodes of one width, the equations are linear.
        inside: dict[_Node, Decimal] = {
            (label, 0, 0): value for label, value in parser.empty_probabilities.items()
        }
        for nodes in self._graph:
            equations: dict[_Node, dict[_Node | None, Decimal]] = {}
            for node in (node for node in nodes if node not in inside):
                terms: dict[_Node | None, Decimal] = defaultdict(Decimal)
                for number, children in nodes[node] or [(None, ())]:
                    value = (
                        Decimal(1)
                        if number is None
                        else parser.grammar.decimal(parser.rules[number])
                    )
                    value *= math.prod(inside.get(child, 1) for child in children)
                    terms[next((one for one in children if one not in inside), None)] += value
                if terms.keys() == {None}:
                    inside[node] = terms[None]
                else:
                    equations[node] = terms
            for terms in equations.values():
                for known in [term for term in terms if term in inside and term is not None]:
                    terms[None] += terms.pop(known) * inside[known]
            inside |= {node: terms[None] for node, terms in solve(equations).items()}
        return float(inside[self._top].ln())

    @property
    def probability(self) -> float:
        return math.exp(self.log_probability)

    def share(self, parse: Parse) -> float:
        """Return the probability of one of the parses, given the sentence."""
        return min(math.exp((parse.log_probability or 0) - self.log_probability), 1)

    def best(self, k: int = 1) -> list[Parse]:
        if not 1 <= k <= MAX_PARSES:
            raise ExplorerError(f"Ask for 1 to {MAX_PARSES:,} parses, not {k:,}.")
        return list(itertools.islice(self, k))

    def __iter__(self) -> Iterator[Parse]:
        return (parse for parse, _ in self.derivations())

    def derivations(self, top: _Node | None = None) -> Iterator[tuple[Parse, list[Rule]]]:
        """Yield each parse with its rules in preorder; or each tree of a label over a span."""
        label, i, j = top = top or self._top
        graph = self._graph if top == self._top else self._by_width(top)
        if graph is None:
            from explorer.parsing.forest.forest import Constituent

            for tree, log_probability, rules in self._forest.derivations(
                Constituent(str(label), i, j)
            ):
                yield Parse(tree, log_probability), rules
        elif graph:
            for numbers in _best_first(graph, top, self._parser.costs):
                parse = self._parser.builder.parse(numbers, self.sentence[i:j])
                yield parse, [self._parser.rules[number] for number in numbers]

    @cached_property
    def _forest(self) -> Forest:
        return self._parser.compiled.parse(self.sentence)

    @cached_property
    def _graph(self) -> list[dict[_Node, list[_Edge]]] | None:
        return self._by_width(self._top)

    def _by_width(self, top: _Node) -> list[dict[_Node, list[_Edge]]] | None:
        """Group the nodes under one by width, since a cycle never leaves its span.

        None leaves a large forest to the kernels, which take any grammar with no empty rule.
        """
        graph, size = {}, 0
        for node, edges in self._postorder(top):
            graph[node], size = edges, size + len(edges)
            if size > _QUICKER_IN_KERNELS and not self._parser.empty.symbols:
                return None
            if size > MAX_KEPT_EDGES:
                raise _too_long(len(self.sentence), f"{MAX_KEPT_EDGES:,} back-pointers")
        groups = itertools.groupby(sorted(graph, key=_width), key=_width)
        return [{node: graph[node] for node in nodes} for _, nodes in groups]

    def _postorder(self, top: _Node) -> Iterator[tuple[_Node, list[_Edge]]]:
        """Yield each node under one with its hyperedges, after its children unless in a cycle."""
        if top[0] not in self._chart[top[1:]].symbols:
            return
        seen, size = set(), 0
        waiting: list[tuple[_Node, list[_Edge] | None]] = [(top, None)]
        while waiting:
            node, edges = waiting.pop()
            if edges is not None:
                yield node, edges
            elif node not in seen:
                seen.add(node)
                waiting.append((node, edges := self._edges(node)))
                waiting += [(one, None) for _, tails in edges for one in tails if one not in seen]
                if (size := size + len(edges)) > MAX_EDGES:
                    raise _too_long(len(self.sentence), f"{MAX_EDGES:,} back-pointers")

    def _edges(self, node: _Node) -> list[_Edge]:
        """Return the ways to build a node. A word and the root state need none."""
        what, i, j = node
        chart, parser = self._chart, self._parser
        if not isinstance(what, int):
            numbers = sorted(chart[i, j].symbols[what])
            return [(number, ((parser.final_states[number], i, j),)) for number in numbers]
        state, symbol = parser.preceding[what]
        if not state:
            return [(None, ((symbol, i, j),))] if what else []
        return [
            (None, (_node(state, i, k), _node(symbol, k, j)))
            for k in range(i, j + 1)
            if state in chart[i, k].states and symbol in chart[k, j].symbols
        ]


def _node(what: Symbol | int, i: int, j: int) -> _Node:
    return (what, i, j) if i < j else (what, 0, 0)


def _width(node: _Node) -> int:
    return node[2] - node[1]


def _best_first(
    graph: Sequence[dict[_Node, list[_Edge]]], top: _Node, rule_costs: Sequence[int]
) -> Iterator[list[int]]:
    """Yield every derivation as rule numbers in preorder, the cheapest first."""
    least: dict[_Node, float] = defaultdict(lambda: math.inf)
    best: dict[_Node, _Edge] = {}

    def cost_of(edge: _Edge) -> float:
        number, children = edge
        return (0 if number is None else rule_costs[number]) + sum(least[one] for one in children)

    edges: dict[_Node, list[_Edge]] = {}
    for nodes in graph:
        edges |= nodes
        has_changed = True
        while has_changed:
            has_changed = False
            for node, own in nodes.items():
                edge = min(own or [(None, ())], key=cost_of)
                if (cost := cost_of(edge)) < least[node]:
                    least[node], best[node], has_changed = cost, edge, True

    def incoming(node: _Node) -> list[Hyperedge[_Node, int]]:
        # Of tied hyperedges the best goes first, since another may go round a cycle.
        own = sorted(edges[node] or [best[node]], key=lambda one: (cost_of(one), one != best[node]))
        return [Hyperedge(cost_of(edge), *edge) for edge in own]

    return (numbers for _, numbers in derivations_in_order(top, incoming, MAX_NODES))
