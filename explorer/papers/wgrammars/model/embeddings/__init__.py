"""Three parsers' models, each written as a W-grammar (the chapter's section 4.2).

Each module has a function `embed`, which writes out the rules that one tree needs.
"""

import math
from typing import NamedTuple, Self

from explorer.papers.wgrammars.model.derivation import Derivation
from explorer.papers.wgrammars.model.earley import tree_forest
from explorer.papers.wgrammars.model.grammar import WGrammar
from explorer.trees.tree import Tree


class Embedded(NamedTuple):
    """One w-tree, with its probability computed twice. The two should be equal."""

    grammar: WGrammar
    """It has at least every rule that any derivation of the w-tree uses."""
    tree: Tree
    log_probability: float
    """The model itself computes this, with no use of the W-grammar."""
    grammar_log_probability: float
    """This is the W-grammar's sum over the w-tree's hidden derivations."""
    derivation: Derivation | None
    """The most probable of those derivations, if there are any."""

    @classmethod
    def parse(cls, grammar: WGrammar, tree: Tree, log_probability: float) -> Self:
        """Find the derivations of a w-tree to which the model gave this log probability."""
        forest = tree_forest(grammar, tree)
        best = next(forest.derivations(), None)
        return cls(grammar, tree, log_probability, forest.log_probability, best)

    @property
    def best_share(self) -> float:
        """Return the share of the w-tree's probability that its best derivation has."""
        best = self.derivation
        return math.exp(best.log_probability - self.grammar_log_probability) if best else 0
