"""One-count back-off (Chen and Goodman 1996), which every rival uses.

An *event* is a row of whole numbers. Its last column is what happened; the others are what was
known. A *level* names the columns that it conditions on, and estimates

    p = (count + a · p at the next level) / (total + a),   a = γ · singletons + β

so a context trusts its counts less when many of its outcomes were seen just once.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from explorer.papers.frames.model.frame import Floats

Ints: TypeAlias = NDArray[np.int64]
Level: TypeAlias = tuple[int, ...]
Constants: TypeAlias = tuple[tuple[float, float], ...]
"""γ and β for each level, the most specific first."""

UNSEEN = -1
"""Stands in a column for a value that training never had."""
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
            p = (self.count[level] + a * p) / (self.total[level] + a)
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
        self._tables: list[_Table] = []
        for level in levels:
            richer = [table for table in self._tables if set(level) < set(table.columns)]
            if kneser_ney and richer:
                distinct = richer[-1].distinct
                self._tables.append(_Table(distinct, np.ones(len(distinct)), level))
            else:
                self._tables.append(_Table(events, weights, level))

    def evidence(self, events: Ints, owners: Ints | None = None) -> Evidence:
        """With `owners`, each event is judged as if its owner's events had been seen once less."""
        if self._kneser_ney and owners is not None:
            raise ValueError("Only counts of tokens can leave a token out.")
        rows = [table.look_up(events, owners) for table in self._tables]
        return Evidence(*np.stack(rows, axis=1))


def products(factors: Floats, owners: Ints, size: int) -> Floats:
    """For each of `size` owners, the product of its factors."""
    return np.exp(np.bincount(owners, np.log(factors), size))


class _Table:
    """One level, as a trie: each column extends the number of the row so far to a new number.

    Every array of counts ends with a zero, which is what `UNSEEN` finds.
    """

    def __init__(self, events: Ints, weights: Floats, level: Level) -> None:
        self.columns = (*level, -1)
        self._keys: list[Ints] = []
        contexts = pairs = np.zeros(len(events), np.int64)
        for column in self.columns:
            contexts = pairs
            keys, pairs = np.unique(contexts * _RADIX + events[:, column], return_inverse=True)
            self._keys.append(np.append(keys, np.iinfo(np.int64).max))
        self.distinct = events[np.unique(pairs, return_index=True)[1]]
        self._count = np.append(np.bincount(pairs, weights), 0)
        self._total = np.append(np.bincount(contexts, weights), 0)
        self._singletons = np.append(np.bincount(contexts, self._count[pairs] == 1), 0)

    def look_up(self, events: Ints, owners: Ints | None) -> Floats:
        contexts = pairs = np.full(len(events), 0 if len(self._count) > 1 else UNSEEN)
        for column, keys in zip(self.columns, self._keys, strict=True):
            contexts = pairs
            wanted = contexts * _RADIX + events[:, column]
            found = np.searchsorted(keys, wanted)
            pairs = np.where(keys[found] == wanted, found, UNSEEN)
        count, total = self._count[pairs], self._total[contexts]
        singletons = self._singletons[contexts]
        if owners is not None:
            repeats = _sums(np.ones(len(events)), owners, pairs)
            gained = ((count - repeats == 1) * 1.0 - (count == 1)) / repeats
            count = count - repeats
            total = total - _sums(np.ones(len(events)), owners, contexts)
            singletons = singletons + np.rint(_sums(gained, owners, contexts))
        return np.array([count, total, singletons], float)


def _sums(values: Floats, owners: Ints, numbers: Ints) -> Floats:
    """For each value, the sum of those with the same owner and number."""
    _, groups = np.unique(owners * _RADIX + numbers, return_inverse=True)
    return np.bincount(groups, values).astype(float)[groups]
