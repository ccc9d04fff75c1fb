"""Field induction (section 5 of the paper).

`Inducer.select` ranks the candidate features by their gain, and `Inducer.adjust` fits all the
weights once one is added. `experiments/induction.py` repeats the two steps.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations_with_replacement, product
from typing import NamedTuple

import numpy as np

from explorer.papers.fields.model.arrays import Floats, log, normalised
from explorer.papers.fields.model.corpus import Corpus
from explorer.papers.fields.model.features import (
    MAX_NODES,
    DagTable,
    Feature,
    Occurrences,
    TooCommonError,
    atom,
    joined,
)
from explorer.papers.fields.model.field import Expectations, Field, Sampled
from explorer.papers.fields.model.weights import (
    MAX_WEIGHT,
    Scaled,
    best_weights,
    is_at_bound,
    scale,
)

_MAX_EXTENDED = 250
MIN_GAIN = 5e-5
_MIN_GAIN_AT_BOUND = 20 / MAX_WEIGHT
"""A weight held at the bound leaves a little undone, which any twin of its feature would gain."""
_MAX_REACH = 5
_ENOUGH_CANDIDATES = 200
_NOISE = 5
"""A useless feature seems to gain χ²/2N on N samples; the luckiest of hundreds, about this / N."""
_RESAMPLINGS = 2
_MIN_PROPOSALS = 10


class Candidates:
    """Lists the features that a field might take next.

    A candidate must occur in at least `least_count` of the corpus's dags, repeats counted.
    """

    def __init__(self, corpus: Corpus, table: DagTable, least_count: int = 1) -> None:
        self._corpus, self._table, self._least_count = corpus, table, least_count
        self._atoms = self._attested(map(atom, table.nodes))
        self._attributes: dict[tuple[str, str], list[str]] = {}
        for upper, name, lower in table.arcs:
            if self._attested([joined(atom(upper), 0, name, atom(lower), 0)]):
                self._attributes.setdefault((upper, lower), []).append(name)
        self._unions: dict[tuple[Feature, Feature], list[Feature]] = {}
        self._extensions: dict[Feature, list[Feature]] = {}

    def around(self, field: Sequence[Feature], reach: int = 1) -> list[Feature]:
        """Return single nodes, and each feature of the field joined to another or to a single node.

        Those are the paper's. Each further unit of `reach` joins one more node to the commonest.
        """
        found = [*self._atoms, *(new for old in field for new in self._extended(old))]
        for pair in combinations_with_replacement(field, 2):
            if pair not in self._unions:
                self._unions[pair] = self._attested(self._joins(*pair))
            found += self._unions[pair]
        known = newest = dict.fromkeys(found)
        for _ in range(reach - 1):
            commonest = sorted(newest, key=self._support, reverse=True)[:_MAX_EXTENDED]
            newest = {
                new: None for old in commonest for new in self._extended(old) if new not in known
            }
            known = known | newest
        return [feature for feature in known if feature not in field]

    def _extended(self, feature: Feature) -> list[Feature]:
        if feature not in self._extensions:
            joins = (new for single in self._atoms for new in self._joins(feature, single))
            self._extensions[feature] = self._attested(joins)
        return self._extensions[feature]

    def _joins(self, one: Feature, other: Feature) -> Iterator[Feature]:
        if len(one.labels) + len(other.labels) > MAX_NODES:
            return
        for upper, lower in (one, other), (other, one):
            taken = {arc[:2] for arc in upper.arcs}
            for (source, above), (target, below) in product(
                enumerate(upper.labels), enumerate(lower.labels)
            ):
                for name in self._attributes.get((above, below), ()):
                    if (source, name) not in taken:
                        yield joined(upper, source, name, lower, target)

    def _attested(self, features: Iterable[Feature]) -> list[Feature]:
        return [new for new in dict.fromkeys(features) if self._support(new) >= self._least_count]

    def _support(self, feature: Feature) -> int:
        try:
            return int(self._corpus.counts[self._table.occurrences(feature).dags].sum())
        except TooCommonError:
            return 0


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
    """They are sorted with the best first."""
    reach: int
    least_gain: float
    """A gain below this is rounding, or the sample's noise."""

    @property
    def can_improve(self) -> bool:
        if not self.candidates or (best := self.candidates[0]).is_unsure:
            return False
        if is_at_bound(best.log_weight) and best.gain < _MIN_GAIN_AT_BOUND:
            return False
        return best.gain >= self.least_gain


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
        q, least_gain = self.source.distribution(field), MIN_GAIN
        if isinstance(self.source, Sampled):
            least_gain = max(_NOISE / self.source.chain(field).effective_size, MIN_GAIN)
        tried = []
        for reach in range(self._reach, _MAX_REACH + 1):
            features = self._candidates.around(field.features, reach)
            tried.append(Selection(self.weigh(features, q), reach, least_gain))
            if tried[-1].can_improve:
                return tried[-1]
            if len(features) > _ENOUGH_CANDIDATES:
                break
        return tried[0]

    def weigh(self, features: Sequence[Feature], q: Floats) -> list[Candidate]:
        """Find each feature's best weight and gain against the old field q, and rank them."""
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
            is_unsure |= [proposed[dags].sum() < _MIN_PROPOSALS for dags, _ in found.values()]
        columns = log_weights, gains, targets, histograms @ np.arange(width), is_unsure
        ranked = map(Candidate, found, *(column.tolist() for column in columns))
        return sorted(
            ranked, key=lambda c: (c.is_unsure, -round(c.gain, 10), len(c.feature.arcs), c.feature)
        )

    def _targets(self, features: Sequence[Feature]) -> Floats:
        occurrences = map(self.table.occurrences, features)
        return np.array([self.corpus.shares[dags] @ counts for dags, counts in occurrences])

    def adjust(self, field: Field) -> Scaled:
        """Find the best weights for the field's features, starting from those that it has."""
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
