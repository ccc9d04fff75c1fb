"""Earley's algorithm, which finds the hidden derivations of a sentence or of a w-tree.

The compiled charts need every symbol to cover a word. This one takes empty rules as they stand.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.models.wgrammars.forest import Forest, Way
from explorer.models.wgrammars.grammar import (
    Nonterminal,
    Rule,
    Symbol,
    Terminal,
    Variable,
    WGrammar,
)
from explorer.trees.tree import Node, Tree

MOST_STEPS = 300_000
"""A few seconds' work."""


class Leaf(NamedTuple):
    """A symbol to be read, with the item that derives it, if it has one."""

    symbol: Symbol
    parts: tuple[int, ...] = ()


class _Dotted(NamedTuple):
    """The first `dot` symbols of a rule's body have been found, from `start` on."""

    rule: Rule
    dot: int
    start: int
    parts: tuple[int, ...]
    """The item for those symbols, unless there are none."""


class Chart:
    """With `is_flat`, it rewrites only variables below the top, and so builds a single w-rule."""

    def __init__(self, grammar: WGrammar, is_flat: bool) -> None:
        self._grammar, self._steps = grammar, 0
        self._rewritten = (Variable,) if is_flat else (Variable, Nonterminal)
        self.ways: list[list[Way]] = []
        self.read = 0
        """How many leaves the last parse could read, before no rule went on."""
        self.expected: list[Symbol] = []
        """The leaves that would have done there."""

    def parse(self, top: Nonterminal, leaves: Sequence[Leaf]) -> int | None:
        """The item that derives the leaves from `top`, if any does."""
        waiting: list[dict[Symbol, list[_Dotted]]] = []
        arriving = [(dotted, ()) for dotted in self._predict(top, 0)]
        complete = self._fill(waiting, arriving, top)
        for self.read, (symbol, parts) in enumerate(leaves):
            if symbol not in waiting[-1]:
                complete = {}
                break
            complete = self._fill(waiting, [(d, parts) for d in waiting[-1][symbol]])
        else:
            self.read = len(leaves)
        self.expected = [s for s in waiting[-1] if not isinstance(s, self._rewritten)]
        return complete.get((top, 0))

    def _predict(self, symbol: Symbol, position: int) -> list[_Dotted]:
        rules = self._grammar.expansions.get(symbol, ())
        return [_Dotted(rule, 0, position, ()) for rule in rules if rule.probability]

    def _fill(
        self,
        waiting: list[dict[Symbol, list[_Dotted]]],
        arriving: Sequence[tuple[_Dotted, tuple[int, ...]]],
        top: Nonterminal | None = None,
    ) -> dict[tuple[Symbol, int], int]:
        """Add one position's rules to `waiting`, and return the symbols that end there."""
        here = len(waiting)
        waiting.append(wanting := defaultdict(list))
        complete: dict[tuple[Symbol, int], int] = {}
        prefixes: dict[tuple[int, int, int], int] = {}
        agenda: list[_Dotted] = []

        def advance(dotted: _Dotted, found: tuple[int, ...]) -> None:
            rule, dot, start, parts = dotted
            if (key := (id(rule), dot + 1, start)) not in prefixes:
                prefixes[key] = self._new_item()
                agenda.append(_Dotted(rule, dot + 1, start, (prefixes[key],)))
            self._add(prefixes[key], Way(None, parts + found))

        for dotted, found in arriving:
            agenda.append(dotted) if top else advance(dotted, found)
        for dotted in agenda:  # the list grows as it is read
            rule, dot, start, parts = dotted
            if dot < len(rule.body):
                wanting[symbol := rule.body[dot]].append(dotted)
                if isinstance(symbol, self._rewritten):
                    if len(wanting[symbol]) == 1 and symbol != top:
                        agenda += self._predict(symbol, here)
                    if (symbol, here) in complete:
                        advance(dotted, (complete[symbol, here],))
                continue
            if (rule.lhs, start) not in complete:
                complete[rule.lhs, start] = item = self._new_item()
                if isinstance(rule.lhs, self._rewritten):
                    for parent in waiting[start].get(rule.lhs, ()):
                        advance(parent, (item,))
            self._add(complete[rule.lhs, start], Way(rule, parts))
        return complete

    def _new_item(self) -> int:
        self.ways.append([])
        return len(self.ways) - 1

    def _add(self, item: int, way: Way) -> None:
        self.ways[item].append(way)
        self._steps += 1
        if self._steps > MOST_STEPS:
            raise ExplorerError(
                f"This is too long for a grammar so ambiguous: its chart passes {MOST_STEPS:,} "
                "entries. Try something shorter."
            )


def tree_forest(grammar: WGrammar, tree: Tree) -> Forest:
    """The derivations that Γ maps to a tree."""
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
    return Forest(chart.ways, item)
