"""One-count back-off (Chen and Goodman 1996), and the tuning of its constants on dev.

An *event* is a row of whole numbers. Its last column is what happened; the others are what was
known. A *level* names the columns that it conditions on, and estimates

    p = (count + a · p at the next level) / (total + a),   a = γ · singletons + β

so a context trusts its counts less when many of its outcomes were seen just once.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from typing import NamedTuple, Self, TypeAlias

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.frames.model.frame import HEAD, FlatRule
from explorer.parsing.smoothing import UNSEEN, Counts, Floats, Ints, Keys, context_keys, interpolate

Level: TypeAlias = tuple[int, ...]
Constants: TypeAlias = tuple[tuple[float, float], ...]
"""γ and β for each level, the most specific first."""

_RADIX = 2**31
END = 0
"""What ends a side: the head on the left, and the end of the frame on the right."""
Scorer: TypeAlias = Callable[[Constants], Floats]
"""A scorer gives some rules' probabilities under any constants, from counts already looked up."""

_VARIANCE = 10.0
"""A weak prior with this variance keeps each constant's log sensible when dev is small."""
_TOLERANCE = 1e-6
_BATCH = 10_000
"""This many rules are scored at once, since looking up one rule's counts takes some kilobytes."""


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
                _, numbers = self._levels[richer[-1]].find(_keys(richer[-1], events), events[:, -1])
                distinct = events[np.unique(numbers, return_index=True)[1]]
                self._levels[level] = Counts(_keys(level, distinct), distinct[:, -1])
            else:
                self._levels[level] = Counts(_keys(level, events), events[:, -1], weights)

    def evidence(self, events: Ints, owners: Ints | None = None) -> Evidence:
        """Look up the events' counts. With `owners`, each owner's own events are left out once."""
        if self._kneser_ney and owners is not None:
            raise ValueError("Only counts of tokens can leave a token out.")
        rows = [self._look_up(level, events, owners) for level in self._levels]
        return Evidence(*np.stack(rows, axis=1))

    def _look_up(self, level: Level, events: Ints, owners: Ints | None) -> Floats:
        counts = self._levels[level]
        contexts, numbers = counts.find(_keys(level, events), events[:, -1])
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
    """Return the product of the factors that belong to each of `size` owners."""
    return np.exp(np.bincount(owners, np.log(factors), size))


def _keys(level: Level, events: Ints) -> Keys:
    return context_keys([events[:, column] for column in level])


def _sums(values: Floats, owners: Ints, numbers: Ints) -> Floats:
    """Return, for each value, the sum of the values with the same owner and number."""
    _, groups = np.unique(owners * _RADIX + numbers, return_inverse=True)
    return np.bincount(groups, values).astype(float)[groups]


class Codes:
    """This numbers labels and head words, so that many rules can be scored at once."""

    def __init__(self, labels: Iterable[str], heads: Iterable[str]) -> None:
        self.symbols = (HEAD, *sorted(set(labels) - {HEAD}))
        """What each code stands for. `END` is the head's."""
        self.start = len(self.symbols)
        """This code pads a history that is too short."""
        self._symbols = {symbol: code for code, symbol in enumerate(self.symbols)}
        self._heads = {head: code for code, head in enumerate(dict.fromkeys(heads))}

    def of_heads(self, heads: Iterable[str]) -> Ints:
        return np.array([self._heads.get(head, UNSEEN) for head in heads], np.int64)

    def of_labels(self, labels: Iterable[str]) -> Ints:
        try:
            return np.fromiter(map(self._symbols.__getitem__, labels), np.int64)
        except KeyError as error:
            raise ExplorerError(f"No training frame has the label “{error.args[0]}”.") from None


class Tunable(ABC):
    """A model of frames whose back-off constants can be tuned on dev rules."""

    constants: Constants

    @abstractmethod
    def scorer(self, rules: Sequence[FlatRule]) -> Scorer: ...

    def probabilities(self, rules: Sequence[FlatRule]) -> Floats:
        batches = [rules[at : at + _BATCH] for at in range(0, len(rules), _BATCH)] or [rules]
        return np.concatenate([self.scorer(batch)(self.constants) for batch in batches])

    def with_constants(self, constants: Constants) -> Self:
        model = copy(self)
        model.constants = constants
        return model

    def tuned(self, dev: Sequence[FlatRule]) -> Self:
        """Return this model with the constants that make the dev rules most probable."""
        counts = Counter(dev)
        weights = np.array(list(counts.values()), float)
        return self.with_constants(tune(self.scorer(list(counts)), self.constants, weights))


def tune(score: Scorer, start: Constants, weights: Floats) -> Constants:
    """Find the constants with the greatest weighted sum of log probabilities, by L-BFGS."""
    from scipy.optimize import minimize

    origin = np.log(start).ravel()

    def loss(logs: Floats) -> float:
        prior = ((logs - origin) ** 2).sum() / (2 * _VARIANCE)
        return float(prior - weights @ floored_logs(score(_constants_at(logs))))

    return _constants_at(minimize(loss, origin, method="L-BFGS-B", options={"ftol": _TOLERANCE}).x)


def floored_logs(probabilities: Floats) -> Floats:
    """Take logs that stay finite even where a very long frame's probability has underflowed."""
    return np.log(np.maximum(probabilities, np.finfo(float).tiny))


def _constants_at(logs: Floats) -> Constants:
    return tuple((gamma, beta) for gamma, beta in np.exp(logs).reshape(-1, 2).tolist())
