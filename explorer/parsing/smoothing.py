"""Smoothing by interpolation: mix a context's own counts with a coarser context's estimate.

    p(outcome | context) = (count + a · p(outcome | coarser context)) / (total + a)

It is as if `a` more events had been seen, shared out as the coarser estimate says. Methods differ
only in `a`. Witten–Bell smoothing takes the number of *types*, the different outcomes that the
context has had, times a constant: the Witten–Bell multiplier. One-count smoothing, which the
models of frames use, looks at the *singletons*, the outcomes that it has had just once.

Everything here works on whole arrays of events. The labeller of brackets asks about one context at
a time, which is several times faster with dictionaries, so it keeps its own loop.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Keys: TypeAlias = NDArray[np.uint64]
Context: TypeAlias = Sequence[Ints]
"""The features that an outcome is conditioned on. Their arrays broadcast together."""

UNSEEN = -1
"""The number of a value, a context or an event that training never had."""
_MAX_OUTCOMES = 2**31
_HASH_BASE = 0x5851F42D4C957F2D


def interpolate(count: Floats, total: Floats, added: Floats, coarser: Floats | float) -> Floats:
    """Return the relative frequency after adding events that are shared out as `coarser` is."""
    return (count + added * coarser) / (total + added)


def backoff_weight(total: Floats, types: Ints, multiplier: float = 1) -> Floats:
    """Return the share that Witten–Bell smoothing leaves to the coarser estimate.

    >>> backoff_weight(np.array([6, 0]), types=np.array([2, 0])).tolist()
    [0.25, 1.0]
    """
    added = multiplier * np.maximum(types, 1)
    return added / (total + added)


def context_keys(context: Context) -> Keys:
    """Hash each event's features to one number.

    Among a million contexts, the chance that any two collide is under one in ten million.
    """
    keys = np.zeros((), np.int64)
    for feature in context:
        keys = np.multiply(np.add(keys, feature), _HASH_BASE)  # the product wraps around
    return np.asarray(keys).view(np.uint64)


class Counts:
    """How often each outcome followed each context. A context with an outcome is an *event*.

    Contexts and events are numbered in sorted order. Each array of counts ends with an extra
    zero, which is what the number `UNSEEN` finds.

    >>> counts = Counts(np.array([7, 7, 7, 9], np.uint64), np.array([0, 0, 1, 1]))
    >>> contexts, events = counts.find(np.array([7, 8], np.uint64), np.array([0, 0]))
    >>> counts.count[events].tolist(), counts.total[contexts].tolist()
    ([2.0, 0.0], [3.0, 0.0])
    """

    def __init__(self, keys: Keys, outcomes: Ints, weights: Floats | None = None) -> None:
        self.keys, contexts = np.unique(keys, return_inverse=True)
        events = contexts * _MAX_OUTCOMES + outcomes
        if weights is None:  # a plain sort is faster than one that tracks each event
            self._events, count = np.unique(events, return_counts=True)
        else:
            self._events, numbers = np.unique(events, return_inverse=True)
            count = np.bincount(numbers, weights)
        self.count: Floats = np.append(count, 0.0)
        """[event]"""
        owners, size = self._events // _MAX_OUTCOMES, len(self.keys) + 1
        self.total = np.bincount(owners, count, size).astype(float)
        self.types = np.bincount(owners, minlength=size)
        self.singletons = np.bincount(owners[count == 1], minlength=size)
        """[context], like the two before it."""

    def events(self) -> tuple[Ints, Ints]:
        """Return the context's number and the outcome of each event that was counted."""
        return np.divmod(self._events, _MAX_OUTCOMES)

    def find(self, keys: Keys, outcomes: Ints) -> tuple[Ints, Ints]:
        """Return the numbers of some contexts, and of the events that they make with outcomes."""
        contexts = _positions(self.keys, keys)
        return contexts, _positions(self._events, contexts * _MAX_OUTCOMES + outcomes)


class WittenBell:
    """P(outcome | contexts). Each context, coarsest first, refines the estimate before it."""

    def __init__(self, contexts: Sequence[Context], outcomes: Ints, multiplier: float) -> None:
        self._levels = [Counts(context_keys(context), outcomes) for context in contexts]
        self._multiplier = multiplier

    def __call__(self, contexts: Sequence[Context], outcomes: Ints, prior: Floats) -> Floats:
        for level, context in zip(self._levels, contexts, strict=True):
            found, events = level.find(context_keys(context), outcomes)
            # An unseen context has no counts, so any added events give back the prior.
            added = self._multiplier * np.maximum(level.types[found], 1.0)
            prior = interpolate(level.count[events], level.total[found], added, prior)
        return prior


def _positions(ordered: Ints | Keys, wanted: Ints | Keys) -> Ints:
    if not len(ordered):
        return np.full(np.shape(wanted), UNSEEN)
    places = np.minimum(np.searchsorted(ordered, wanted), len(ordered) - 1)
    return np.where(ordered[places] == wanted, places, UNSEEN)
