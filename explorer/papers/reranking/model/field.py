"""A learned field, and how it scores one sentence's parses."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from explorer.papers.reranking.model.counts import Vocabulary, matrix
from explorer.papers.reranking.model.nbest import Candidates
from explorer.papers.reranking.model.templates import Feature
from explorer.parsing.forest.states import Floats

FLOOR = 30.0
"""No model's score counts as more than this many nats below its favourite's, even −∞."""


@dataclass(frozen=True, eq=False)
class Field:
    models: Sequence[str]
    """Whose scores are real-valued features. The first made the list."""
    features: Sequence[Feature]
    weights: Floats
    """The models', then the features'."""
    gains: Floats
    """[feature] In nats over all the training lists, when it was chosen."""
    variance: float
    """Of the prior on a feature's weight."""
    dev_errors: dict[float, int]
    """The winners' wrong and missed brackets on dev, for each variance tried."""
    sentences: int
    """How many lists it learned from."""
    offered: int
    """How many features it chose among."""

    @property
    def size(self) -> int:
        return len(self.features)

    @cached_property
    def _vocabulary(self) -> Vocabulary:
        return Vocabulary(self.features)

    def values(self, candidates: Candidates, scores: Floats) -> sparse.csr_array:
        """[parse, weight] Each less the first parse's. `scores` is [parse, model]."""
        counts = matrix([self._vocabulary.count(candidates)], np.arange(len(self.features)))
        return beside(relative(scores), counts)

    def totals(self, candidates: Candidates, scores: Floats) -> Floats:
        """`values` times `weights`, by a quicker way. The highest total wins."""
        in_parses, features, sizes = self._vocabulary.count(candidates)
        models, own = np.split(self.weights, [len(self.models)])
        sites = np.repeat(np.arange(len(sizes)), sizes)
        by_site = np.bincount(sites, np.append(own, 0)[features], len(sizes))
        totals: Floats = relative(scores) @ models + in_parses @ by_site
        return totals.round(9)  # so that the order of the sums breaks no tie


def relative(scores: Floats) -> Floats:
    """
    >>> relative(np.array([[-7, -np.inf], [-9, -np.inf], [-np.inf, -np.inf]])).tolist()
    [[0.0, 0.0], [-2.0, 0.0], [-30.0, 0.0]]
    """
    is_finite = np.isfinite(scores)
    best = np.where(is_finite, scores, -1e300).max(axis=0)
    floored: Floats = np.where(is_finite, np.maximum(scores - best, -FLOOR), -FLOOR)
    floored -= floored[0].copy()
    return floored


def beside(scores: Floats, counts: sparse.csr_array) -> sparse.csr_array:
    return sparse.hstack([sparse.csr_array(scores), counts], format="csr", dtype=np.float64)
