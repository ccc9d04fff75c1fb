"""One-count back-off (Chen and Goodman 1996), which every rival uses.

An *event* is a row of whole numbers. Its last column is what happened; the others are what was
known. A *level* names the columns that it conditions on, and estimates

    p = (count + a · p at the next level) / (total + a),   a = γ · singletons + β

so a context trusts its counts less when many of its outcomes were seen just once.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from explorer.parsing.smoothing import Counts, Floats, Ints, Keys, context_keys, interpolate

Level: TypeAlias = tuple[int, ...]
Constants: TypeAlias = tuple[tuple[float, float], ...]
"""γ and β for each level, the most specific first."""

_RADIX = 2**31


class Evidence(NamedTuple):
    """What training says about some events. Each array is levels × events."""

    count: Floats  # type: ignore[assignment]  # nobody counts in this tuple
    total: Floats
    singletons: Floats

    def smoothed(self, constants: Constants, lowest: Floats | float) -> Floats:
        p = np.zeros(self.count.shape[1]) + lowest
        for level, (gamma, beta) in reversed(list(enumerate(constants))):
            a = gamma * self.singletons[level] + beta
            p = interpolate(self.count[level], self.total[level], a, p)
        return p


class Backoff:
    """The counts of weighted events at each level.

    With `kneser_ney`, a level counts not tokens but the distinct events of the nearest level that
    knows more, since it is consulted mainly about what that level has not seen.
    """

    def __init__(
        self, events: Ints, weights: Floats, levels: Sequence[Level], kneser_ney: bool = False
    ) -> None:
        self._kneser_ney = kneser_ney
        self._levels: dict[Level, Counts] = {}
        for level in levels:
            richer = [other for other in self._levels if set(level) < set(other)]
            if kneser_ney and richer:
                _, numbers = self._find(richer[-1], events)
                distinct = events[np.unique(numbers, return_index=True)[1]]
                self._levels[level] = Counts(_keys(level, distinct), distinct[:, -1])
            else:
                self._levels[level] = Counts(_keys(level, events), events[:, -1], weights)

    def evidence(self, events: Ints, owners: Ints | None = None) -> Evidence:
        """With `owners`, each event is judged as if its owner's events had been seen once less."""
        if self._kneser_ney and owners is not None:
            raise ValueError("Only counts of tokens can leave a token out.")
        rows = [self._look_up(level, events, owners) for level in self._levels]
        return Evidence(*np.stack(rows, axis=1))

    def _find(self, level: Level, events: Ints) -> tuple[Ints, Ints]:
        return self._levels[level].find(_keys(level, events), events[:, -1])

    def _look_up(self, level: Level, events: Ints, owners: Ints | None) -> Floats:
        counts, (contexts, numbers) = self._levels[level], self._find(level, events)
        count, total = counts.count[numbers], counts.total[contexts]
        singletons = counts.singletons[contexts].astype(float)
        if owners is not None:
            repeats = _sums(np.ones(len(events)), owners, numbers)
            gained = ((count - repeats == 1) * 1.0 - (count == 1)) / repeats
            count = count - repeats
            total = total - _sums(np.ones(len(events)), owners, contexts)
            singletons += np.rint(_sums(gained, owners, contexts))
        return np.array([count, total, singletons])


def products(factors: Floats, owners: Ints, size: int) -> Floats:
    """For each of `size` owners, the product of its factors."""
    return np.exp(np.bincount(owners, np.log(factors), size))


def _keys(level: Level, events: Ints) -> Keys:
    return context_keys([events[:, column] for column in level])


def _sums(values: Floats, owners: Ints, numbers: Ints) -> Floats:
    """For each value, the sum of those with the same owner and number."""
    _, groups = np.unique(owners * _RADIX + numbers, return_inverse=True)
    return np.bincount(groups, values).astype(float)[groups]
