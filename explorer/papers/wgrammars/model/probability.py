"""The probabilities of w-rules and w-trees, summed over all their hidden derivations.

A w-tree's labels are the names of nonterminals, and its leaves those of terminals.
"""

import math
from collections.abc import Iterator, Sequence

from explorer.papers.wgrammars.model.derivation import Derivation
from explorer.papers.wgrammars.model.earley import Chart, Leaf, tree_forest
from explorer.papers.wgrammars.model.forest import Forest
from explorer.papers.wgrammars.model.grammar import Nonterminal, Symbol, WGrammar
from explorer.trees.tree import Tree


def rule_probability(grammar: WGrammar, lhs: Nonterminal, body: Sequence[Symbol]) -> float:
    """Of the w-rule lhs ⇒ body, whose body holds nonterminals and terminals."""
    chart = Chart(grammar, is_flat=True)
    item = chart.parse(lhs, list(map(Leaf, body)))
    return math.exp(Forest(chart.ways, item).log_probability)


def tree_log_probability(grammar: WGrammar, tree: Tree) -> float:
    """Minus infinity if the start symbol does not derive the tree."""
    return tree_forest(grammar, tree).log_probability


def tree_probability(grammar: WGrammar, tree: Tree) -> float:
    return math.exp(tree_log_probability(grammar, tree))


def tree_derivations(grammar: WGrammar, tree: Tree) -> Iterator[Derivation]:
    """The most probable first. A cycle of meta-rules makes them endless."""
    return tree_forest(grammar, tree).derivations()


def best_derivation(grammar: WGrammar, tree: Tree) -> Derivation | None:
    """Its `picture()` can be drawn, with the variables marked."""
    return next(tree_derivations(grammar, tree), None)
