"""The graph as one head word sees it: its frames, its arcs, and the flow along them."""

import math
from collections.abc import Sequence

import numpy as np

from explorer.papers.frames.model.frame import FlatRule, Floats, Frame
from explorer.papers.frames.model.transformation.edits import HALT, Edit
from explorer.papers.frames.model.transformation.flow import Relaxed, relax
from explorer.papers.frames.model.transformation.lexicon import check_frames
from explorer.papers.frames.model.transformation.model import TransformationModel
from explorer.papers.frames.model.transformation.reports import (
    Arc,
    FrameReport,
    FromStart,
    Outgoing,
)

_BUSIEST = 10


class Verb:
    def __init__(self, model: TransformationModel, head: str) -> None:
        self.model, self.head, self.graph = model, head, model.graph
        self.tokens = int(model.lexicon.count[model.lexicon.rules_of(head)].sum())
        self.seen = self.tokens > 0
        """Whether training had the head. If not, it gets the shared distribution."""
        self.starts = model.start(head)
        self.start = FromStart(*(float(np.sum(part)) for part in self.starts))
        """START's arcs to all frames together."""
        self.walking = model.flow.walking(self.starts.walking)
        """The flow that takes an arc, at each vertex."""

    def top_frames(self, n: int = 12) -> list[FrameReport]:
        """Return the likeliest frames among the vertices, and among edits of the busiest ones."""
        busiest = (self.graph.frames[at] for at in np.argsort(-self.walking)[:_BUSIEST])
        near = [arc.target for frame in busiest for arc in self.arcs_from(frame, n).arcs]
        best = (self.graph.frames[at] for at in np.argsort(-self._of_vertices(), kind="stable")[:n])
        reports = self.frames(list(dict.fromkeys([*best, *filter(None, near)])))
        return sorted(reports, key=lambda report: -report.probability)[:n]

    def _of_vertices(self) -> Floats:
        """Return the probability of every vertex, from the stored arcs."""
        flow, starts, frames = self.model.flow, self.starts, self.graph.frames
        stopped = (flow.steps.T @ self.walking) * (np.arange(len(frames)) >= self.graph.core_size)
        p: Floats = self.walking * flow.probabilities.halts + stopped + starts.halting
        p += starts.shared_trigram * self.model.lexicon.shared_trigram
        if starts.own_trigram:
            rules = [FlatRule(self.head, frame) for frame in frames]
            p += starts.own_trigram * self.model.lexicon.trigrams.own.probabilities(rules)
        return p

    def frame(self, frame: Frame) -> FrameReport:
        return self.frames([frame])[0]

    def frames(self, frames: Sequence[Frame]) -> list[FrameReport]:
        check_frames(frames, self.model.labels)
        if not frames:
            return []
        rules = [FlatRule(self.head, frame) for frame in frames]
        q, q_w = (trigram.probabilities(rules).tolist() for trigram in self.model.lexicon.trigrams)
        stopped = (self.model.arrivals(frames) @ self.walking).tolist()
        inflow = (self.model.flow.steps.T @ self.walking).tolist()
        reports = []
        for at, rule in enumerate(rules):
            vertex, core = self.graph.numbers.get(rule.frame), self.model.in_core(rule.frame)
            parts, heads, halting, arriving = [0.0] * 4, 0, 1.0, stopped[at]
            if vertex is not None:
                parts = [float(part[vertex]) for part in self.starts[:4]]
                heads = int(self.model.lexicon.head_types[vertex])
                halting = float(self.model.flow.probabilities.halts[vertex])
                arriving = inflow[vertex]
            parts += self.start.shared_trigram * q[at], self.start.own_trigram * q_w[at]
            start = FromStart(*parts)
            flow, walking = start.walking + arriving, start.walking + arriving * core
            own = start.own_walking
            reports.append(
                FrameReport(
                    rule.frame,
                    tokens=self.model.counts.get(rule, 0),
                    heads=heads,
                    in_core=core,
                    start=start,
                    arriving=arriving,
                    stopped=stopped[at],
                    flow=flow,
                    halting=halting,
                    perturbation=math.log1p(own / (start.shared_walking + arriving)) if own else 0,
                    probability=start.straight + walking * halting + stopped[at],
                )
            )
        return reports

    def arcs_from(self, frame: Frame, top: int | None = None) -> Outgoing:
        """Return the arcs that leave a frame. Only the core and the training frames have edits."""
        check_frames([frame], self.model.labels)
        vertex = self.graph.numbers.get(frame)
        if vertex is None:
            return Outgoing([], Arc(frame, Edit(HALT), None, 1.0, 0.0), 0.0, 0)
        arcs = [self.arc(vertex, edit) for edit in self.graph.edits_of(vertex) if edit.kind != HALT]
        arcs.sort(key=lambda arc: -arc.probability)
        rest = arcs[len(arcs) if top is None else top :]
        left = math.fsum(arc.probability for arc in rest)
        return Outgoing(arcs[:top], self.arc(vertex, Edit(HALT)), left, len(rest))

    def arcs_among(self, frames: Sequence[Frame]) -> list[Arc]:
        """Return the edits between these frames, by falling flow. Several may join one pair."""
        check_frames(frames, self.model.labels)
        wanted = dict.fromkeys(frames)
        found = self.graph.arcs_into(list(wanted))
        arcs = [
            self.arc(source, edit)
            for source, edit in zip(found.source.tolist(), found.edits, strict=True)
            if self.graph.frames[source] in wanted
        ]
        return sorted(arcs, key=lambda arc: -arc.flow)

    def arc(self, vertex: int, edit: Edit) -> Arc:
        source, p = self.graph.frames[vertex], self.model.flow.probabilities.of(vertex, edit)
        target = None if edit.kind == HALT else edit.apply(source)
        return Arc(source, edit, target, p, p * float(self.walking[vertex]))

    def relaxed(self, tolerance: float = 1e-9) -> Relaxed:
        """Compute `walking` by the paper's relaxation, in place of the exact solution."""
        going_on = np.arange(len(self.graph)) < self.graph.core_size
        return relax((self.model.flow.steps * going_on).tocsr(), self.starts.walking, tolerance)
