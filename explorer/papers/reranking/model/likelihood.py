"""A conditional field's likelihood, its gradient, and a new feature's gain.

With weights w, a parse y of the sentence x has q(y | x) ∝ exp(w · f(y)), over x's list alone. So
the normaliser is a sum of 50 terms, and nothing need be sampled. Training makes q approach p̃,
which favours the parses with the fewest errors.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import optimize, sparse
from threadpoolctl import threadpool_limits

from explorer.parsing.forest.states import Floats
from explorer.parsing.pcfg.tables import Ints
from explorer.runtime.progress import Progress, quiet

_NEWTON_STEPS = 4
_MAX_STEP = 1.0
"""Newton's plain step overshoots for a rare feature."""
_ITERATIONS = 100
_TOLERANCE = 1e-4
"""Fitting ends at a step that lowers the loss by less than this share."""


@dataclass(frozen=True, eq=False)
class Lists:
    """Which parses belong to which sentence, among those of all sentences in a row."""

    sizes: Ints

    @cached_property
    def firsts(self) -> Ints:
        return np.cumsum(self.sizes) - self.sizes

    def spread(self, values: Floats) -> Floats:
        """Repeat each sentence's value for each of its parses."""
        return np.repeat(values, self.sizes)

    def log_shares(self, scores: Floats) -> Floats:
        """Return ln q(y | x), from each parse's score."""
        scores = scores - self.spread(np.maximum.reduceat(scores, self.firsts))
        return scores - self.spread(np.log(np.add.reduceat(np.exp(scores), self.firsts)))

    def best_parses(self, scores: Floats) -> Ints:
        """Return the first parse with each sentence's top score."""
        tops = np.flatnonzero(scores == self.spread(np.maximum.reduceat(scores, self.firsts)))
        return tops[np.searchsorted(tops, self.firsts)]


@dataclass(frozen=True, eq=False)
class Likelihood:
    lists: Lists
    values: sparse.csr_array
    """[parse, feature]"""
    target: Floats
    """[parse] The distribution to approach, p̃(y | x)."""

    def shares(self, weights: Floats) -> Floats:
        """Return q(y | x) for each parse."""
        return np.exp(self.lists.log_shares(self.values @ weights))

    def loss(self, weights: Floats, variances: Floats) -> tuple[float, Floats]:
        """Return −Σ p̃ ln q + Σ w² / 2σ², and its gradient, q[f] − p̃[f] + w / σ²."""
        logs = self.lists.log_shares(self.values @ weights)
        gradient = (np.exp(logs) - self.target) @ self.values + weights / variances
        return float(weights @ (weights / variances) / 2 - self.target @ logs), gradient

    def fit(self, start: Floats, variances: Floats, progress: Progress = quiet) -> Floats:
        """Minimise the loss by L-BFGS. Scaling each weight by its curvature saves most steps."""
        values = self.values  # whose `power` would first sort it
        squares = sparse.csr_array((values.data**2, values.indices, values.indptr), values.shape)
        scale = (self.shares(start) @ squares / 2 + 1 / variances) ** -0.5
        steps = iter(range(_ITERATIONS + 1))

        def scaled_loss(point: Floats) -> tuple[float, Floats]:
            loss, gradient = self.loss(point * scale, variances)
            return loss, gradient * scale

        with threadpool_limits(1, "blas"):  # NumPy's and SciPy's threads would fight for the cores
            result = optimize.minimize(
                scaled_loss,
                start / scale,
                jac=True,
                method="L-BFGS-B",
                callback=lambda _: progress("Fitting weights", next(steps) / _ITERATIONS),
                options={"maxiter": _ITERATIONS, "ftol": _TOLERANCE},
            )
        weights: Floats = result.x * scale
        return weights


class Gains:
    """What each feature would add to the log posterior, if no other weight moved.

    A feature f with the weight α gains α p̃[f] − Σₓ ln q[exp(α f) | x] − α² / 2σ². Its values are
    small whole numbers, so the parses of a sentence that share a value are summed beforehand.
    """

    def __init__(self, lists: Lists, values: sparse.csr_array, target: Floats) -> None:
        self._observed = target @ values
        columns, sentences = values.tocsc(), len(lists.sizes)
        features = np.repeat(np.arange(values.shape[1]), np.diff(columns.indptr))
        pairs = features * sentences + np.repeat(np.arange(sentences), lists.sizes)[columns.indices]
        is_new = np.diff(pairs, prepend=-1) > 0
        self._feature = features[is_new]
        """This gives the feature of each pair of a feature and a sentence where it varies."""
        self._parses, self._pair_bounds = columns.indices, np.r_[np.flatnonzero(is_new), len(pairs)]
        self._least = int(columns.data.min(initial=0))
        self._levels = (columns.data - self._least).astype(np.int32)

    def under(self, shares: Floats, variance: float) -> tuple[Floats, Floats]:
        """Return each feature's gain and best weight, given the present q(y | x)."""
        entries = shares[self._parses], self._levels.copy(), self._pair_bounds.astype(np.int32)
        masses = sparse.csr_array(entries, (len(self._feature), self._levels.max(initial=0) + 1))
        masses.sum_duplicates()
        value, firsts = masses.indices + float(self._least), masses.indptr[:-1]
        feature, count = np.repeat(self._feature, np.diff(masses.indptr)), len(self._observed)
        untouched = np.maximum(1 - np.add.reduceat(masses.data, firsts), 0)

        weights = np.zeros(count)
        for _ in range(_NEWTON_STEPS):
            tilted = masses.data * np.exp(weights[feature] * value)
            total = untouched + np.add.reduceat(tilted, firsts)
            mean = np.add.reduceat(tilted * value, firsts) / total
            spread = np.add.reduceat(tilted * value**2, firsts) / total - mean**2
            slope = self._observed - np.bincount(self._feature, mean, count) - weights / variance
            curvature = np.bincount(self._feature, spread, count) + 1 / variance
            weights += np.clip(slope / curvature, -_MAX_STEP, _MAX_STEP)
        total = untouched + np.add.reduceat(masses.data * np.exp(weights[feature] * value), firsts)
        gains = weights * self._observed - np.bincount(self._feature, np.log(total), count)
        return gains - weights**2 / (2 * variance), weights
