"""Hidden derivations, which are the trees of the underlying PCFG: Γ, and random sampling."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from random import Random
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.papers.wgrammars.model.grammar import Rule, Symbol, Terminal, Variable, WGrammar
from explorer.papers.wgrammars.model.names import EMPTY
from explorer.trees.tree import Node, Tree

MAX_RULES = 1000
"""A random draw is stopped after so many rules. It might grow for ever and write no word."""


class Picture(NamedTuple):
    """A tree that can be drawn: variables begin with $, and a childless node stands over ε."""

    tree: Tree
    variables: frozenset[int]
    """The positions of the variables in `Tree.nodes`."""


@dataclass(frozen=True)
class Derivation:
    rules: tuple[Rule, ...]
    """The meta-rules and pseudo-rules that it uses, in preorder."""

    @property
    def log_probability(self) -> float:
        return math.fsum(math.log(rule.probability) for rule in self.rules)

    @property
    def probability(self) -> float:
        return math.exp(self.log_probability)

    @property
    def meta_rules(self) -> list[Rule]:
        """Return the rule of each variable node, in the order in which they are spliced out."""
        return [rule for rule in self.rules if isinstance(rule.lhs, Variable)]

    @property
    def tree(self) -> Tree:
        """Apply Γ: return the w-tree that is left when each variable gives way to its children."""
        return self._build(len(self.rules), ())

    @property
    def visible(self) -> Tree:
        """Return the w-tree as it can be drawn, with ε under each childless node."""
        return self.picture(len(self.rules)).tree

    def picture(self, spliced: int = 0) -> Picture:
        """Return the derivation with its first `spliced` variables, in preorder, spliced out."""
        return _with_variables(self._build(spliced, (EMPTY,)))

    def outline(self) -> Picture:
        """Return the derivation without the branches that derive no word. It is far narrower."""
        return _with_variables(self._build(0, None))

    def _build(self, spliced: int, nothing: tuple[str, ...] | None) -> Tree:
        """Build the tree, with `nothing` under each childless node.

        If that is None, every childless node but the root is dropped.
        """
        rules = iter(self.rules)
        top: list[Node] = []
        # A node's label, its children so far, and the symbols to come. A spliced one has no label,
        # and shares its parent's children.
        unfinished: list[tuple[str | None, list[Node], Iterator[Symbol]]]
        unfinished = [(None, top, iter([self.rules[0].lhs]))]
        while unfinished:
            label, children, symbols = unfinished[-1]
            symbol = next(symbols, None)
            if symbol is None:
                unfinished.pop()
                if label is not None and (children or nothing is not None or len(unfinished) == 1):
                    unfinished[-1][1].append(Tree(label, tuple(children) or nothing or ()))
            elif isinstance(symbol, Terminal):
                children.append(symbol.name)
            elif isinstance(symbol, Variable) and spliced:
                spliced -= 1
                unfinished.append((None, children, iter(next(rules).body)))
            else:
                name = _Hidden(f"${symbol.name}") if isinstance(symbol, Variable) else symbol.name
                unfinished.append((name, [], iter(next(rules).body)))
        assert isinstance(top[0], Tree)
        return top[0]


def _with_variables(tree: Tree) -> Picture:
    is_variable = (isinstance(n, Tree) and isinstance(n.label, _Hidden) for n in tree.nodes())
    return Picture(tree, frozenset(index for index, it_is in enumerate(is_variable) if it_is))


class _Hidden(str):
    """A variable's label. A leading $ cannot tell it apart, since $ is a treebank tag too."""


def samples(grammar: WGrammar, seed: int = 0) -> Iterator[Derivation | None]:
    """Yield random derivations without end, and None for each that passes `MAX_RULES`."""
    if grammar.is_excerpt:
        raise ExplorerError("This grammar is an excerpt, with rules missing, so it cannot sample.")
    random = Random(seed)
    running_sums = {
        lhs: list(accumulate(rule.probability for rule in rules))
        for lhs, rules in grammar.expansions.items()
    }
    while True:
        rules: list[Rule] = []
        waiting: list[Symbol] = [grammar.start]
        # Each symbol that waits will need a rule at least.
        while waiting and len(rules) + len(waiting) <= MAX_RULES:
            symbol = waiting.pop()
            rules += random.choices(grammar.expansions[symbol], cum_weights=running_sums[symbol])
            waiting += [s for s in reversed(rules[-1].body) if not isinstance(s, Terminal)]
        yield None if waiting else Derivation(tuple(rules))
