"""Non-flat models, which build a frame one phrase at a time, as the treebank does (section 2).

Each phrase of the spine first chooses its head child, a verb phrase or the verb, and then its other
children. Training sees the true spines. A frame's probability sums over all that flatten to it.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.frames.model.backoff import Backoff, Codes, tune
from explorer.papers.frames.model.collins import RuleWithArguments
from explorer.papers.frames.model.flat import Occurrence
from explorer.papers.frames.model.frame import HEAD, FlatRule, Floats, FrameModel
from explorer.parsing.smoothing import Ints


class Kind(NamedTuple):
    """Where in the spine a phrase stands."""

    is_clause: bool
    is_lowest: bool


TOP, MIDDLE = Kind(True, False), Kind(False, False)
LOWEST, WHOLE = Kind(False, True), Kind(True, True)

Subrules: TypeAlias = Mapping[Kind, Sequence[RuleWithArguments]]
_Span: TypeAlias = tuple[int, int]
_MAX_SPANS = 1000
"""The work grows with the square of a frame's spans. A frame of 60 dependents has at most 961."""


def subrules(clauses: Iterable[Occurrence]) -> Subrules:
    """Return the rule of each phrase of each spine. A coordination adds nothing, and is skipped."""
    found = defaultdict(list)
    for clause in clauses:
        marks = clause.arguments
        for depth, frame in enumerate(clause.levels):
            left = frame.index(HEAD)
            end = len(marks) - (len(frame) - left - 1)
            own, marks = (*marks[:left], False, *marks[end:]), marks[left:end]
            kind = Kind(depth == 0, depth == len(clause.levels) - 1)
            if kind != MIDDLE or len(frame) > 1:
                found[kind].append(RuleWithArguments(FlatRule(clause.rule.head, frame), own))
    return dict(found)


class NonFlat:
    """`parts` has a model of the other children for each kind of phrase that training had."""

    def __init__(self, parts: Mapping[Kind, FrameModel], head_children: "HeadChildren") -> None:
        self.parts, self.head_children = parts, head_children

    def phrase_probabilities(self, kind: Kind, rules: Sequence[FlatRule]) -> Floats:
        """Return the probability that a phrase chooses this head child and these others."""
        if kind not in self.parts:
            return np.zeros(len(rules))
        choices = self.head_children.probabilities(kind, [rule.head for rule in rules])
        return choices * self.parts[kind].probabilities(rules)

    def probabilities(self, rules: Sequence[FlatRule]) -> Floats:
        candidates, shapes = _cuts(tuple(rules))
        p = {
            kind: np.append(self.phrase_probabilities(kind, candidates[kind]), 0)
            for kind in candidates
        }
        result = self.phrase_probabilities(WHOLE, rules)
        for members, lowest, middle, top in shapes:
            inside = p[LOWEST][lowest]  # the probability that a verb phrase yields each span
            for span in range(inside.shape[1]):
                grown = p[MIDDLE][middle[:, span, : span + 1]]
                inside[:, span] += (grown[:, :span] * inside[:, :span]).sum(axis=1)
                inside[:, span] /= 1 - grown[:, span]  # any number of phrases that add nothing
            result[members] += (p[TOP][top] * inside).sum(axis=1)
        return result


class _Shape(NamedTuple):
    """The rules with so many dependents on each side. A *span* is the head with its nearest few.

    The arrays give the number of the subrule, or −1, for each rule and span or pair of spans.
    """

    members: list[int]
    lowest: Ints
    middle: Ints
    top: Ints


@lru_cache(maxsize=2)  # every non-flat model is asked about the same dev and test rules
def _cuts(rules: tuple[FlatRule, ...]) -> tuple[dict[Kind, list[FlatRule]], list[_Shape]]:
    """Return every subrule that some spine of the rules could use, and where each would stand."""
    numbers: dict[Kind, dict[FlatRule, int]] = {TOP: {}, MIDDLE: {}, LOWEST: {}}

    def number(kind: Kind, rule: FlatRule, outer: _Span, inner: _Span) -> int:
        if inner[0] < outer[0] or inner[1] > outer[1]:
            return -1
        frame = (*rule.frame[outer[0] : inner[0]], HEAD, *rule.frame[inner[1] : outer[1]])
        return numbers[kind].setdefault(FlatRule(rule.head, frame), len(numbers[kind]))

    by_shape = defaultdict(list)
    for index, rule in enumerate(rules):
        by_shape[rule.frame.index(HEAD), len(rule.frame)].append(index)
    shapes = []
    for (head, length), members in by_shape.items():
        spans = list(product(range(head, -1, -1), range(head + 1, length + 1)))  # inner first
        group = [rules[index] for index in members]
        if len(spans) > _MAX_SPANS:
            raise ExplorerError(
                f"A clause of “{group[0].head}” has {length - 1:,} dependents, too many for the "
                "non-flat models to sum over its spines. Search for the verb, and remove that tree."
            )
        lowest = [[number(LOWEST, r, span, spans[0]) for span in spans] for r in group]
        middle = [[[number(MIDDLE, r, o, i) for i in spans] for o in spans] for r in group]
        top = [[number(TOP, r, spans[-1], span) for span in spans] for r in group]
        shapes.append(_Shape(members, np.array(lowest), np.array(middle), np.array(top)))
    return {kind: list(found) for kind, found in numbers.items()}, shapes


class HeadChildren:
    """A model of p(head child | phrase, head word), with one-count back-off tuned on `dev`."""

    def __init__(self, training: Subrules, dev: Subrules) -> None:
        self._kinds = set(training)
        self._codes = Codes((), (rule.head for rules in training.values() for rule, _ in rules))
        events = self._seen(training)
        self._backoff = Backoff(events, np.ones(len(events)), [(0, 1), (1,)])
        events = self._seen({kind: dev[kind] for kind in dev if self._is_choice(kind)})
        evidence = self._backoff.evidence(events)
        self._constants = tune(
            lambda tried: evidence.smoothed(tried, 1 / 2), ((1.0, 3.0),) * 2, np.ones(len(events))
        )

    def probabilities(self, kind: Kind, heads: Sequence[str]) -> Floats:
        if not self._is_choice(kind):
            return np.full(len(heads), float(kind in self._kinds))
        return self._backoff.evidence(self._events(kind, heads)).smoothed(self._constants, 1 / 2)

    def _is_choice(self, kind: Kind) -> bool:
        """Return whether training had both head children under this phrase."""
        return {kind, Kind(kind.is_clause, not kind.is_lowest)} <= self._kinds

    def _events(self, kind: Kind, heads: Sequence[str]) -> Ints:
        return np.column_stack([self._codes.of_heads(heads), np.tile(kind, (len(heads), 1))])

    def _seen(self, found: Subrules) -> Ints:
        rows = [self._events(kind, [rule.head for rule, _ in found[kind]]) for kind in found]
        return np.concatenate([np.zeros((0, 3), np.int64), *rows])
