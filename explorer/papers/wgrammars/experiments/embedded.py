"""One training tree, as a parser's model sees it when written as a W-grammar."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from explorer.papers.wgrammars.model.derivation import Derivation
from explorer.papers.wgrammars.model.earley import tree_forest
from explorer.papers.wgrammars.model.forest import Forest
from explorer.papers.wgrammars.model.grammar import WGrammar
from explorer.trees.tree import Tree


@dataclass(frozen=True)
class Embedded:
    grammar: WGrammar
    """An excerpt: every rule that any derivation of the w-tree uses."""
    tree: Tree
    """The w-tree."""
    log_probability: float
    """From the model itself, with no use of the W-grammar."""

    @cached_property
    def _forest(self) -> Forest:
        return tree_forest(self.grammar, self.tree)

    @property
    def grammar_log_probability(self) -> float:
        """From the W-grammar, summed over the w-tree's hidden derivations."""
        return self._forest.log_probability

    @property
    def agrees(self) -> bool:
        return math.isclose(self.log_probability, self.grammar_log_probability, abs_tol=1e-8)

    @cached_property
    def derivation(self) -> Derivation | None:
        """The most probable hidden one."""
        return next(self._forest.derivations(), None)

    @property
    def best_share(self) -> float:
        """Of the w-tree's probability, in that derivation."""
        best = self.derivation
        return math.exp(best.log_probability - self.grammar_log_probability) if best else 0

    def solved(self) -> Self:
        """With its chart filled now, so that a job does that work and not the page."""
        _ = self.best_share
        return self
