"""Earley's algorithm, which finds the hidden derivations of a sentence or of a w-tree.

The compiled charts need every symbol to cover a word. This one takes empty rules as they stand.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.papers.wgrammars.model.forest import Forest, Hyperedge
from explorer.papers.wgrammars.model.grammar import (
    Nonterminal,
    Rule,
    Symbol,
    Terminal,
    Variable,
    WGrammar,
)
from explorer.trees.tree import Node, Tree

MAX_STEPS = 300_000
"""A chart of this many hyperedges takes a few seconds to fill."""


class Leaf(NamedTuple):
    """A symbol to be read, with the item that derives it, if it has one."""

    symbol: Symbol
    tails: tuple[int, ...] = ()


class _Dotted(NamedTuple):
    """A dotted rule: the first `dot` symbols of its body have been found, from `start` on."""

    rule: Rule
    dot: int
    start: int
    tails: tuple[int, ...]
    """The item for those symbols. It is absent while there are none."""


class Chart:
    """An Earley chart, whose items and hyperedges make a `Forest`.

    With `is_flat`, it rewrites only variables below the top, and so builds a single w-rule.
    """

    def __init__(self, grammar: WGrammar, is_flat: bool) -> None:
        self.edges: list[list[Hyperedge]] = []
        self._grammar, self._steps = grammar, 0
        self._rewritten = (Variable,) if is_flat else (Variable, Nonterminal)
        self._openers: dict[tuple[Symbol, Symbol | None], list[Rule]] = {}
        self._waiting: list[dict[Symbol, list[_Dotted]]] = []
        """For each position, this maps a symbol to the dotted rules that need it next."""

    def parse(self, top: Nonterminal, leaves: Sequence[Leaf]) -> int | None:
        """Return the item that derives the leaves from `top`, if any does."""
        self._waiting, self._steps = [], 0
        ahead = [*(leaf.symbol for leaf in leaves), None]
        complete = self._fill([], (), ahead[0], top)
        for (symbol, tails), following in zip(leaves, ahead[1:], strict=True):
            if symbol not in self._waiting[-1]:
                return None
            complete = self._fill(self._waiting[-1][symbol], tails, following)
        return complete.get((top, 0))

    @property
    def leaves_read(self) -> int:
        """Return how many leaves the last parse read before no rule could go on."""
        return len(self._waiting) - 1

    @property
    def expected(self) -> list[Symbol]:
        """Return the leaves that could come next, after a parse that read all of its own."""
        return [symbol for symbol in self._waiting[-1] if not isinstance(symbol, self._rewritten)]

    def _predict(self, symbol: Symbol, ahead: Symbol | None, position: int) -> list[_Dotted]:
        """Return a symbol's rules, except those that begin with a leaf other than the next."""
        if (symbol, ahead) not in self._openers:
            self._openers[symbol, ahead] = [
                rule
                for rule in self._grammar.expansions.get(symbol, ())
                if rule.probability
                and (
                    ahead is None
                    or not rule.body
                    or isinstance(rule.body[0], self._rewritten)
                    or rule.body[0] == ahead
                )
            ]
        return [_Dotted(rule, 0, position, ()) for rule in self._openers[symbol, ahead]]

    def _fill(
        self,
        readers: Sequence[_Dotted],
        leaf_tails: tuple[int, ...],
        ahead: Symbol | None,
        top: Nonterminal | None = None,
    ) -> dict[tuple[Symbol, int], int]:
        """Add the position that `readers` reach over a leaf. Return the items that end there."""
        here = len(self._waiting)
        wanting: dict[Symbol, list[_Dotted]] = defaultdict(list)
        self._waiting.append(wanting)
        complete: dict[tuple[Symbol, int], int] = {}
        prefixes: dict[tuple[int, int, int], int] = {}
        agenda = self._predict(top, ahead, here) if top else []

        def advance(dotted: _Dotted, found: tuple[int, ...]) -> None:
            rule, dot, start, tails = dotted
            if (key := (id(rule), dot + 1, start)) not in prefixes:  # a long body is slow to hash
                prefixes[key] = self._new_item()
                agenda.append(_Dotted(rule, dot + 1, start, (prefixes[key],)))
            self._add(prefixes[key], Hyperedge(None, tails + found))

        for dotted in readers:
            advance(dotted, leaf_tails)
        for dotted in agenda:  # the list grows as it is read
            rule, dot, start, tails = dotted
            if dot < len(rule.body):
                wanting[symbol := rule.body[dot]].append(dotted)
                if isinstance(symbol, self._rewritten):
                    if len(wanting[symbol]) == 1 and symbol != top:
                        agenda += self._predict(symbol, ahead, here)
                    if (symbol, here) in complete:
                        advance(dotted, (complete[symbol, here],))
                continue
            if (rule.lhs, start) not in complete:
                complete[rule.lhs, start] = item = self._new_item()
                if isinstance(rule.lhs, self._rewritten):
                    for parent in self._waiting[start].get(rule.lhs, ()):
                        advance(parent, (item,))
            self._add(complete[rule.lhs, start], Hyperedge(rule, tails))
        return complete

    def _new_item(self) -> int:
        self.edges.append([])
        return len(self.edges) - 1

    def _add(self, item: int, edge: Hyperedge) -> None:
        self.edges[item].append(edge)
        self._steps += 1
        if self._steps > MAX_STEPS:
            raise ExplorerError(
                f"This is too long for a grammar so ambiguous: its chart passes {MAX_STEPS:,} "
                "entries. Try something shorter."
            )


def tree_forest(grammar: WGrammar, tree: Tree) -> Forest:
    """Return the forest of the derivations that Γ maps to a w-tree."""
    chart = Chart(grammar, is_flat=True)
    leaves: list[Leaf] = []  # a stack, with a node's first child on top
    nodes: list[Node] = list(tree.nodes()) if tree.label == grammar.start.name else []
    item = None
    for node in reversed(nodes):
        if isinstance(node, str):
            leaves.append(Leaf(Terminal(node)))
            continue
        item = chart.parse(Nonterminal(node.label), [leaves.pop() for _ in node.children])
        if item is None:
            break
        leaves.append(Leaf(Nonterminal(node.label), (item,)))
    return Forest(chart.edges, item)
