"""The few frames and arcs of a verb's graph that one picture has room for."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from explorer.papers.frames.model.frame import Frame
from explorer.papers.frames.model.transformation.edits import HALT, Edit
from explorer.papers.frames.model.transformation.reports import (
    START,
    STOP,
    STRAIGHT,
    Arc,
    FrameReport,
    Path,
)

if TYPE_CHECKING:
    from explorer.papers.frames.model.transformation.inspection import Verb


class Link(NamedTuple):
    """Any arc of a picture. A source of None is START, and a target of None is HALT."""

    source: Frame | None
    edit: Edit
    """Its kind may also be that of a step which is no edit: start, straight or stop."""
    target: Frame | None
    probability: float
    flow: float

    @property
    def arc(self) -> Arc | None:
        """The model's arc, if this one has features."""
        if self.source is None or self.edit.kind == STOP:
            return None
        return Arc(self.source, self.edit, self.target, self.probability, self.flow)

    def __str__(self) -> str:
        words = {START: "start", STRAIGHT: "halt at once", STOP: "must halt"}
        # A lone mark of punctuation is easy to miss.
        return words.get(self.edit.kind) or re.sub(r"(?<!\S)([.,:])(?!\S)", r"“\1”", str(self.arc))


@dataclass(eq=False)
class Subgraph:
    verb: Verb
    frames: dict[Frame, FrameReport] = field(default_factory=dict)
    rows: dict[Frame, int] = field(default_factory=dict)
    """Where each frame is drawn, from 1 under START."""
    links: dict[tuple[Frame | None, Edit, Frame | None], Link] = field(default_factory=dict)

    def place(self, report: FrameReport, row: int) -> None:
        self.frames.setdefault(report.frame, report)
        self.rows.setdefault(report.frame, row)

    def join(self, link: Link) -> None:
        self.links.setdefault(link[:3], link)

    def rest(self, source: Frame | None) -> float:
        """The probability of a vertex's arcs that are not drawn. Being stopped is no choice."""
        drawn = (
            link.probability
            for link in self.links.values()
            if link.source == source and link.edit.kind != STOP
        )
        return max(0.0, round(1 - math.fsum(drawn), 12))

    def follow(self, links: Iterable[Link]) -> None:
        """Add a path. Each new frame goes under the one that it comes from."""
        for link in links:
            for frame, above in (link.source, None), (link.target, link.source):
                if frame is not None and frame not in self.frames:
                    self.place(self.verb.frame(frame), self.rows[above] + 1 if above else 1)
            self.join(link)


def entering(report: FrameReport) -> Link:
    return Link(None, Edit(START), report.frame, report.start.walking, report.start.walking)


def halting(report: FrameReport) -> Link:
    """A frame with no edits halts all the flow that reaches it."""
    flow = report.flow if report.halting == 1 else report.walking * report.halting
    return Link(report.frame, Edit(HALT), None, report.halting, flow)


def links_of(verb: Verb, path: Path) -> list[Link]:
    """One for each step."""
    links = []
    for kind, frame, probability, arc in path.steps:
        if arc:
            links.append(Link(*arc))
        elif kind == STOP:
            report = verb.frame(frame)
            stop = Link(frame, Edit(STOP), None, 1.0, report.stopped)
            links.append(halting(report) if report.halting == 1 else stop)
        else:
            links.append(Link(None, Edit(kind), frame, probability, probability))
    return links


def of_paths(verb: Verb, paths: Sequence[Path]) -> Subgraph:
    """Just these paths. The longest is laid first, so that most arcs point down."""
    graph = Subgraph(verb)
    for path in sorted(paths, key=lambda path: -len(path.steps)):
        graph.follow(links_of(verb, path))
    return graph
