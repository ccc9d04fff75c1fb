"""Choose which frames and arcs to draw, of the thousands that a verb's graph has.

The picture grows down from START, each time along the arc that brings the most flow to the most
probable frame that there is room for. Then the busiest arcs among its frames are added.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from explorer.papers.frames.model.frame import Frame
from explorer.papers.frames.model.transformation.edits import (
    DELETE,
    HALT,
    INSERT,
    SUBSTITUTE,
    SWAP,
    Edit,
)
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


EDITS = INSERT, DELETE, SUBSTITUTE, SWAP
ROWS = 3
_MAX_WIDTH = 4
"""More frames in a row would make the type small, so a larger picture grows downwards."""
_BRANCHES = 2
_OFFERS = 12
"""How many of a frame's edits are considered."""
_UNSEEN_SHARE = 1 / 3
_EXPANSION = 3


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
        """Return the model's arc, if this one has features."""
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
        """Sum the probabilities of a vertex's arcs that are not drawn. A forced stop is no arc."""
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
    """Return the frame's arc to HALT. A frame with no edits halts all the flow that reaches it."""
    flow = report.flow if report.halting == 1 else report.walking * report.halting
    return Link(report.frame, Edit(HALT), None, report.halting, flow)


def links_of(verb: Verb, path: Path) -> list[Link]:
    """Return one link for each step of the path."""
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
    """Lay out just these paths. The longest goes first, so that most arcs point down."""
    graph = Subgraph(verb)
    for path in sorted(paths, key=lambda path: -len(path.steps)):
        graph.follow(links_of(verb, path))
    return graph


@dataclass(frozen=True)
class Scope:
    frames: int = 12
    more_arcs: int = 6
    """How many arcs are drawn beside those that lead into and out of each frame."""
    edits: tuple[str, ...] = EDITS
    least: float = 0.0
    """Edits of a lower probability are not drawn."""
    centre: Frame | None = None
    """Draw this frame's sources and targets, in place of the verb's likeliest frames."""
    expanded: tuple[Frame, ...] = ()

    def allows(self, link: Link) -> bool:
        return link.edit.kind in self.edits and link.probability >= self.least


def choose(verb: Verb, scope: Scope = Scope(), path: Sequence[Link] = ()) -> Subgraph:
    """Choose the frames and arcs to draw. Those of the `path` are always among them."""
    growth = _Growth(verb, scope)
    growth.graph.follow(path)
    if scope.centre:
        growth.around(scope.centre)
    else:
        growth.from_start()
    for frame in scope.expanded:
        growth.expand(frame, _EXPANSION)
    growth.close()
    return growth.graph


class _Growth:
    def __init__(self, verb: Verb, scope: Scope) -> None:
        self.verb, self.scope, self.graph = verb, scope, Subgraph(verb)
        self.width = min(math.ceil(scope.frames / ROWS), _MAX_WIDTH)
        self.depth = math.ceil(scope.frames / self.width)
        self.reports: dict[Frame, FrameReport] = {}

    def from_start(self) -> None:
        graph, size = self.graph, self.scope.frames
        starts = (-self.verb.starts.walking).argsort(kind="stable")[:size]
        likeliest = self.verb.frames([self.verb.graph.frames[at] for at in starts])
        self.reports |= {report.frame: report for report in likeliest}
        offers = [entering(report) for report in likeliest if report.start.walking]
        offers += [link for frame in graph.frames for link in self.offers(frame)]
        while len(graph.frames) < size and (possible := self.with_room(offers)):
            unseen = sum(not report.tokens for report in graph.frames.values())
            if size - len(graph.frames) <= size * _UNSEEN_SHARE - unseen:
                possible = [link for link in possible if not self.target(link).tokens] or possible
            link = max(possible, key=self.worth)
            self.add(link, self.row(link))
            # A walk that an edit takes out of the core goes no further.
            if self.row(link) < self.depth and (link.source is None or self.target(link).in_core):
                offers += self.offers(self.target(link).frame)

    def around(self, centre: Frame) -> None:
        verb, report = self.verb, self.verb.frame(centre)
        arcs = verb.graph.arcs_into([centre])
        sources = zip(arcs.source.tolist(), arcs.edits, strict=True)
        links = self.busiest(Link(*verb.arc(source, edit)) for source, edit in sources)
        for link in links[: self.width]:
            self.graph.follow([link])
        self.graph.place(report, 1)
        self.graph.join(halting(report))
        if report.start.walking:
            self.graph.join(entering(report))
        self.expand(centre, self.width)

    def expand(self, frame: Frame, most: int) -> None:
        if frame not in self.graph.frames:
            return
        new = [link for link in self.offers(frame) if link.target not in self.graph.frames]
        links = self.busiest(new)[:most]
        row, filled = self.graph.rows[frame] + 1, Counter(self.graph.rows.values())
        while filled[row] + len(links) > _MAX_WIDTH + 1:
            row += 1
        for link in links:
            self.add(link, row)

    def close(self) -> None:
        """Lead from START to the top row, add the busiest arcs, and leave no dead end."""
        graph, rows = self.graph, self.graph.rows
        for frame, report in graph.frames.items():
            if rows[frame] == 1 and report.start.walking:
                graph.join(entering(report))
        joined = {(link.source, link.target) for link in graph.links.values()}
        # An arc along a row, or past one, would have to be drawn around other frames.
        more = [
            Link(*arc)
            for arc in self.verb.arcs_among(list(graph.frames))
            if arc.target and abs(rows[arc.source] - rows[arc.target]) == 1
            if (arc.source, arc.target) not in joined
        ]
        for link in self.busiest(more)[: self.scope.more_arcs]:
            graph.join(link)
        going_down = {
            link.source
            for link in graph.links.values()
            if link.source and (link.target is None or rows[link.target] > rows[link.source])
        }
        for frame, report in graph.frames.items():
            if frame not in going_down:
                graph.join(halting(report))

    def offers(self, frame: Frame) -> list[Link]:
        edits = (Link(*arc) for arc in self.verb.arcs_from(frame).arcs)
        links = list(filter(self.scope.allows, edits))[:_OFFERS]
        new = [link.target for link in links if link.target and link.target not in self.reports]
        self.reports |= {report.frame: report for report in self.verb.frames(new)}
        return links

    def with_room(self, offers: Iterable[Link]) -> list[Link]:
        filled = Counter(self.graph.rows.values())
        branches = Counter(link.source for link in self.graph.links.values())
        return [
            link
            for link in offers
            if link.target not in self.graph.frames
            if self.row(link) <= self.depth and filled[self.row(link)] < self.width
            if link.source is None or branches[link.source] < _BRANCHES
        ]

    def busiest(self, links: Iterable[Link]) -> list[Link]:
        """Sort the links by falling flow, and keep one for each pair of frames."""
        best: dict[object, Link] = {}
        for link in sorted(links, key=lambda link: (-link.flow, -link.probability)):
            if self.scope.allows(link):
                best.setdefault((link.source, link.target), link)
        return list(best.values())

    def add(self, link: Link, row: int) -> None:
        self.graph.place(self.target(link), row)
        self.graph.join(link)

    def worth(self, link: Link) -> float:
        return math.sqrt(link.flow) * self.target(link).probability

    def target(self, link: Link) -> FrameReport:
        assert link.target is not None
        return self.reports[link.target]

    def row(self, link: Link) -> int:
        return self.graph.rows[link.source] + 1 if link.source else 1
