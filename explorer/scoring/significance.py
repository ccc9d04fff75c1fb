"""How much of a score, or of a difference between two, is owed to the choice of sentences.

Both methods resample whole sentences, since the brackets of one sentence stand or fall together.
They need only each sentence's counts, so they serve any two models.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from explorer.errors import ExplorerError
from explorer.scoring.brackets import Score

Floats: TypeAlias = NDArray[np.float64]

MEASURES = {"f1": "F1", "precision": "Precision", "recall": "Recall"}
LEVEL = 0.05
"""Below this, a p-value is called significant."""
SHUFFLES = 9_999
RESAMPLES = 2_000
_BATCH = 250
"""Resamples held in memory at once."""
_ROUNDING = 1e-9
"""Differences this close are equal but for the rounding of floats."""


class Interval(NamedTuple):
    """The middle 95% of the bootstrap's resamples."""

    low: float
    high: float


class Difference(NamedTuple):
    points: float
    """The first model's percentage, minus the second's."""
    interval: Interval
    p: float

    def reversed(self) -> "Difference":
        low, high = self.interval
        return Difference(0 - self.points, Interval(0 - high, 0 - low), self.p)

    def summary(self) -> dict[str, float]:
        return {"difference": self.points, **self.interval._asdict(), "p": self.p}


def intervals(scores: Sequence[Score], seed: int = 0) -> dict[str, Interval]:
    """Return how each of `MEASURES` varies when the sentences are drawn again with replacement."""
    return _bootstrap(_counts(scores), _measures, seed)


def differences(
    first: Sequence[Score], second: Sequence[Score], seed: int = 0
) -> dict[str, Difference]:
    """Compare two models on the same sentences, by each of `MEASURES`.

    >>> better, worse = [Score(9, 10, 10)] * 30, [Score(8, 10, 10)] * 30
    >>> differences(better, worse)["f1"]
    Difference(points=10.0, interval=Interval(low=10.0, high=10.0), p=0.0001)
    """
    if len(first) != len(second):
        raise ExplorerError(
            f"A paired test needs the same sentences, but the first model has {len(first):,} "
            f"and the second {len(second):,}."
        )
    counts = np.vstack([_counts(first), _counts(second)])
    points, spread = _gaps(counts.sum(axis=1)), _bootstrap(counts, _gaps, seed)
    return {
        measure: Difference(float(gap), spread[measure], float(p))
        for measure, gap, p in zip(MEASURES, points, _p_values(counts, seed), strict=True)
    }


def _p_values(counts: Floats, seed: int) -> Floats:
    """Run the paired randomization test, which swaps each sentence's parses on the toss of a coin.

    p is the share of shuffles with a gap as wide as the real one, in either direction. The real
    arrangement counts as one of them, so p is never 0. SciPy's `permutation_test` agrees, but it
    rearranges every sentence, where one product of matrices gives all the shuffled totals.
    """
    totals = counts.sum(axis=1, keepdims=True)
    change_if_swapped = np.roll(counts, 3, axis=0) - counts
    observed, random = abs(_gaps(totals)), np.random.default_rng(seed)
    as_wide = np.ones(len(MEASURES))
    for done in range(0, SHUFFLES, _BATCH):
        swaps = random.integers(2, size=(counts.shape[1], min(_BATCH, SHUFFLES - done)), dtype=bool)
        gaps = _gaps(totals + change_if_swapped @ swaps)
        as_wide += (abs(gaps) >= observed - _ROUNDING).sum(axis=1)
    return as_wide / (SHUFFLES + 1)


def _bootstrap(
    counts: Floats, statistic: Callable[[Floats], Floats], seed: int
) -> dict[str, Interval]:
    from scipy.stats import bootstrap  # slow to import

    def of_sentences(chosen: NDArray[np.intp], axis: int) -> Floats:
        return statistic(np.array([row[chosen].sum(axis) for row in counts]))

    sentences = counts.shape[1]
    # SciPy wants two observations, and one sentence twice over has the same scores.
    positions = np.arange(max(sentences, 2)) % sentences
    lows, highs = bootstrap(
        (positions,),
        of_sentences,
        n_resamples=RESAMPLES,
        batch=_BATCH,
        vectorized=True,
        method="percentile",
        rng=seed,
    ).confidence_interval
    return dict(zip(MEASURES, map(Interval, lows.tolist(), highs.tolist()), strict=True))


def _counts(scores: Sequence[Score]) -> Floats:
    """Return three rows (matched, gold and test brackets) with a column for each sentence."""
    if not scores:
        raise ExplorerError("An interval or a test needs at least one sentence.")
    return np.array([(score.matched, score.gold, score.test) for score in scores], float).T.copy()


def _measures(totals: Floats) -> Floats:
    """Return `Score`'s percentages in the order of `MEASURES`, for many totals at once."""
    matched, gold, test = totals
    wholes = np.array([(gold + test) / 2, test, gold])
    return np.where(gold + test > 0, 100 * matched / np.maximum(wholes, 0.5), 100.0)


def _gaps(totals: Floats) -> Floats:
    """Subtract the second model's measures from the first's. Each has three rows of totals."""
    return _measures(totals[:3]) - _measures(totals[3:])
