"""Stochastic tree-substitution grammars whose fragments are all written out."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from explorer.papers.dop.model.fragments import Derivation, Occurrence, occurrences
from explorer.trees.tree import Tree


@dataclass(frozen=True, eq=False)
class Stsg:
    roots: Mapping[str, float]
    """The chance that a tree's top has each label."""
    fragments: Mapping[Tree, float]
    """The chance that each fills a site of its label."""
    depth: int | None = None
    """No fragment has more levels of rules."""
    is_excerpt: bool = False
    """It has only the fragments of some trees, with the whole grammar's probabilities."""

    def derivation_probability(self, derivation: Derivation) -> float:
        factors = (self.fragments.get(fragment, 0) for fragment in derivation)
        return self.roots.get(derivation[0].label, 0) * math.prod(factors)

    def log_probability(self, tree: Tree) -> float:
        """The sum over the tree's derivations."""
        found = occurrences(tree, self.depth)
        weights = [log(self.fragments.get(one.fragment, 0)) for one in found]
        return log(self.roots.get(tree.label, 0)) + log_insides(found, weights)[0]

    def probability(self, tree: Tree) -> float:
        return math.exp(self.log_probability(tree))

    def missing_rule(self, tree: Tree) -> Tree | None:
        """The first local tree that is no fragment."""
        rules = (found.fragment for found in occurrences(tree, depth=1))
        return next((rule for rule in rules if rule not in self.fragments), None)


def log_insides(found: Sequence[Occurrence], log_weights: Sequence[float]) -> list[float]:
    """For each inner node, the log of the sum over the derivations of its subtree."""
    inside = [-math.inf] * (found[-1].top + 1)
    for (_, top, sites), weight in zip(reversed(found), reversed(log_weights), strict=True):
        inside[top] = float(np.logaddexp(inside[top], weight + sum(inside[s] for s in sites)))
    return inside


def log(probability: float) -> float:
    return math.log(probability) if probability > 0 else -math.inf
