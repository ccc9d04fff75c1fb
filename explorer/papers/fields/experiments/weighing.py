"""Rule weights that are moved by hand."""

import numpy as np

from explorer.papers.fields.model.arrays import Floats
from explorer.papers.fields.model.grammar import Grammar


def moved(grammar: Grammar, weights: Floats, rule: int, weight: float) -> Floats:
    """Set one weight. Its label's other rules share the rest in their old proportions."""
    others = [other for other in grammar.expansions[grammar.rules[rule].lhs] if other != rule]
    old = weights[others] if weights[others].any() else np.ones(len(others))
    new = weights.copy()
    new[rule], new[others] = weight, (1 - weight) * old / old.sum()
    return new
