"""Field induction: choose the feature that gains most, adjust all the weights, and repeat."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from explorer.papers.fields.model.arrays import Floats, log, normalised
from explorer.papers.fields.model.candidates import Candidates
from explorer.papers.fields.model.corpus import Corpus
from explorer.papers.fields.model.features import Feature
from explorer.papers.fields.model.field import Expectations, Field, Sampled
from explorer.papers.fields.model.gain import GREATEST_WEIGHT, best_weights, is_at_bound
from explorer.papers.fields.model.occurrences import DagTable, Occurrences, TooCommonError
from explorer.papers.fields.model.scaling import Scaled, scale

LEAST_GAIN = 5e-5
_LEAST_GAIN_AT_BOUND = 20 / GREATEST_WEIGHT
"""A weight held at the bound leaves a little undone, which any twin of its feature would gain."""
_FURTHEST_REACH = 5
_ENOUGH_CANDIDATES = 200
_NOISE = 5
"""A useless feature seems to gain χ²/2N on N samples; the luckiest of hundreds, about this / N."""
_RESAMPLINGS = 2
_FEWEST_PROPOSALS = 10


class Candidate(NamedTuple):
    feature: Feature
    log_weight: float
    gain: float
    in_corpus: float
    """Its mean count in the corpus, p̃[f]."""
    in_field: float
    """Its mean count under the old field, q[f]."""
    is_unsure: bool
    """The sample shows too little of what the corpus has, so the gain is no estimate."""

    @property
    def weight(self) -> float:
        return math.exp(self.log_weight)


class Selection(NamedTuple):
    candidates: list[Candidate]
    """The best first."""
    reach: int
    least_gain: float
    """A gain below this is rounding, or the sample's noise."""

    @property
    def can_improve(self) -> bool:
        if not self.candidates or (best := self.candidates[0]).is_unsure:
            return False
        return best.gain >= max(
            self.least_gain, _LEAST_GAIN_AT_BOUND * is_at_bound(best.log_weight)
        )


class Inducer:
    def __init__(
        self, corpus: Corpus, source: Expectations, reach: int = 1, least_count: int = 1
    ) -> None:
        self.corpus, self.source, self._reach = corpus, source, reach
        self.table = DagTable(corpus.dags)
        self._candidates = Candidates(corpus, self.table, least_count)

    def select(self, field: Field) -> Selection:
        """Rank the candidates. If none of them gains, larger ones are tried.

        Relative frequencies already match the mean count of whatever lies inside one rule. From
        there, the paper's candidates may all gain nothing though a larger feature would.
        """
        q, least_gain = self.source.distribution(field), LEAST_GAIN
        if isinstance(self.source, Sampled):
            least_gain = max(_NOISE / self.source.chain(field).effective_size, LEAST_GAIN)
        tried = []
        for reach in range(self._reach, _FURTHEST_REACH + 1):
            features = self._candidates.around(field.features, reach)
            tried.append(Selection(self.weigh(features, q), reach, least_gain))
            if tried[-1].can_improve:
                return tried[-1]
            if len(features) > _ENOUGH_CANDIDATES:
                break
        return tried[0]

    def weigh(self, features: Sequence[Feature], q: Floats) -> list[Candidate]:
        """Each feature's best weight and gain against the old field q. The best come first."""
        found: dict[Feature, Occurrences] = {}
        for feature in features:
            with suppress(TooCommonError):
                found[feature] = self.source.table.occurrences(feature)
        if not found:
            return []
        width = 1 + max(int(counts.max(initial=0)) for _, counts in found.values())
        histograms = np.array([np.bincount(n, q[dags], width) for dags, n in found.values()], float)
        absent = 1 - histograms.sum(axis=1)
        histograms[:, 0] = np.where(absent > 1e-12, absent, 0)
        targets = self._targets(list(found))
        log_weights, gains, is_unsure = best_weights(histograms, targets)
        if isinstance(self.source, Sampled):
            # A large weight on a handful of proposals would leave the chain stuck on them.
            proposed = np.bincount(self.source.proposals.order, minlength=len(q))
            is_unsure |= [proposed[dags].sum() < _FEWEST_PROPOSALS for dags, _ in found.values()]
        columns = log_weights, gains, targets, histograms @ np.arange(width), is_unsure
        ranked = map(Candidate, found, *(column.tolist() for column in columns))
        return sorted(
            ranked, key=lambda c: (c.is_unsure, -round(c.gain, 10), len(c.feature.arcs), c.feature)
        )

    def _targets(self, features: Sequence[Feature]) -> Floats:
        occurrences = map(self.table.occurrences, features)
        return np.array([self.corpus.shares[dags] @ counts for dags, counts in occurrences])

    def adjust(self, field: Field) -> Scaled:
        """The best weights for the field's features, starting from those that it has."""
        counts, targets = self.source.table.counts(field.features), self._targets(field.features)
        log_weights = np.array(field.log_weights)
        if not isinstance(self.source, Sampled):
            return scale(counts, self.source.distribution(Field()), targets, log_weights)
        rounds = 0
        for _ in range(_RESAMPLINGS):
            # Divided by φ, a sample of this field stands for p0, and so serves for nearby fields.
            sample = self.source.distribution(Field(field.features, tuple(log_weights)))
            base, _ = normalised(log(sample) - counts @ log_weights)
            log_weights, more, has_settled = scale(counts, base, targets, log_weights, 1e-3, 150)
            rounds += more
        return Scaled(log_weights, rounds, has_settled)
