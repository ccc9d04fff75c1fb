"""Improved iterative scaling: the best weights for given features (the paper's appendix B)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from explorer.papers.fields.model.arrays import Floats, Integers, log, normalised
from explorer.papers.fields.model.gain import BOUND

_MAX_NEWTON_STEPS = 50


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
    most_rounds: int = 2000,
) -> Scaled:
    """Run `rounds` until no log weight moves by more than the tolerance."""
    for done, new in enumerate(rounds(counts, base, targets, log_weights), 1):
        has_settled = bool(abs(new - log_weights).max() <= tolerance)
        log_weights = new
        if has_settled or done == most_rounds:
            break
    return Scaled(log_weights, done, has_settled)


def rounds(
    counts: Integers, base: Floats, targets: Floats, log_weights: Floats
) -> Iterator[Floats]:
    """The log weights after each round, without end. No round raises the divergence.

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
    for _ in range(_MAX_NEWTON_STEPS):
        shares, log_sums = normalised(log_by_total + deltas[:, None] * totals)
        step = (log_targets - log_sums) / (shares @ totals)
        deltas += step
        if abs(step).max() < 1e-5:  # the error that remains is about the step's square
            break
    return deltas
