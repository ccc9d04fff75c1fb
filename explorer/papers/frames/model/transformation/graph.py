"""The graph of frames, and the log-linear probabilities of its arcs (Figure 1).

Arc probabilities do not depend on the head, so one graph serves every word. Its vertices are the
core, numbered first, and the other training frames. Only arcs between vertices are stored, yet
each normaliser counts every arc that leaves its vertex.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from explorer.papers.frames.model.frame import Floats, Frame
from explorer.papers.frames.model.transformation.edits import HALT, Context, Edit, Sources, contexts
from explorer.papers.frames.model.transformation.features import ADDING, Features, Ints


class Arcs(NamedTuple):
    """Parallel arrays, sorted by target."""

    source: Ints
    target: Ints
    choice: Ints
    edits: list[Edit]


class Graph:
    def __init__(
        self, frames: Sequence[Frame], core_size: int, unigram: Mapping[str, float], edits: bool
    ) -> None:
        self.frames, self.core_size, self.edits = frames, core_size, edits
        self._sources = Sources(frames)
        self.numbers = self._sources.numbers
        known: dict[Context, int] = {}
        self.places = [
            {
                (context.kind, at): known.setdefault(context, len(known))
                for at, context in contexts(frame, vertex < core_size, edits)
            }
            for vertex, frame in enumerate(frames)
        ]
        """For each vertex, the number of the context of each kind and position."""
        self.features = Features(list(known), unigram)
        columns = [context for places in self.places for context in places.values()]
        rows = np.repeat(np.arange(len(frames)), [len(places) for places in self.places])
        self.has_context = sparse.csr_array((np.ones(len(rows)), (rows, columns)))
        self.halts: Ints = self.features.first[[places[HALT, 0] for places in self.places]]
        self.arcs = self.arcs_into(frames)
        self.into_core = slice(int(np.searchsorted(self.arcs.target, core_size)))

    def __len__(self) -> int:
        return len(self.frames)

    def choice(self, vertex: int, edit: Edit) -> int:
        first = int(self.features.first[self.places[vertex][edit.kind, edit.position]])
        return first if edit.new is None else first + self.features.label_numbers[edit.new]

    def arcs_into(self, targets: Sequence[Frame]) -> Arcs:
        """Return all arcs into the targets, which need not be vertices and are numbered in turn."""
        numbers, edits = [], []
        for target, frame in enumerate(targets if self.edits else ()):
            for source, edit in self._sources.of(frame):
                numbers.append((source, target, self.choice(source, edit)))
                edits.append(edit)
        source_of, target_of, choice_of = np.array(numbers, dtype=np.intp).reshape(-1, 3).T.copy()
        return Arcs(source_of, target_of, choice_of, edits)

    def edits_of(self, vertex: int) -> Iterator[Edit]:
        """Yield every arc that leaves the vertex, halting included."""
        for kind, at in self.places[vertex]:
            old = self.features.contexts[self.places[vertex][kind, at]].old
            if kind in ADDING:
                yield from (Edit(kind, at, new) for new in self.features.labels if new != old)
            else:
                yield Edit(kind, at)


class Probabilities:
    """p(arc) = exp(offset + θ·features + bonus) / Z(source). Arcs into the core have a bonus."""

    def __init__(self, graph: Graph, weights: Floats, bonuses: Floats) -> None:
        self.graph, self.bonuses = graph, bonuses
        features, arcs, core = graph.features, graph.arcs, graph.into_core
        self.odds: Floats = np.exp(features.offsets + features.matrix @ weights)
        """The exponential of each choice's score, before any bonus."""
        arc_odds = self.odds[arcs.choice]
        self._extra = arc_odds[core] * np.expm1(bonuses[arcs.target[core]])
        arc_odds[core] *= np.exp(bonuses[arcs.target[core]])
        # Sum once for each context, add up each vertex's contexts, and correct for the bonuses.
        by_context = total(features.context, self.odds, len(features.contexts))
        correction = total(arcs.source[core], self._extra, len(graph))
        self.normalisers: Floats = graph.has_context @ by_context + correction
        self.arcs: Floats = arc_odds / self.normalisers[arcs.source]
        self.halts: Floats = self.odds[graph.halts] / self.normalisers

    def of(self, vertex: int, edit: Edit) -> float:
        """Return the probability of any arc, stored or not."""
        odds = self.odds[self.graph.choice(vertex, edit)]
        return float(odds * np.exp(self.bonus(vertex, edit)) / self.normalisers[vertex])

    def bonus(self, vertex: int, edit: Edit) -> float:
        graph = self.graph
        target = graph.numbers.get(edit.apply(graph.frames[vertex]), len(graph))
        return float(self.bonuses[target]) if target < graph.core_size and edit.kind != HALT else 0

    def backward(self, d_arcs: Floats, d_halts: Floats) -> tuple[Floats, Floats]:
        """Turn derivatives by the probabilities into derivatives by the weights and bonuses.

        A score gets p·(d − mean), where the mean of d is over the arcs of the same source.
        """
        graph, arcs = self.graph, self.graph.arcs
        gains, halt_gains = self.arcs * d_arcs, self.halts * d_halts
        means = total(arcs.source, gains, len(graph)) + halt_gains
        d_scores = total(arcs.choice, gains, len(self.odds)) - self.uses(means)
        d_scores += total(graph.halts, halt_gains, len(self.odds))
        d_bonuses = total(arcs.target, gains - self.arcs * means[arcs.source], len(graph))
        return graph.features.matrix.T @ d_scores, d_bonuses[: graph.core_size]

    def uses(self, walkers: Floats) -> Floats:
        """Return how often each choice is made when so many walkers at each vertex take a step."""
        graph, core = self.graph, self.graph.into_core
        shares = walkers / self.normalisers
        plain = self.odds * (graph.has_context.T @ shares)[graph.features.context]
        extra = self._extra * shares[graph.arcs.source[core]]
        return np.asarray(plain + total(graph.arcs.choice[core], extra, len(plain)))


def total(groups: Ints, values: Floats, size: int) -> Floats:
    """Return the sum of the values in each group."""
    return np.bincount(groups, values, size).astype(np.float64, copy=False)
