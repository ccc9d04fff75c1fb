"""A trained transformation model, and the probability that it gives any frame."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from explorer.papers.frames.model.frame import FlatRule, Floats, Frame
from explorer.papers.frames.model.transformation.features import Ints
from explorer.papers.frames.model.transformation.lexicon import check_frames
from explorer.papers.frames.model.transformation.masses import Parameters
from explorer.papers.frames.model.transformation.objective import Objective
from explorer.wording import count


class Point(NamedTuple):
    """One step of the training curve."""

    iteration: int
    objective: float
    training: float
    """The perplexity of the training rules. Except under `map`, each is left out in turn."""
    dev: float | None
    """The perplexity of the dev rules, which is computed at every tenth step and the last."""


class Start(NamedTuple):
    """The probabilities of the arcs that leave START for one head. Arrays are by vertex."""

    own_walking: Floats
    shared_walking: Floats
    own_halting: Floats
    shared_halting: Floats
    shared_trigram: float
    own_trigram: float

    @property
    def walking(self) -> Floats:
        return self.own_walking + self.shared_walking

    @property
    def halting(self) -> Floats:
        return self.own_halting + self.shared_halting


class TransformationModel:
    def __init__(
        self, objective: Objective, parameters: Parameters, curve: tuple[Point, ...] = ()
    ) -> None:
        self.options, self.parameters, self.curve = objective.options, parameters, curve
        self.lexicon, self.graph = objective.lexicon, objective.lexicon.graph
        self.counts, self.labels = self.lexicon.counts, self.lexicon.labels
        self.flow = objective.flow(parameters)
        self.masses = objective.estimator.masses(parameters)

    def __repr__(self) -> str:
        return (
            f"<TransformationModel “{self.options.estimator}” of "
            f"{count(len(self.counts), 'rule')}, with a core of {self.graph.core_size:,}>"
        )

    def start(self, head: str) -> Start:
        """Return the head's arcs from START. Every unseen head gets the shared distribution."""
        masses, rules, word = self.masses, self.lexicon.rules_of(head), self.lexicon.number(head)
        own = np.zeros((2, len(self.graph)))
        own[:, self.lexicon.vertex[rules]] = masses.walking[rules], masses.halting[rules]
        size = own.sum() + masses.shared[word] + masses.own_trigram[word]
        shared = masses.shared[word] / size
        return Start(
            own[0] / size,
            shared * masses.shared_walking,
            own[1] / size,
            shared * masses.shared_halting,
            float(shared * masses.shared_trigram),
            float(masses.own_trigram[word] / size),
        )

    def probabilities(self, rules: Sequence[FlatRule]) -> Floats:
        """Return p(frame | head): what halts there after a walk, plus what goes straight there."""
        if not rules:
            return np.zeros(0)
        frames, columns = distinct_frames(rules)
        check_frames(frames, self.labels)
        at_vertex, arrivals = self._at_vertex(frames), self.arrivals(frames)
        q, q_w = (trigram.probabilities(rules) for trigram in self.lexicon.trigrams)
        result = np.zeros(len(rules))
        for head, asked in by_head(rules).items():
            start = self.start(head)
            walking = self.flow.walking(start.walking)
            halting = walking * self.flow.probabilities.halts + start.halting
            result[asked] = (at_vertex @ halting + arrivals @ walking)[columns[asked]]
            result[asked] += start.shared_trigram * q[asked] + start.own_trigram * q_w[asked]
        return result

    def arrivals(self, frames: Sequence[Frame]) -> sparse.csr_array:
        """Return the arcs that end a walk at frames outside the core, as frames × vertices."""
        outside = [at for at, frame in enumerate(frames) if not self.in_core(frame)]
        arcs, p = self.graph.arcs_into([frames[at] for at in outside]), self.flow.probabilities
        where = np.array(outside, dtype=np.intp)[arcs.target], arcs.source
        values = p.odds[arcs.choice] / p.normalisers[arcs.source]
        return sparse.csr_array((values, where), shape=(len(frames), len(self.graph)))

    def in_core(self, frame: Frame) -> bool:
        return self.graph.numbers.get(frame, len(self.graph)) < self.graph.core_size

    def _at_vertex(self, frames: Sequence[Frame]) -> sparse.csr_array:
        numbers = np.array([self.graph.numbers.get(frame, -1) for frame in frames])
        known = np.flatnonzero(numbers >= 0)
        shape = len(frames), len(self.graph)
        return sparse.csr_array((np.ones(len(known)), (known, numbers[known])), shape=shape)


def distinct_frames(rules: Sequence[FlatRule]) -> tuple[list[Frame], Ints]:
    """Return the distinct frames, and the number of the one that each rule has."""
    numbers: dict[Frame, int] = {}
    columns = [numbers.setdefault(rule.frame, len(numbers)) for rule in rules]
    return list(numbers), np.array(columns, dtype=np.intp)


def by_head(rules: Sequence[FlatRule]) -> dict[str, list[int]]:
    places = defaultdict(list)
    for at, rule in enumerate(rules):
        places[rule.head].append(at)
    return places
