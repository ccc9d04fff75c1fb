"""Collins's (1997) model 2, as a model of frames.

On each side of the head it draws the multiset of arguments, then writes dependents outward, given
the arguments still owed and whether it is next to the head. A frame does not show which of its
NPs are arguments, so its probability sums over every way to mark them.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from explorer.papers.frames.model.backoff import END, Backoff, Codes, Constants, Scorer, Tunable
from explorer.papers.frames.model.frame import HEAD, FlatRule, Floats
from explorer.parsing.smoothing import UNSEEN, Ints

_Item = TypeVar("_Item")
_Owed: TypeAlias = tuple[int, ...]
"""A multiset of arguments, as sorted codes."""

_WORD, _SIDE, _OWED, _ADJACENT = range(4)
_DRAW_LEVELS = (_WORD, _SIDE), (_SIDE,)
_STEP_LEVELS = (_WORD, _SIDE, _OWED, _ADJACENT), (_SIDE, _OWED, _ADJACENT), (_SIDE, _OWED)
_ONE_MORE = 0.1
"""Below the last level, a multiset holds one more of any argument with this probability."""


class RuleWithArguments(NamedTuple):
    rule: FlatRule
    arguments: tuple[bool, ...]
    """Whether each position of the frame holds an argument."""


class _Side(NamedTuple):
    word: int
    side: int
    outward: tuple[int, ...]


class Collins(Tunable):
    def __init__(self, training: Iterable[RuleWithArguments], labels: Iterable[str]) -> None:
        counts = Counter(training)
        self._codes = Codes(labels, (rule.head for rule, _ in counts))
        self._numbers: dict[_Owed, int] = {}
        draws: Counter[tuple[int, ...]] = Counter()
        steps: Counter[tuple[int, ...]] = Counter()
        sides = self._sides([rule for rule, _ in counts])
        marks = (half for rule, marks in counts for half in _outward(marks, rule.frame.index(HEAD)))
        weights = (count for count in counts.values() for _ in range(2))
        for (word, side, outward), marked, weight in zip(sides, marks, weights, strict=True):
            for position, code in enumerate((*outward, END)):
                owed = tuple(sorted(compress(outward[position:], marked[position:])))
                number = self._numbers.setdefault(owed, len(self._numbers))
                if position == 0:
                    draws[word, side, number] += weight
                is_argument = code != END and marked[position]
                steps[word, side, number, position == 0, 2 * code + is_argument] += weight
        self._arguments = {code for owed in self._numbers for code in owed}
        self._draws, self._steps = (
            Backoff(
                np.array(list(events), np.int64), np.array(list(events.values()), float), levels
            )
            for events, levels in ((draws, _DRAW_LEVELS), (steps, _STEP_LEVELS))
        )
        self.constants = ((3.0, 3.0),) * (len(_DRAW_LEVELS) + len(_STEP_LEVELS))

    def scorer(self, rules: Sequence[FlatRule]) -> Scorer:
        if not rules:
            return lambda _: np.zeros(0)
        distinct: dict[_Side, int] = {}
        halves = np.array([distinct.setdefault(side, len(distinct)) for side in self._sides(rules)])
        steps, draws, states = self._lattice(distinct)
        step_evidence, draw_evidence = (
            self._steps.evidence(steps[:, :5]),
            self._draws.evidence(draws[:, :3]),
        )
        choices, depth, source, target = steps[:, 5:].T
        size, owner, first = draws[:, 3:].T
        lowest_draw = (1 - _ONE_MORE) ** len(self._arguments) * _ONE_MORE**size
        layers = [np.flatnonzero(depth == each) for each in range(depth.max() + 1)]

        def score(constants: Constants) -> Floats:
            draw = draw_evidence.smoothed(constants[: len(_DRAW_LEVELS)], lowest_draw)
            step = step_evidence.smoothed(constants[len(_DRAW_LEVELS) :], 1 / choices)
            rest = np.zeros(states)  # the probability of writing the rest of the side
            rest[0] = 1
            for layer in layers:
                np.add.at(rest, source[layer], step[layer] * rest[target[layer]])
            sides = np.bincount(owner, draw * rest[first])
            return np.array(sides[halves[::2]] * sides[halves[1::2]])

        return score

    def _lattice(self, sides: Iterable[_Side]) -> tuple[Ints, Ints, int]:
        """Return every step and draw that could write the sides, and the number of states.

        A state is a position with what is owed there. They are found from the far end inward,
        and state 0 is the finished side.
        """
        steps, draws, states = [], [], 1
        for owner, (word, side, outward) in enumerate(sides):
            later: dict[_Owed, int] = {(): 0}
            for depth, code in enumerate((END, *reversed(outward))):
                here: dict[_Owed, int] = {}
                for after, target in later.items():
                    for is_argument in range(1 + (code in self._arguments)):
                        owed = tuple(sorted((*after, code))) if is_argument else after
                        source = here.setdefault(owed, states + len(here))
                        known = word, side, self._numbers.get(owed, UNSEEN), depth == len(outward)
                        # Any adjunct may come next; so may an owed argument or, if none, the end.
                        choices = len(self._codes.symbols) - 1 + (len(set(owed)) or 1)
                        steps.append(
                            (*known, 2 * code + is_argument, choices, depth, source, target)
                        )
                later, states = here, states + len(here)
            for owed, first in later.items():
                draws.append((word, side, self._numbers.get(owed, UNSEEN), len(owed), owner, first))
        return np.array(steps, np.int64), np.array(draws, np.int64), states

    def _sides(self, rules: Sequence[FlatRule]) -> Iterator[_Side]:
        words = self._codes.of_heads(rule.head for rule in rules).tolist()
        frames = dict.fromkeys(rule.frame for rule in rules)
        halves = {
            f: _outward(tuple(self._codes.of_labels(f).tolist()), f.index(HEAD)) for f in frames
        }
        for word, rule in zip(words, rules, strict=True):
            for side, outward in enumerate(halves[rule.frame]):
                yield _Side(word, side, outward)


def _outward(items: tuple[_Item, ...], head: int) -> tuple[tuple[_Item, ...], tuple[_Item, ...]]:
    return items[:head][::-1], items[head + 1 :]
