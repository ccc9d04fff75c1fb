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
    """The mass u comes from the head's own rules, and is free to take edits."""
    shared_walking: float
    """The mass u0 is free too, and comes from the distribution that all heads share."""
    own_halting: float
    """The mass m comes from the head's own rules. This and the rest halt at once."""
    shared_halting: float
    """The mass m0 comes from the shared distribution."""
    shared_trigram: float
    """The mass λ·q comes from the trigram model that knows no words."""
    own_trigram: float
    """The mass β·q_w comes from the head's trigram model, under `joint` only."""

    @property
    def walking(self) -> float:
        return self.own_walking + self.shared_walking

    @property
    def straight(self) -> float:
        """Return the mass that goes straight to HALT."""
        return self.own_halting + self.shared_halting + self.shared_trigram + self.own_trigram


class FrameReport(NamedTuple):
    """All that is known of one frame. In it, flow = start.walking + arriving, and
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
    """How often a walk is expected to visit. The paper calls this I."""
    halting: float
    """The probability of the arc to HALT. It is 1 for a frame with no other arcs."""
    perturbation: float
    """The perturbation π. The head's own rule multiplies the flow here by exp π."""
    probability: float

    @property
    def walking(self) -> float:
        """Return the flow that chooses among the frame's arcs."""
        return self.flow if self.in_core else self.start.walking


class Arc(NamedTuple):
    source: Frame
    edit: Edit
    target: Frame | None
    """The frame that the arc leads to, or None for HALT."""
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
        """Return the labels that the edit takes away or moves, then the one that it adds."""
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
    """One step of a path. Its `kind` is an edit's, or one of these:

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
