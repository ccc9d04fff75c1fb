"""Johnson's two-tree corpus (his section 4), transformed and counted in exact fractions.

One tree attaches a PP to the object NP and has relative frequency f. The other attaches it to the
VP and has 1 − f. The PCFG read off them does not give f back, and how far it is off depends on how
the trees are drawn.
"""

import math
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from explorer.parsing.pcfg.grammar import Rule, rules_of
from explorer.scoring.attachments import VERB_TAGS
from explorer.transforms.spec import pipeline
from explorer.trees.reader import parse_tree
from explorer.trees.tree import Tree

REPRESENTATIONS = {
    "id": "Plain trees",
    "npvp": "Chomsky adjunction",
    "flatten": "Flat NPs",
    "parent": "Parent annotation",
}
"""This maps the spec of each representation to its name."""
STEPS = tuple(Fraction(percent, 100) for percent in range(101))
"""A curve is computed at these values of f."""

_OBJECT, _PP = "(NP (Det the) (N owl))", "(PP (P in) (NP (Det a) (N tree)))"
# The S is there to be the VP's parent, as in Johnson's Figure 7.
_PENN_TREES = f"(S (VP (V saw) (NP {_OBJECT} {_PP})))", f"(S (VP (V saw) {_OBJECT} {_PP}))"

_VERB = "|".join(VERB_TAGS)
NP_ATTACHMENTS = f"VP <1 {_VERB} <2 (NP <1 NP <2 PP=pp !<3 __) !<3 __"
VP_ATTACHMENTS = f"VP <1 {_VERB} <2 NP <3 PP=pp !<4 __"
"""These searches find the two structures in a treebank."""


class Count(NamedTuple):
    """A count in each of the two trees gives the count in the corpus, as a function of f.

    >>> print(Count(3, 2), Count(0, 1), Count(2, 0), Count(2, 2), sep=", ")
    2 + f, 1 − f, 2f, 2
    """

    in_np_attachment: int
    in_vp_attachment: int

    def at(self, f: Fraction) -> Fraction:
        return self.in_np_attachment * f + self.in_vp_attachment * (1 - f)

    def __str__(self) -> str:
        constant, slope = self.in_vp_attachment, self.in_np_attachment - self.in_vp_attachment
        term = "f" if abs(slope) == 1 else f"{abs(slope)}f"
        if constant and slope:
            return f"{constant} {'+' if slope > 0 else '−'} {term}"
        return term if slope else str(constant)


class TwoTrees:
    """This is the two-tree corpus and its PCFG, in the representation that a spec names.

    >>> TwoTrees("id").estimate(Fraction(1, 2))
    Fraction(1, 6)
    """

    def __init__(self, spec: str) -> None:
        penn = [parse_tree(text) for text in _PENN_TREES]
        transform = pipeline(spec).fit(penn)
        self.trees = [vp for s in map(transform.apply, penn) for vp in _below(s)]
        """The NP attachment comes first, and the VP attachment second."""
        first, second = (Counter(rules_of(tree)) for tree in self.trees)
        labels = list(dict.fromkeys(rule.lhs for rule in first + second))
        rules = sorted(first + second, key=lambda rule: labels.index(rule.lhs))
        self.counts = {rule: Count(first[rule], second[rule]) for rule in rules}
        self.totals = {label: Count(_uses(label, first), _uses(label, second)) for label in labels}

    def probability(self, rule: Rule, f: Fraction) -> Fraction:
        """Return a rule's relative frequency, or 0 if its left-hand side never occurs at this f."""
        total = self.totals[rule.lhs].at(f)
        return self.counts[rule].at(f) / total if total else Fraction(0)

    def likelihood(self, tree: Tree, f: Fraction) -> Fraction:
        return math.prod((self.probability(rule, f) for rule in rules_of(tree)), start=Fraction(1))

    def estimate(self, f: Fraction) -> Fraction:
        """Return the NP attachment's share of the probability of the two trees: Johnson's f̂."""
        np, vp = (self.likelihood(tree, f) for tree in self.trees)
        return np / (np + vp)

    def curve(self) -> dict[Fraction, Fraction]:
        """Return the estimate at each step of f, which is one line of Johnson's Figure 4."""
        return {f: self.estimate(f) for f in STEPS}

    def turning_point(self) -> Fraction:
        """Return the first step of f at which the NP attachment is the more probable tree."""
        return next(f for f in STEPS if 2 * self.estimate(f) > 1)


def _below(tree: Tree) -> list[Tree]:
    return [child for child in tree.children if isinstance(child, Tree)]


def _uses(label: str, rules: Counter[Rule]) -> int:
    return sum(times for rule, times in rules.items() if rule.lhs == label)
