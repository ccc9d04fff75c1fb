"""How uncertain a grammar is, and how far apart two distributions are, in bits."""

import math
from collections.abc import Iterable, Mapping
from typing import TypeVar

from explorer.parsing.pcfg.grammar import Grammar

_Outcome = TypeVar("_Outcome")


def entropy(probabilities: Iterable[float]) -> float:
    """Return the expected surprise of an outcome, in bits.

    >>> entropy([0.5, 0.25, 0.25])
    1.5
    """
    return math.fsum(p * math.log2(1 / p) for p in probabilities if p)


def label_entropy(grammar: Grammar, label: str) -> float:
    """Return the entropy of the choice among a label's rules."""
    return entropy(map(grammar.probability, grammar.expansions[label]))


def tree_entropy(grammar: Grammar, trees: int) -> float:
    """Return the entropy of the choice of a whole tree. `trees` is the number of training trees.

    Each label adds its entropy as often as a tree is expected to have it. In general that takes a
    linear system; under relative frequencies it is just the label's mean count in training.
    """
    bits = (grammar.totals[label] * label_entropy(grammar, label) for label in grammar.expansions)
    return math.fsum(bits) / trees


def divergence(first: Mapping[_Outcome, float], second: Mapping[_Outcome, float]) -> float:
    """Return the Jensen–Shannon divergence: 0 for equal distributions, 1 for disjoint ones.

    Unlike Kullback–Leibler, it stays finite when only one side has seen an outcome.
    """
    mixture = ((first.get(x, 0) + second.get(x, 0)) / 2 for x in {*first, *second})
    return max(0.0, entropy(mixture) - (entropy(first.values()) + entropy(second.values())) / 2)
