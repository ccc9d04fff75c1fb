"""Stochastic tree-substitution grammars whose fragments are all written out.

The fragments get their probabilities either by counting (DOP1) or by expectation–maximisation.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from explorer.papers.dop.model.fragments import (
    MAX_FRAGMENTS,
    Derivation,
    Occurrence,
    check_size,
    fragment_counts,
    inner_nodes,
    matches,
    occurrences,
)
from explorer.runtime.progress import Progress, quiet, reporting
from explorer.trees.tree import Tree, label_of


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
        """Return the log of the sum over the tree's derivations."""
        found = occurrences(tree, self.depth)
        weights = [log(self.fragments.get(one.fragment, 0)) for one in found]
        return log(self.roots.get(tree.label, 0)) + log_insides(found, weights)[0]

    def probability(self, tree: Tree) -> float:
        return math.exp(self.log_probability(tree))

    def missing_rule(self, tree: Tree) -> Tree | None:
        """Return the first of the tree's rules that is not among the fragments."""
        rules = (found.fragment for found in occurrences(tree, depth=1))
        return next((rule for rule in rules if rule not in self.fragments), None)


def log_insides(found: Sequence[Occurrence], log_weights: Sequence[float]) -> list[float]:
    """For each inner node, return the log of the sum over the derivations of its subtree."""
    inside = [-math.inf] * (found[-1].top + 1)
    for (_, top, sites), weight in zip(reversed(found), reversed(log_weights), strict=True):
        inside[top] = float(np.logaddexp(inside[top], weight + sum(inside[s] for s in sites)))
    return inside


def log(probability: float) -> float:
    return math.log(probability) if probability > 0 else -math.inf


Corpus: TypeAlias = Mapping[Tree, float]
"""How often each tree occurs."""


def count_fragments(corpus: Corpus, depth: int | None = None) -> dict[Tree, float]:
    size = sum(sum(fragment_counts(tree, depth)) for tree in corpus)
    check_size("The corpus has", size, "fragments", MAX_FRAGMENTS)
    return _summed(
        (found.fragment, times)
        for tree, times in corpus.items()
        for found in occurrences(tree, depth)
    )


def dop1(corpus: Corpus, depth: int | None = None) -> Stsg:
    """Divide each fragment's count by that of all the fragments with its label (Bod 1995).

    >>> from explorer import parse_tree
    >>> short, long = parse_tree("(S (A a))"), parse_tree("(S (A a) (A a))")
    >>> round(dop1({short: 1, long: 1}).probability(short), 4)
    0.3333
    """
    return Stsg(_roots(corpus), _relative(count_fragments(corpus, depth)), depth)


class Dop1Index:
    """DOP1 over a treebank of any size, whose fragments are counted only when they are wanted."""

    def __init__(self, trees: Sequence[Tree], depth: int, progress: Progress = quiet) -> None:
        self._depth, self._roots = depth, Counter(tree.label for tree in trees)
        self._totals: Counter[str] = Counter()
        self._nodes: defaultdict[tuple[str, ...], list[Tree]] = defaultdict(list)
        for tree in reporting(trees, "Counting fragments", progress):
            for node, size in zip(inner_nodes(tree), fragment_counts(tree, depth), strict=True):
                self._totals[node.label] += size
                self._nodes[_rule(node)].append(node)

    def excerpt(self, tree: Tree) -> Stsg:
        """Return a grammar of just this tree's fragments, with the whole model's probabilities."""
        fragments = {}
        for fragment in dict.fromkeys(one.fragment for one in occurrences(tree, self._depth)):
            if count := sum(
                matches(fragment, node) for node in self._nodes.get(_rule(fragment), ())
            ):
                fragments[fragment] = count / self._totals[fragment.label]
        share = self._roots[tree.label] / self._roots.total()
        return Stsg({tree.label: share}, fragments, self._depth, is_excerpt=True)


def em_steps(corpus: Corpus, grammar: Stsg) -> Iterator[Stsg]:
    """Yield `grammar`, and then endless re-estimates, none of which lowers the likelihood.

    The trees are seen and their derivations are hidden. So a fragment is counted not wherever it
    occurs, but as often as the last grammar expects a derivation to use it.
    """
    listed = [(occurrences(tree, grammar.depth), times) for tree, times in corpus.items()]
    while True:
        yield grammar
        expected = _summed(
            (fragment, times * uses)
            for found, times in listed
            for fragment, uses in _expected_uses(found, grammar)
        )
        grammar = Stsg(_roots(corpus), _relative(expected), grammar.depth)


def log_likelihood(corpus: Corpus, log_probabilities: Iterable[float]) -> float:
    terms = zip(corpus.values(), log_probabilities, strict=True)
    return math.fsum(times * term for times, term in terms if times)


def _expected_uses(found: Sequence[Occurrence], grammar: Stsg) -> Iterator[tuple[Tree, float]]:
    weights = [log(grammar.fragments.get(one.fragment, 0)) for one in found]
    inside = log_insides(found, weights)
    is_cut = [1.0] + [0.0] * (len(inside) - 1)
    for (fragment, top, sites), weight in zip(found, weights, strict=True):
        if inside[top] > -math.inf:
            uses = is_cut[top] * math.exp(weight + sum(inside[s] for s in sites) - inside[top])
            for site in sites:
                is_cut[site] += uses
            yield fragment, uses


def _rule(node: Tree) -> tuple[str, ...]:
    return node.label, *map(label_of, node.children)


def _summed(terms: Iterable[tuple[Tree, float]]) -> dict[Tree, float]:
    sums: defaultdict[Tree, float] = defaultdict(float)
    for fragment, term in terms:
        sums[fragment] += term
    return dict(sums)


def _label_totals(counts: Mapping[Tree, float]) -> dict[str, float]:
    totals: defaultdict[str, float] = defaultdict(float)
    for tree, count in counts.items():
        totals[tree.label] += count
    return totals


def _relative(counts: Mapping[Tree, float]) -> dict[Tree, float]:
    totals = _label_totals(counts)
    return {one: count / totals[one.label] for one, count in counts.items() if count}


def _roots(corpus: Corpus) -> dict[str, float]:
    size = sum(corpus.values())
    return {label: total / size for label, total in _label_totals(corpus).items() if total}
