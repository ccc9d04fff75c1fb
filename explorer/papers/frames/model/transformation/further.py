"""Let flow travel further off the core. This is ours, and is not in the paper.

A walk halts when it leaves the core, so a frame two edits away gets none of a word's flow, and all
words tie on it. Here a share of the walks that would leave take a *sweep* in place of that last
edit. A sweep passes once along the frame, may insert labels in each gap, and may delete or replace
each label, with the odds that the model learned for those places. It can end at any frame.

Each sweep ends somewhere, so the probabilities still sum to 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from explorer.errors import ExplorerError
from explorer.papers.frames.model.frame import HEAD, FlatRule, Floats, Frame
from explorer.papers.frames.model.transformation.edits import DELETE, INSERT, SUBSTITUTE
from explorer.papers.frames.model.transformation.graph import Probabilities, total
from explorer.papers.frames.model.transformation.model import (
    TransformationModel,
    by_head,
    distinct_frames,
)
from explorer.runtime.options import OptionError, check_options, option

_BATCH = 256


@dataclass(frozen=True)
class Reach:
    share: float = option(0.5, "The share of walks leaving the core that sweep.", least=0, most=1)
    pace: float = option(3.0, "The summed odds of a sweep's edits. It makes fewer.", most=100)

    def __post_init__(self) -> None:
        check_options(self)
        if self.pace <= 0:
            raise OptionError("pace", f"must be above 0, not {self.pace}.")


class Further:
    """A `FrameModel` made from a trained one, with no more training."""

    def __init__(self, model: TransformationModel, reach: Reach = Reach()) -> None:
        if not model.options.edits:
            raise ExplorerError("With edits off no walk leaves the core, so none can go further.")
        self.model, self.reach = model, reach
        p, graph, core = model.flow.probabilities, model.graph, model.graph.into_core
        self._leaving = 1 - p.halts - total(graph.arcs.source[core], p.arcs[core], len(graph))
        self._sweeps = Sweeps(p, reach.pace)

    def probabilities(self, rules: Sequence[FlatRule]) -> Floats:
        model, result = self.model, self.model.probabilities(rules)
        if not rules:
            return result
        frames, columns = distinct_frames(rules)
        heads = {head: at for at, head in enumerate(by_head(rules))}
        walking = np.array([model.flow.walking(model.start(head).walking) for head in heads])
        changes = []
        for at in range(0, len(frames), _BATCH):
            batch = frames[at : at + _BATCH]
            swept = np.array([self._sweeps.ending_at(frame) for frame in batch]) * self._leaving
            changes.append((swept - model.arrivals(batch)) @ walking.T)
        result += (
            self.reach.share * np.vstack(changes)[columns, [heads[each.head] for each in rules]]
        )
        return result


class Sweeps:
    """One weighted automaton for each vertex, side by side. A state is a gap in the frame."""

    def __init__(self, p: Probabilities, pace: float) -> None:
        graph, features = p.graph, p.graph.features
        gaps = [(v, at) for v, frame in enumerate(graph.frames) for at in range(len(frame) + 1)]
        vertex, position = np.array(gaps).T
        self._first = position == 0
        self._last = np.roll(self._first, -1)
        self._symbols = features.label_numbers | {HEAD: len(features.labels)}

        def odds(kind: str, width: int) -> Floats:
            context = np.array([graph.places[v].get((kind, at), -1) for v, at in gaps])
            found = np.zeros((width, len(gaps)))
            where = context >= 0
            found[:, where] = p.odds[features.first[context[where]] + np.arange(width)[:, None]]
            return found

        size = len(features.labels)
        insert, replace, delete = odds(INSERT, size), odds(SUBSTITUTE, size), odds(DELETE, 1)
        scale = pace / total(vertex, (insert + replace).sum(0) + delete[0], len(graph))[vertex]
        # In a gap: insert a label and stay, or move on. Then keep the next label, or edit it.
        self._move_on = 1 / (1 + scale * insert.sum(0))
        self._insert = np.vstack([insert * scale * self._move_on, np.zeros(len(gaps))])
        keep = self._move_on / (1 + scale * (replace.sum(0) + delete[0]))
        self._write = np.vstack([replace * scale * keep, np.zeros(len(gaps))])
        following = [self._symbols[label] for frame in graph.frames for label in frame]
        self._write[following, ~self._last] = keep[~self._last]
        self._deleting = _any_number_of(
            sparse.diags_array((delete[0] * scale * keep)[:-1], offsets=-1)
        )

    def ending_at(self, frame: Frame) -> Floats:
        """Return each vertex's probability of sweeping to this frame, by the forward algorithm."""
        forward = self._deleting @ self._first
        for symbol in (self._symbols[label] for label in frame):
            moved = np.roll(forward * self._write[symbol], 1)
            forward = self._deleting @ (forward * self._insert[symbol] + moved)
        return np.asarray((forward * self._move_on)[self._last])


def _any_number_of(step: sparse.dia_array) -> sparse.csr_array:
    """Return I + step + step² + …, which ends since a frame has only so many labels to delete."""
    closure = power = sparse.eye_array(step.shape[0], format="csr")
    while (power := power @ step.tocsr()).count_nonzero():
        closure = closure + power
    return closure
