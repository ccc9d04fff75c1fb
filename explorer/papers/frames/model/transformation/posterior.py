"""Eisner's estimator, `map`: a free perturbation for each rule, under a prior (section 7)."""

from functools import cached_property

import numpy as np

from explorer.papers.frames.model.transformation.flow import Entries, Flow, Halting
from explorer.papers.frames.model.transformation.graph import total
from explorer.papers.frames.model.transformation.lexicon import Lexicon
from explorer.papers.frames.model.transformation.masses import Fit, Masses, Parameters, Prior

_TO_TRIGRAM = 0.5


class Posterior:
    def __init__(self, lexicon: Lexicon, variance: float) -> None:
        self.lexicon, self.variance = lexicon, variance
        # The prior is on π, which `fit` derives, and not on these.
        self.priors = {
            "injections": Prior(np.full(len(lexicon.count), np.inf), lexicon.count + 1 / variance)
        }
        shares = np.maximum(lexicon.head_types - 0.99, 0)
        self._shared = (1 - _TO_TRIGRAM) * shares / shares.sum()

    def masses(self, parameters: Parameters) -> Masses:
        u = self.lexicon.count / 50 * np.exp(parameters["injections"])
        ones = np.ones(len(self.lexicon.heads) + 1)
        return Masses(u, 0 * u, ones, 0 * ones, self._shared, 0 * self._shared, _TO_TRIGRAM)

    @cached_property
    def _entries(self) -> Entries:
        """List a row for each word, and one for the shared distribution."""
        lexicon, every = self.lexicon, np.arange(len(self.lexicon.graph))
        rows = np.r_[lexicon.word, np.full(len(every), len(lexicon.heads))]
        return Entries(lexicon.graph, rows, np.r_[lexicon.vertex, every])

    def fit(self, parameters: Parameters, flow: Flow) -> Fit:
        lexicon, u = self.lexicon, self.masses(parameters).walking
        word, f, count, size = lexicon.word, lexicon.vertex, lexicon.count, len(lexicon.graph)
        halting = Halting(self._entries, flow, np.r_[u, self._shared])
        y, y0 = np.split(halting.values, [len(u)])
        halts, outside = flow.probabilities.halts[f], f >= lexicon.graph.core_size

        # What halts at the rule's frame, without and with the injection that halts straight away.
        shared = (_TO_TRIGRAM * lexicon.shared_trigram + y0)[f] + self._shared[f] * halts * outside
        without = shared + (y - u * halts * ~outside)
        top, bottom = without + u * halts, 1 + lexicon.by_word(u)[word]
        perturbations = np.log(top / without)
        score = count @ np.log(top / bottom) - perturbations @ perturbations / (2 * self.variance)

        pull = perturbations / self.variance
        d_top = (count - pull) / top
        d_without = d_top + pull / without
        d_started, d_arcs, d_halts = halting.backward(np.r_[d_without, total(f, d_without, size)])
        d_own = d_top - d_without * ~outside
        d_halts += total(f, d_own * u + d_without * self._shared[f] * outside, size)
        d_u = d_started[: len(u)] + d_own * halts - lexicon.by_word(count / bottom)[word]
        return Fit(top / bottom, float(score), {"injections": d_u * u}, d_arcs, d_halts)
