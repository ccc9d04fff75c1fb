"""Where walks go: equations 1 and 2, solved exactly.

A walk may start at any vertex. It moves freely in the core, and halts if it arrives outside it.
So the chance that a walk from e halts at f is K(e, f) = (B·G·E + D)(e, f), where

    B  enters the core: 1 if e is in it, else e's arcs into it
    G  = (I − P)⁻¹ counts visits, P being the arcs within the core
    E  leaves the core: halting if f is in it, else the arcs to f
    D  passes it by: arcs between frames outside it, and halting there
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from explorer.errors import ExplorerError
from explorer.papers.frames.model.frame import Floats
from explorer.papers.frames.model.transformation.features import Ints
from explorer.papers.frames.model.transformation.graph import Graph, Probabilities, total

_MAX_ROUNDS = 100_000


class Flow:
    def __init__(self, probabilities: Probabilities) -> None:
        self.graph = graph = probabilities.graph
        self.probabilities, size = probabilities, graph.core_size
        where = graph.arcs.source, graph.arcs.target
        self.steps = sparse.csr_array((probabilities.arcs, where), shape=(len(graph),) * 2)
        self.visits: Floats = np.linalg.inv(np.eye(size) - self.steps[:size, :size].toarray())

    def walking(self, started: Floats) -> Floats:
        """Return the flow that takes an arc at each vertex, given the flow that starts at each."""
        size = self.graph.core_size
        outside = np.concatenate([np.zeros(size), started[size:]])
        entering = started[:size] + (self.steps.T @ outside)[:size]
        return np.concatenate([entering @ self.visits, started[size:]])


class Entries:
    """The cells of K that training needs, listed once.

    Each entry is a vertex in a row, such as a frame seen with a word. Flow starts at the entries of
    a row, and is wanted only where it halts at one of them. The lists hold indices into
    `[arc probabilities, halting probabilities, 1]`.
    """

    def __init__(self, graph: Graph, rows: Ints, vertices: Ints) -> None:
        self.rows, self.shape = rows, (int(rows.max()) + 1, graph.core_size)
        source, target, size = graph.arcs.source, graph.arcs.target, graph.core_size
        core, halts, one = np.arange(size), len(source), len(source) + len(graph)

        arcs = np.flatnonzero((source >= size) & (target < size))
        entry, at = _matches(vertices, np.r_[source[arcs], core])
        self.enter = entry, np.r_[arcs, np.full(size, one)][at], np.r_[target[arcs], core][at]

        arcs = np.flatnonzero((source < size) & (target >= size))
        entry, at = _matches(vertices, np.r_[target[arcs], core])
        self.leave = entry, np.r_[arcs, halts + core][at], np.r_[source[arcs], core][at]

        arcs = np.flatnonzero((source >= size) & (target >= size))
        entry, at = _matches(vertices, source[arcs])
        cells = rows * len(graph) + vertices
        found, other = _matches(rows[entry] * len(graph) + target[arcs[at]], cells)
        self.bypass = entry[found], arcs[at[found]], other

        self.within = np.flatnonzero((source < size) & (target < size))


class Halting:
    """This computes u·K at each entry, without D's diagonal, and the derivatives of that."""

    def __init__(self, entries: Entries, flow: Flow, started: Floats) -> None:
        self.entries, self.flow, self.started = entries, flow, started
        self._p = p = np.r_[flow.probabilities.arcs, flow.probabilities.halts, 1]
        self._entering = self._by_row(started, entries.enter)
        entry, arc, vertex = entries.leave
        self._visited = (self._entering @ flow.visits)[entries.rows[entry], vertex]
        self.values = total(entry, self._visited * p[arc], len(started))
        entry, arc, other = entries.bypass
        self.values += total(other, started[entry] * p[arc], len(started))

    def _by_row(self, values: Floats, links: tuple[Ints, Ints, Ints]) -> sparse.csr_array:
        entry, arc, vertex = links
        where = self.entries.rows[entry], vertex
        return sparse.csr_array((values[entry] * self._p[arc], where), shape=self.entries.shape)

    def backward(self, d_values: Floats) -> tuple[Floats, Floats, Floats]:
        """Return derivatives by the starting flow, the arc probabilities and the halting ones."""
        entries, p, started, visits = self.entries, self._p, self.started, self.flow.visits
        leaving = self._by_row(d_values, entries.leave)
        entry, arc, _ = entries.leave
        d_p = total(arc, d_values[entry] * self._visited, len(p))

        entry, arc, vertex = entries.enter
        worth = (leaving @ visits.T)[entries.rows[entry], vertex]
        d_started = total(entry, worth * p[arc], len(started))
        d_p += total(arc, worth * started[entry], len(p))

        entry, arc, other = entries.bypass
        d_started += total(entry, d_values[other] * p[arc], len(started))
        d_p += total(arc, d_values[other] * started[entry], len(p))

        arcs, within = self.flow.graph.arcs, entries.within
        d_steps = visits.T @ (self._entering.T @ leaving).toarray() @ visits.T
        d_p[within] += d_steps[arcs.source[within], arcs.target[within]]
        return d_started, d_p[: len(arcs.source)], d_p[len(arcs.source) : -1]


def _matches(keys: Ints, others: Ints) -> tuple[Ints, Ints]:
    """Return every i and j with keys[i] == others[j].

    >>> [each.tolist() for each in _matches(np.array([7, 8, 9]), np.array([9, 7, 9]))]
    [[0, 2, 2], [1, 0, 2]]
    """
    order = np.argsort(others, kind="stable")
    first = np.searchsorted(others[order], keys)
    sizes = np.searchsorted(others[order], keys, side="right") - first
    left = np.repeat(np.arange(len(keys)), sizes)
    return left, order[np.arange(len(left)) + (first - np.cumsum(sizes) + sizes)[left]]


class Relaxed(NamedTuple):
    flow: Floats
    """The flow at each vertex. It is never more than the exact flow."""
    pending: float
    """The flow that was not passed on. The probabilities fall short of 1 by this much."""
    pushes: int


def relax(steps: sparse.csr_array, started: Floats, tolerance: float = 1e-9) -> Relaxed:
    """Approximate flow = started + flow·steps, as the paper does.

    Each round passes on the flow of the vertices where most is waiting.

    >>> relaxed = relax(sparse.csr_array([[0, 0.5], [0.5, 0]]), np.array([0.75, 0]))
    >>> relaxed.flow.round(6).tolist()
    [1.0, 0.5]
    """
    flow, waiting, pushes = np.zeros(len(started)), started.astype(float), 0
    for _ in range(_MAX_ROUNDS):
        if waiting.sum() <= tolerance:
            return Relaxed(flow, float(waiting.sum()), pushes)
        pushed = np.where(waiting >= min(waiting.mean(), waiting.max()), waiting, 0)
        flow += pushed
        waiting = waiting - pushed + steps.T @ pushed
        pushes += int(np.count_nonzero(pushed))
    raise ExplorerError(
        f"The flow did not settle to within {tolerance:g} in {_MAX_ROUNDS:,} rounds: "
        "some walks hardly ever halt."
    )
