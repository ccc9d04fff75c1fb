"""A conditional random field over n-best lists: how it scores parses, and how it is induced.

Induction chooses features by their gain, fits all the weights, and repeats. Abney adds one feature
in a round. With some 50,000 candidates, a round here adds thousands.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from explorer.papers.reranking.model.counts import Counts, Vocabulary, common_features, matrix
from explorer.papers.reranking.model.features import Feature
from explorer.papers.reranking.model.likelihood import Gains, Likelihood, Lists
from explorer.papers.reranking.model.nbest import Candidates
from explorer.parsing.forest.states import Floats
from explorer.parsing.pcfg.tables import Ints
from explorer.runtime.progress import Progress, part, quiet

FLOOR = 30.0
"""No model's score counts as more than this many nats below its best, even −∞."""
MIN_LISTS = 5
"""A feature is a candidate if it tells parses apart in this many lists."""
VARIANCES = 0.01, 0.03, 0.1, 0.3
USUAL_VARIANCE = 0.1
"""The prior has this variance while features are chosen, and at the end if there is no dev set."""
_MODEL_VARIANCE = 1.0
_ROUNDS = 0.2, 1.0
"""Each round brings the field to this share of the most features allowed."""


@dataclass(frozen=True, eq=False)
class Field:
    models: Sequence[str]
    """The models whose scores are real-valued features. The first made the list."""
    features: Sequence[Feature]
    weights: Floats
    """The models' weights come first, and then the features'."""
    gains: Floats
    """[feature] Its gain when it was chosen, in nats over all the training lists."""
    variance: float
    """The variance of the Gaussian prior on a feature's weight."""
    dev_errors: dict[float, int]
    """The chosen parses' wrong and missed brackets on dev, for each variance tried."""
    sentences: int
    """How many lists it learned from."""
    considered: int
    """How many features it chose among."""

    @property
    def size(self) -> int:
        return len(self.features)

    @cached_property
    def _vocabulary(self) -> Vocabulary:
        return Vocabulary(self.features)

    def values(self, candidates: Candidates, scores: Floats) -> sparse.csr_array:
        """Return [parse, weight], less the first parse's values. `scores` is [parse, model]."""
        counts = matrix([self._vocabulary.count(candidates)], np.arange(len(self.features)))
        return beside(relative(scores), counts)

    def totals(self, candidates: Candidates, scores: Floats) -> Floats:
        """Return `values` times `weights`, by a quicker way. The highest total wins."""
        in_parses, features, sizes = self._vocabulary.count(candidates)
        models, own = np.split(self.weights, [len(self.models)])
        sites = np.repeat(np.arange(len(sizes)), sizes)
        by_site = np.bincount(sites, np.append(own, 0)[features], len(sizes))
        totals: Floats = relative(scores) @ models + in_parses @ by_site
        return totals.round(9)  # so that the order of the sums breaks no tie


def relative(scores: Floats) -> Floats:
    """Floor each model's scores, and subtract its score of the first parse.

    >>> relative(np.array([[-7, -np.inf], [-9, -np.inf], [-np.inf, -np.inf]])).tolist()
    [[0.0, 0.0], [-2.0, 0.0], [-30.0, 0.0]]
    """
    is_finite = np.isfinite(scores)
    best = np.where(is_finite, scores, -1e300).max(axis=0)
    floored: Floats = np.where(is_finite, np.maximum(scores - best, -FLOOR), -FLOOR)
    floored -= floored[0].copy()
    return floored


def beside(scores: Floats, counts: sparse.csr_array) -> sparse.csr_array:
    return sparse.hstack([sparse.csr_array(scores), counts], format="csr", dtype=np.float64)


class Example(NamedTuple):
    counts: Counts
    scores: Floats
    """[parse, model]"""
    errors: Ints
    """[parse] Its number of missed and wrong brackets."""


class _Data:
    def __init__(self, examples: Sequence[Example], columns: Ints) -> None:
        self.lists = Lists(np.array([len(one.errors) for one in examples]))
        self.scores = np.concatenate([relative(one.scores) for one in examples])
        self.errors = np.concatenate([one.errors for one in examples])
        self.counts = matrix([one.counts for one in examples], columns)

    def values(self, chosen: Ints) -> sparse.csr_array:
        return beside(self.scores, self.counts[:, chosen])


def induce(
    training: Sequence[Example],
    dev: Sequence[Example],
    vocabulary: Vocabulary,
    models: Sequence[str],
    max_features: int,
    progress: Progress = quiet,
) -> Field:
    """Choose and weigh features. With nothing to learn from, trust the first model alone."""
    weights = np.eye(len(models))[0]
    if not training:
        return Field(models, [], weights, np.empty(0), USUAL_VARIANCE, {}, 0, 0)
    progress("Counting features", 0)
    considered = common_features([one.counts for one in training], MIN_LISTS)
    data = _Data(training, considered)
    # Each error divides a parse's target share by e. That teaches more than the best parse alone.
    target = np.exp(data.lists.log_shares(-1.0 * data.errors))

    def variances(variance: float) -> Floats:
        return np.repeat([_MODEL_VARIANCE, variance], [len(models), len(chosen)])

    chosen, gains = np.empty(0, np.int64), np.empty(0)
    likelihood = Likelihood(data.lists, data.values(chosen), target)
    weights = likelihood.fit(weights, variances(USUAL_VARIANCE))
    progress("Measuring gains", 0.1)
    choosing, tuning = part(progress, 0.2, 0.7), part(progress, 0.7, 1)
    candidates = Gains(data.lists, data.counts, target)
    for done, share in enumerate(_ROUNDS):
        stage = part(choosing, done / len(_ROUNDS), (done + 1) / len(_ROUNDS))
        stage("Measuring gains", 0)
        gain, _ = candidates.under(likelihood.shares(weights), USUAL_VARIANCE)
        gain[chosen] = 0
        new = np.argsort(-gain, kind="stable")[: round(share * max_features) - len(chosen)]
        new = new[gain[new] > 1e-9]
        chosen, gains = np.r_[chosen, new], np.r_[gains, gain[new]]
        likelihood = Likelihood(data.lists, data.values(chosen), target)
        start = np.r_[weights, np.zeros(len(new))]
        weights = likelihood.fit(start, variances(USUAL_VARIANCE), part(stage, 0.4, 1))

    variance, dev_errors = USUAL_VARIANCE, {}
    if dev:
        held_out, fits = _Data(dev, considered), {}
        values = held_out.values(chosen)
        for done, tried in enumerate(VARIANCES):
            stage = part(tuning, done / len(VARIANCES), (done + 1) / len(VARIANCES))
            fits[tried] = likelihood.fit(weights, variances(tried), stage)
            best_parses = held_out.lists.best_parses(values @ fits[tried])
            dev_errors[tried] = int(held_out.errors[best_parses].sum())
        variance = min(dev_errors, key=dev_errors.__getitem__)
        weights = fits[variance]
    features = vocabulary.features(considered[chosen].tolist())
    return Field(
        models, features, weights, gains, variance, dev_errors, len(training), len(considered)
    )
