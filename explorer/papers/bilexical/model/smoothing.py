"""Witten–Bell interpolation over ever finer contexts, for whole arrays of events at once."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from explorer.papers.bilexical.model.vocabulary import Floats, Numbers

Context: TypeAlias = Sequence[Numbers]
"""The features that an outcome is conditioned on. Their arrays broadcast together."""


class Counts:
    """How often each outcome followed each context."""

    def __init__(self, context: Context, outcomes: Numbers) -> None:
        self._features = [int(feature.max()) + 2 for feature in context]
        self._outcomes = int(outcomes.max()) + 2
        self._contexts, rows, self._totals = np.unique(
            self._key(context), return_inverse=True, return_counts=True
        )
        self._events, self._counts = np.unique(rows * self._outcomes + outcomes, return_counts=True)
        self._kinds = np.bincount(self._events // self._outcomes)

    def refine(self, prior: Floats, doubt: float, context: Context, outcomes: Numbers) -> Floats:
        """Add `doubt` events for each kind of outcome seen, shared out as the prior is."""
        rows, has_context = _find(self._contexts, self._key(context))
        events = rows * self._outcomes + np.minimum(outcomes, self._outcomes - 1)
        places, has_event = _find(self._events, events)
        added = doubt * self._kinds[rows]
        mixed = (self._counts[places] * has_event + added * prior) / (self._totals[rows] + added)
        return np.where(has_context, mixed, prior)

    def _key(self, context: Context) -> Numbers:
        """Values above any that was counted are clipped to one spare value."""
        return np.asarray(np.ravel_multi_index(tuple(context), self._features, mode="clip"))


class Smoothed:
    """P(outcome | contexts). Each context, coarsest first, refines the estimate before it."""

    def __init__(self, contexts: Sequence[Context], outcomes: Numbers, doubt: float) -> None:
        self._levels = [Counts(context, outcomes) for context in contexts]
        self._doubt = doubt

    def __call__(self, contexts: Sequence[Context], outcomes: Numbers, prior: Floats) -> Floats:
        for level, context in zip(self._levels, contexts, strict=True):
            prior = level.refine(prior, self._doubt, context, outcomes)
        return prior


def _find(ordered: Numbers, keys: Numbers) -> tuple[Numbers, np.ndarray]:
    places = np.minimum(np.searchsorted(ordered, keys), len(ordered) - 1)
    return places, ordered[places] == keys
