"""What inspecting a trained model returns. Every flow and probability is for one head."""

from math import prod
from typing import NamedTuple

from explorer.papers.frames.model.frame import Frame, written
from explorer.papers.frames.model.transformation.edits import (
    DELETE,
    HALT,
    INSERT,
    SUBSTITUTE,
    SWAP,
    Edit,
)

START, STRAIGHT, STOP = "start", "straight", "stop"


class FromStart(NamedTuple):
    """The mass that START sends to one frame. Over all frames, the six parts sum to 1."""

    own_walking: float
    """u: from the head's own rules, and free to take edits."""
    shared_walking: float
    """u0: the same, from the distribution that all heads share."""
    own_halting: float
    """m: from the head's own rules. This and the rest halt at once."""
    shared_halting: float
    """m0."""
    shared_trigram: float
    """λ·q: from the trigram model that knows no words."""
    own_trigram: float
    """β·q_w: from the head's trigram model, in `joint` only."""

    @property
    def walking(self) -> float:
        return self.own_walking + self.shared_walking

    @property
    def straight(self) -> float:
        """The mass that goes straight to HALT."""
        return self.own_halting + self.shared_halting + self.shared_trigram + self.own_trigram


class FrameReport(NamedTuple):
    """flow = start.walking + arriving, and
    probability = start.straight + (flow − stopped) · halting + stopped.
    """

    frame: Frame
    tokens: int
    """How often training had the frame with this head."""
    heads: int
    """How many heads training had it with."""
    in_core: bool
    start: FromStart
    arriving: float
    """The flow along all arcs from frames."""
    stopped: float
    """The flow that halts because it arrives outside the core: all of `arriving`, or none."""
    flow: float
    """I: how often a walk is expected to visit."""
    halting: float
    """The probability of the arc to HALT. It is 1 for a frame with no other arcs."""
    perturbation: float
    """π: the head's own rule multiplies the flow here by exp π."""
    probability: float

    @property
    def walking(self) -> float:
        """The flow that chooses among the frame's arcs."""
        return self.flow if self.in_core else self.start.walking


class Arc(NamedTuple):
    source: Frame
    edit: Edit
    target: Frame | None
    """None for HALT."""
    probability: float
    flow: float

    @property
    def kind(self) -> str:
        return self.edit.kind

    @property
    def position(self) -> int:
        return self.edit.position

    @property
    def labels(self) -> tuple[str, ...]:
        """Those that the edit takes away or moves, then the one that it adds."""
        touched = {DELETE: 1, SUBSTITUTE: 1, SWAP: 2}.get(self.kind, 0)
        new = () if self.edit.new is None else (self.edit.new,)
        return self.source[self.position : self.position + touched] + new

    def __str__(self) -> str:
        forms = {
            INSERT: "insert {}",
            DELETE: "delete {}",
            SUBSTITUTE: "{} → {}",
            SWAP: "swap {} {}",
        }
        return forms.get(self.kind, HALT).format(*(written((label,)) for label in self.labels))


class Outgoing(NamedTuple):
    """The probabilities of `arcs` and `halt` sum to 1 with `rest`."""

    arcs: list[Arc]
    """Edits, the most probable first."""
    halt: Arc
    rest: float
    rest_count: int
    """How many edits are not listed."""


class Step(NamedTuple):
    """`kind` is an edit's, or one of these:

    start     START sends a walk to the frame
    straight  START chooses the frame, which halts at once: the only step of its path
    halt      the walk takes the frame's arc to HALT
    stop      the walk has arrived outside the core, so must halt
    """

    kind: str
    frame: Frame
    """Where the walk is after the step."""
    probability: float
    arc: Arc | None = None


class Path(NamedTuple):
    steps: list[Step]

    @property
    def probability(self) -> float:
        return prod(step.probability for step in self.steps)

    @property
    def frame(self) -> Frame:
        return self.steps[-1].frame
