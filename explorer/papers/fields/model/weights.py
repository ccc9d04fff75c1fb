"""The weights of a field's features (the paper's appendices).

`best_weights` finds a candidate's weight and gain while the others stay fixed (appendix A).
`scale` then adjusts them all, by improved iterative scaling (appendix B).
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from explorer.papers.fields.model.arrays import Flags, Floats, Integers, log, normalised

MAX_WEIGHT = 10_000
BOUND = math.log(MAX_WEIGHT)
"""A log weight with no finite optimum stops this far from 0, on either side."""
_CLOSE = 1e-10
_MAX_NEWTON_STEPS = 100
_MAX_SCALING_STEPS = 50


class Gains(NamedTuple):
    """Each array has an entry for each candidate."""

    log_weights: Floats
    gains: Floats
    is_beyond: Flags
    """The corpus's mean lies outside all the counts seen, so the gain only reflects the bound."""


def best_weights(histograms: Floats, targets: Floats) -> Gains:
    """Solve q_α[f] = p̃[f] for every candidate f at once.

    `histograms[f, u]` is the old field's probability that f occurs u times, and `targets[f]` is
    p̃[f]. Newton's step overshoots for a rare feature, so one that leaves the interval known to
    hold α gives way to bisection.
    """
    counts, logs = np.arange(histograms.shape[1]), log(histograms)
    least = np.where(histograms > 0, counts, np.inf).min(axis=1)
    greatest = np.where(histograms > 0, counts, -1).max(axis=1)
    at_top, at_bottom = targets >= greatest - _CLOSE, targets <= least + _CLOSE
    # At one extreme no finite α exists. At both, the feature is constant and any α will do.
    alpha = BOUND * (at_top.astype(float) - at_bottom)
    is_open = ~(at_top | at_bottom)
    low, high = np.full(len(targets), -BOUND), np.full(len(targets), BOUND)
    for _ in range(_MAX_NEWTON_STEPS):
        shares, _ = normalised(logs + np.outer(alpha, counts))
        mean = shares @ counts  # s1 / s0
        variance = shares @ counts**2 - mean**2  # (s0 s2 − s1²) / s0²
        is_open &= (abs(targets - mean) > _CLOSE * variance) & (high - low > _CLOSE)
        if not is_open.any():
            break
        low, high = np.where(mean < targets, alpha, low), np.where(mean > targets, alpha, high)
        newton = alpha + (targets - mean) / np.maximum(variance, 1e-100)
        stepped = np.where((low < newton) & (newton < high), newton, (low + high) / 2)
        alpha = np.where(is_open, stepped, alpha)
    gains = alpha * targets - normalised(logs + np.outer(alpha, counts))[1]
    is_beyond = (targets > greatest + _CLOSE) | (targets < least - _CLOSE)
    return Gains(alpha, np.maximum(gains, 0), is_beyond)


def is_at_bound(log_weight: float) -> bool:
    return abs(log_weight) > BOUND - 1e-6


class Scaled(NamedTuple):
    log_weights: Floats
    rounds: int
    has_settled: bool


def scale(
    counts: Integers,
    base: Floats,
    targets: Floats,
    log_weights: Floats,
    tolerance: float = 1e-6,
    max_rounds: int = 2000,
) -> Scaled:
    """Run iterative scaling until no log weight moves by more than the tolerance."""
    for done, new in enumerate(rounds(counts, base, targets, log_weights), 1):
        has_settled = bool(abs(new - log_weights).max() <= tolerance)
        log_weights = new
        if has_settled or done == max_rounds:
            break
    return Scaled(log_weights, done, has_settled)


def rounds(
    counts: Integers, base: Floats, targets: Floats, log_weights: Floats
) -> Iterator[Floats]:
    """Yield the log weights after each round, without end. No round raises the divergence.

    `counts[x, i]` is how often feature i occurs in dag x, and `targets[i]` is p̃[fᵢ]. The field is
    q(x) ∝ base[x] · exp(counts[x] · log_weights).
    """
    # Dags with equal counts need not be told apart.
    rows, row_of = np.unique(counts[base > 0], axis=0, return_inverse=True)
    log_base = log(np.bincount(row_of, base[base > 0]).astype(float))
    table = rows.astype(float)
    totals = np.unique(table.sum(axis=1))  # the values m of f#
    has_total = (table.sum(axis=1)[:, None] == totals).astype(float)
    while True:
        q, _ = normalised(log_base + table @ log_weights)
        by_total = (table.T * q) @ has_total  # the paper's C[i, m] / N
        # A feature that no dag has gives no equation to solve, and keeps its weight.
        occurs = by_total.any(axis=1)
        deltas = np.zeros(len(targets))
        if occurs.any():
            deltas[occurs] = _increments(log(by_total[occurs]), totals, targets[occurs])
        log_weights = np.clip(log_weights + deltas, -BOUND, BOUND)
        yield log_weights


def _increments(log_by_total: Floats, totals: Floats, targets: Floats) -> Floats:
    """Solve Σₘ C[i, m] · exp(δᵢ m) = p̃[fᵢ] for each δᵢ.

    Newton's method runs on the logarithm of each side. That is convex with a slope of at least 1,
    so it converges from anywhere.
    """
    deltas, log_targets = np.zeros(len(targets)), np.log(np.maximum(targets, 1e-300))
    for _ in range(_MAX_SCALING_STEPS):
        shares, log_sums = normalised(log_by_total + deltas[:, None] * totals)
        step = (log_targets - log_sums) / (shares @ totals)
        deltas += step
        if abs(step).max() < 1e-5:  # the error that remains is about the step's square
            break
    return deltas
