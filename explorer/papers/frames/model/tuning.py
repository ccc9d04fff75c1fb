"""Models whose back-off constants are tuned on dev rules."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Sequence
from copy import copy
from typing import Self, TypeAlias

import numpy as np

from explorer.papers.frames.model.backoff import Constants
from explorer.papers.frames.model.frame import FlatRule, Floats

Scorer: TypeAlias = Callable[[Constants], Floats]
"""The probabilities of some rules under any constants. Their counts are already looked up."""

_VARIANCE = 10.0
"""Of a weak prior on each constant's log, which keeps it sensible when dev is small."""
_TOLERANCE = 1e-6
_BATCH = 10_000
"""Rules scored at once. Looking up a rule's counts takes some kilobytes."""


class Tunable(ABC):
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
        """The same counts, with the constants that make the dev rules most probable."""
        counts = Counter(dev)
        weights = np.array(list(counts.values()), float)
        return self.with_constants(tune(self.scorer(list(counts)), self.constants, weights))


def tune(score: Scorer, start: Constants, weights: Floats) -> Constants:
    """The constants with the greatest weighted sum of log probabilities, by L-BFGS."""
    from scipy.optimize import minimize

    origin = np.log(start).ravel()

    def loss(logs: Floats) -> float:
        prior = ((logs - origin) ** 2).sum() / (2 * _VARIANCE)
        return float(prior - weights @ floored_logs(score(_constants_at(logs))))

    return _constants_at(minimize(loss, origin, method="L-BFGS-B", options={"ftol": _TOLERANCE}).x)


def floored_logs(probabilities: Floats) -> Floats:
    """Finite even where a very long frame's probability has underflowed."""
    return np.log(np.maximum(probabilities, np.finfo(float).tiny))


def _constants_at(logs: Floats) -> Constants:
    return tuple((gamma, beta) for gamma, beta in np.exp(logs).reshape(-1, 2).tolist())
