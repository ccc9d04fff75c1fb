"""The bootstrap for figures about rules."""

from collections.abc import Sequence

import numpy as np

from explorer.papers.frames.model.flat import Occurrence
from explorer.papers.frames.model.frame import Floats

RESAMPLES = 2_000


def resampled_means(values: Floats, found: Sequence[Occurrence], seed: int = 0) -> Floats:
    """The mean of a value for each clause, when the sentences are drawn again with replacement.

    Whole sentences are drawn, since the clauses of one are not independent.
    """
    _, sentence = np.unique([each.index for each in found], return_inverse=True)
    sums, sizes = np.bincount(sentence, values), np.bincount(sentence)
    random = np.random.default_rng(seed)
    draws = (random.integers(len(sums), size=len(sums)) for _ in range(RESAMPLES))
    return np.array([sums[drawn].sum() / sizes[drawn].sum() for drawn in draws])
