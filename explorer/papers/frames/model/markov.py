"""The n-gram model of frames, which writes one left to right and knows its side of the head."""

from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.frames.model.backoff import (
    END,
    Backoff,
    Codes,
    Constants,
    Level,
    Scorer,
    Tunable,
    products,
)
from explorer.papers.frames.model.frame import HEAD, Counts, FlatRule, Floats, Frame
from explorer.parsing.smoothing import Ints

_WORD, _SIDE, _HISTORY = 0, 1, 2
"""These are an event's columns. The history takes several, and the symbol written comes last."""


class Markov(Tunable):
    """A model of p(frame | head), or of p(frame) without `words`. An `order` of 2 is the bigram.

    Back-off shortens the word's history to one label, drops the word, shortens the history to
    nothing, and ends at uniform over the `labels` and the end of the side.

    >>> seen, unseen = FlatRule("put", (HEAD, "NP")), FlatRule("put", ("NP", HEAD))
    >>> first, second = Markov({seen: 3}, ["NP"]).probabilities([seen, unseen])
    >>> bool(first > second > 0)
    True
    """

    def __init__(
        self,
        counts: Counts,
        labels: Iterable[str],
        order: int = 2,
        words: bool = True,
        constants: Constants | None = None,
        kneser_ney: bool = False,
    ) -> None:
        if order < 1:
            raise ExplorerError(f"The order of an n-gram model is at least 1, not {order}.")
        self.order = order
        self.codes = Codes(labels, (rule.head for rule in counts))
        levels = _levels(order, words)
        self.constants = constants or tuple(map(_default_constants, levels))
        self._uniform = 1 / len(self.codes.symbols)
        events, owners = self._events(list(counts))
        weights = np.array(list(counts.values()), float)[owners]
        self._backoff = Backoff(events, weights, levels, kneser_ney)

    def scorer(self, rules: Sequence[FlatRule]) -> Scorer:
        events, owners = self._events(rules)
        evidence = self._backoff.evidence(events)
        return lambda tried: products(evidence.smoothed(tried, self._uniform), owners, len(rules))

    def left_out(self, rules: Sequence[FlatRule]) -> Floats:
        """Return each training rule's probability, with one token of it taken out of the counts."""
        events, owners = self._events(rules)
        steps = self._backoff.evidence(events, owners).smoothed(self.constants, self._uniform)
        return products(steps, owners, len(rules))

    def sample(self, head: str, random: np.random.Generator) -> Frame:
        symbols = self.codes.symbols
        (word,) = self.codes.of_heads([head])
        written = [self.codes.start] * (self.order - 1)
        for side in 0, 1:
            code = None
            while code != END:
                known = [word, side, *written[::-1][: self.order - 1]]
                events = np.array([[*known, choice] for choice in range(len(symbols))])
                code = int(random.choice(len(symbols), p=self.step_probabilities(events)))
                written.append(code)
        return tuple(symbols[code] for code in written[self.order - 1 : -1])

    def step_probabilities(self, events: Ints) -> Floats:
        """Return each step's probability. A row is a head word's code, then a row of `_steps`."""
        return self._backoff.evidence(events).smoothed(self.constants, self._uniform)

    def _events(self, rules: Sequence[FlatRule]) -> tuple[Ints, Ints]:
        steps, owners = _steps(self.codes, [rule.frame for rule in rules], self.order - 1)
        words = self.codes.of_heads(rule.head for rule in rules)
        return np.column_stack([words[owners], steps]), owners


def _steps(codes: Codes, frames: Sequence[Frame], history: int) -> tuple[Ints, Ints]:
    """Return each step of writing the frames left to right, and which frame owns it.

    A row holds the side (0 is left), the last `history` symbols (the latest first), and the
    symbol written.
    """
    written = codes.of_labels(chain.from_iterable((*frame, HEAD) for frame in frames))
    lengths = np.array([len(frame) + 1 for frame in frames], np.int64)
    owners = np.repeat(np.arange(len(frames)), lengths)
    positions = np.arange(len(written)) - (np.cumsum(lengths) - lengths)[owners]
    ends = written == END
    sides = (np.cumsum(ends) - ends) % 2
    before = [
        np.where(positions >= back, np.roll(written, back), codes.start)
        for back in range(1, history + 1)
    ]
    return np.column_stack([sides, *before, written]), owners


def _levels(order: int, words: bool) -> list[Level]:
    shared = [(_SIDE, *range(_HISTORY, _HISTORY + length)) for length in reversed(range(order))]
    own = [(_WORD, *level) for level in shared[:-1] or shared]
    return own + shared if words else shared


def _default_constants(level: Level) -> tuple[float, float]:
    """Return round numbers between those tuned on the dev sets of the WSJ sample and CRAFT."""
    is_long = _HISTORY + 1 in level
    if _WORD in level:
        return (13.0, 10.0) if is_long else (3.0, 5.0)
    return (5.0, 10.0) if is_long else (3.0, 5.0)
