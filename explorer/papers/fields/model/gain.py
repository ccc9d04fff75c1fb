"""A candidate feature's best weight, and its gain (the paper's appendix A)."""

import math
from typing import NamedTuple

import numpy as np

from explorer.papers.fields.model.arrays import Flags, Floats, log, normalised

GREATEST_WEIGHT = 10_000
BOUND = math.log(GREATEST_WEIGHT)
"""Where a log weight stops, on either side of 0, if it has no finite optimum."""
_CLOSE = 1e-10
_MAX_STEPS = 100


class Gains(NamedTuple):
    """An entry for each candidate."""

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
    for _ in range(_MAX_STEPS):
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
