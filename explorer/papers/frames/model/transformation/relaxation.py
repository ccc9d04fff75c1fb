"""The paper's way to solve equation 1: push flow along the arcs until little is left to push."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from explorer.errors import ExplorerError
from explorer.papers.frames.model.frame import Floats

_MAX_ROUNDS = 100_000


class Relaxed(NamedTuple):
    flow: Floats
    """Never more than the exact flow."""
    pending: float
    """The flow that was not passed on. The probabilities fall short of 1 by this much."""
    pushes: int


def relax(steps: sparse.csr_array, started: Floats, tolerance: float = 1e-9) -> Relaxed:
    """Solve flow = started + flow·steps. Each round relaxes the vertices with most flow waiting.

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
