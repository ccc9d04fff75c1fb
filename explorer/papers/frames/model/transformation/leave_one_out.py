"""Our estimators, `transformation` and `joint`: predict each token from the counts without it.

A rule seen once is then predicted as a new rule will be, so the edits learn to generalise. No
system is solved again: taking Δ from the flow injected at f takes Δ·K(f, f) from what halts there.
"""

from functools import cached_property

import numpy as np

from explorer.papers.frames.model.frame import Floats
from explorer.papers.frames.model.transformation.flow import Entries, Flow, Halting
from explorer.papers.frames.model.transformation.graph import total
from explorer.papers.frames.model.transformation.lexicon import Lexicon
from explorer.papers.frames.model.transformation.masses import (
    Fit,
    Masses,
    Parameters,
    Prior,
    frame_masses,
    rule_masses,
    trigram_mass,
    word_masses,
)

_VARIANCE = 10.0
_FLOOR = 1e-200
"""The trigram's probability of a very long frame would underflow to 0 without this floor."""
_NEARLY_ALL = 1 - 1e-10
"""Rounding must not take away more flow than there is."""


class LeaveOneOut:
    def __init__(self, lexicon: Lexicon, joint: bool) -> None:
        self.lexicon = lexicon
        count, head_types, word = lexicon.count, lexicon.head_types, lexicon.word
        once, types = (count == 1) * 1.0, float(len(count))
        of_word = [lexicon.by_word(each) for each in (count, np.ones(len(count)), once)]
        self._whole = (
            *rule_masses(count, head_types[lexicon.vertex]),
            *frame_masses(head_types),
            *word_masses(of_word[0], of_word[1], of_word[2], joint),
            trigram_mass(np.array([types])),
        )
        # The same for each rule, less one of its tokens. A rule seen once loses its type too.
        singletons = of_word[2][word] - once + (count == 2)
        self._less = (
            *rule_masses(count - 1, head_types[lexicon.vertex]),
            *frame_masses(head_types[lexicon.vertex] - once),
            *word_masses(of_word[0][word] - 1, of_word[1][word] - once, singletons, joint),
            trigram_mass(types - once),
        )
        self.priors = {
            mass.block: Prior(*np.outer([_VARIANCE, 0.3 * types], np.ones(mass.features.shape[1])))
            for mass in self._whole
        }

    def masses(self, parameters: Parameters) -> Masses:
        u, m, u0, m0, alpha, beta, (lam,) = (mass(parameters) for mass in self._whole)
        size = lam + u0.sum() + m0.sum()
        return Masses(u, m, alpha, beta, u0 / size, m0 / size, float(lam / size))

    @cached_property
    def _entries(self) -> Entries:
        """List a row for each word, one for the shared distribution, and one for each K(f, f)."""
        words, every = len(self.lexicon.heads), np.arange(len(self.lexicon.graph))
        rows = np.r_[self.lexicon.word, np.full(len(every), words), words + 1 + every]
        return Entries(self.lexicon.graph, rows, np.r_[self.lexicon.vertex, every, every])

    @cached_property
    def _trigrams(self) -> tuple[Floats, Floats]:
        rules, (q, q_w) = self.lexicon.rules, self.lexicon.trigrams
        shared = np.where(self.lexicon.count == 1, q.left_out(rules), q.probabilities(rules))
        return np.maximum(shared, _FLOOR), q_w.left_out(rules)

    def fit(self, parameters: Parameters, flow: Flow) -> Fit:
        """Score the rules. Each name is an array by rule; a final _ marks the token left out."""
        lexicon, (q_, qw_) = self.lexicon, self._trigrams
        word, f, count, size = lexicon.word, lexicon.vertex, lexicon.count, len(lexicon.graph)
        u, m, u0, m0 = (mass(parameters) for mass in self._whole[:4])
        u_, m_, u0_, m0_, alpha_, beta_, lam_ = (mass(parameters) for mass in self._less)

        halting = Halting(self._entries, flow, np.r_[u, u0, np.ones(size)])
        y, y0, returns = np.split(halting.values, [len(u), len(u) + size])
        outside = f >= lexicon.graph.core_size
        k, stays = returns[f] * _NEARLY_ALL, flow.probabilities.halts[f] * outside

        top0 = lam_ * q_ + m0_ + (y0[f] - (u0[f] - u0_) * k) + u0_ * stays
        bottom0 = lam_ + ((u0 + m0).sum() - (u0 + m0)[f]) + u0_ + m0_
        p0 = top0 / bottom0
        top = alpha_ * p0 + beta_ * qw_ + m_ + (y - (u - u_) * k) + u_ * stays
        bottom = alpha_ + beta_ + (lexicon.by_word(u + m)[word] - (u + m)) + u_ + m_

        # The same steps backwards. d_x is the derivative of Σ count·log(top / bottom) by x.
        d_top, d_bottom = count / top, -count / bottom
        d_top0 = d_top * alpha_ / bottom0
        d_bottom0 = -d_top0 * p0
        d_k = -d_top * (u - u_) - d_top0 * (u0[f] - u0_)
        d_values = np.r_[d_top, total(f, d_top0, size), total(f, d_k * _NEARLY_ALL, size)]
        d_started, d_arcs, d_halts = halting.backward(d_values)
        d_halts += total(f, (d_top * u_ + d_top0 * u0_) * outside, size)
        d_m = lexicon.by_word(d_bottom)[word] - d_bottom
        d_m0 = d_bottom0.sum() - total(f, d_bottom0, size)
        d_u = d_m + d_started[: len(u)] - d_top * k
        d_u0 = d_m0 + d_started[len(u) : len(u) + size] - total(f, d_top0 * k, size)
        d_less = (
            d_top * (k + stays) + d_bottom,
            d_top + d_bottom,
            d_top0 * (k + stays) + d_bottom0,
            d_top0 + d_bottom0,
            d_top * p0 + d_bottom,
            d_top * qw_ + d_bottom,
            d_top0 * q_ + d_bottom0,
        )
        gradient = {block: np.zeros_like(parameters[block]) for block in self.priors}
        masses = *self._whole[:4], *self._less
        for mass, d_mass in zip(masses, (d_u, d_m, d_u0, d_m0, *d_less), strict=True):
            mass.add_gradient(parameters, d_mass, gradient)
        p = top / bottom
        return Fit(p, float(count @ np.log(p)), gradient, d_arcs, d_halts)
