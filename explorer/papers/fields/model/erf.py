"""Weights on rules, and the distribution that they define (sections 2 and 3 of the paper).

The paper's ERF method gives each rule its relative frequency in the corpus as its weight.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from explorer.papers.fields.model.arrays import Floats, log
from explorer.papers.fields.model.corpus import Corpus
from explorer.papers.fields.model.derivation import Rules
from explorer.papers.fields.model.grammar import Grammar


class Fit(NamedTuple):
    """How well a model, q(x) = weight(x) / Z, fits the corpus's dags."""

    shares: Floats
    """The corpus's own distribution, p̃."""
    log_weights: Floats
    log_z: float
    error: float | None = None
    """The standard error of ln Z, and so of the divergence. None if they are exact."""

    @property
    def probabilities(self) -> Floats:
        return np.exp(self.log_weights - self.log_z)

    @property
    def terms(self) -> Floats:
        """Return each dag's term of the Kullback-Leibler divergence, p̃(x) · ln(p̃(x) / q(x))."""
        return self.shares * (np.log(self.shares) - self.log_weights + self.log_z)

    @property
    def divergence(self) -> float:
        return max(float(self.terms.sum()), 0.0)

    @property
    def unseen(self) -> float:
        """Return the probability left for dags outside the corpus."""
        return max(1 - float(self.probabilities.sum()), 0.0)


def rule_counts(corpus: Corpus) -> Floats:
    """Count the corpus's uses of each rule. A dag's derivations share its count equally."""
    counts = [0.0] * len(corpus.grammar.rules)
    for count, derivations in zip(corpus.counts.tolist(), corpus.derivations, strict=True):
        for rules in derivations:
            for rule in rules:
                counts[rule] += count / len(derivations)
    return np.array(counts)


def relative_weights(grammar: Grammar, amounts: Floats) -> Floats:
    """Scale each label's rules to sum to 1. If they all have 0, they get equal weights."""
    weights = np.empty(len(amounts))
    for rules in grammar.expansions.values():
        total = amounts[rules].sum()
        weights[rules] = amounts[rules] / total if total else 1 / len(rules)
    return weights


def log_dag_weights(derivations: Iterable[Sequence[Rules]], weights: Floats) -> Floats:
    """Return each dag's log weight: its rules' weights multiplied, summed over its derivations."""
    logs = log(weights).tolist()
    products = ([math.fsum(logs[rule] for rule in rules) for rules in dag] for dag in derivations)
    return np.array([dag[0] if len(dag) == 1 else np.logaddexp.reduce(dag) for dag in products])
