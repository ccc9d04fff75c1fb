"""The edits that turn one frame into another, and what each can see of its frame (section 5)."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from explorer.papers.frames.model.frame import HEAD, Frame

KINDS = INSERT, DELETE, SUBSTITUTE, SWAP, HALT = "insert", "delete", "substitute", "swap", "halt"
LEFT, RIGHT, ACROSS = "left", "right", "across"
MAX_LENGTH = 10
"""Halting does not tell longer frames apart."""


class Context(NamedTuple):
    """All that an edit's features see of its frame. `left` and `right` are None at an edge."""

    kind: str
    side: str | None = None
    left: str | None = None
    right: str | None = None
    old: str | None = None
    """The label that is deleted or replaced, or the first of two that swap."""
    second: str | None = None
    length: int | None = None
    core: bool | None = None


class Edit(NamedTuple):
    kind: str
    position: int = 0
    """The index of the label, or of the first of two that swap. An insertion goes before it."""
    new: str | None = None

    def apply(self, frame: Frame) -> Frame:
        """
        >>> Edit(SWAP, 1).apply(("TO", HEAD, "NP"))
        ('TO', 'NP', '')
        """
        before, after = frame[: self.position], frame[self.position :]
        if self.kind == SWAP:
            return (*before, after[1], after[0], *after[2:])
        new = () if self.new is None else (self.new,)
        return before + new + after[self.kind in (DELETE, SUBSTITUTE) :]


def contexts(frame: Frame, core: bool, edits: bool = True) -> Iterator[tuple[int, Context]]:
    """Yield each place where something can happen to the frame, with its position."""
    yield 0, Context(HALT, length=min(len(frame), MAX_LENGTH), core=core)
    if not edits:
        return
    head, padded = frame.index(HEAD), (None, *frame, None)
    for at in range(len(frame) + 1):
        yield at, Context(INSERT, LEFT if at <= head else RIGHT, padded[at], padded[at + 1])
    for at, label in enumerate(frame):
        side, left = LEFT if at < head else RIGHT, padded[at]
        if at != head:
            yield at, Context(DELETE, side, left, padded[at + 2], label)
            yield at, Context(SUBSTITUTE, side, left, padded[at + 2], label)
        if at + 1 < len(frame) and label != frame[at + 1]:
            side = ACROSS if head in (at, at + 1) else side
            yield at, Context(SWAP, side, left, padded[at + 3], label, frame[at + 1])


def deletions(frame: Frame) -> Iterator[tuple[int, Frame]]:
    for at, label in enumerate(frame):
        if label != HEAD:
            yield at, frame[:at] + frame[at + 1 :]


class Sources:
    """Finds which of some frames are one edit from a target, without trying every edit."""

    def __init__(self, frames: Sequence[Frame]) -> None:
        self.numbers = {frame: number for number, frame in enumerate(frames)}
        self._shortened: dict[Frame, list[tuple[int, int]]] = {}
        for number, frame in enumerate(frames):
            for at, rest in deletions(frame):
                self._shortened.setdefault(rest, []).append((number, at))

    def of(self, target: Frame) -> Iterator[tuple[int, Edit]]:
        """Yield the number of each source, with the edit that makes the target of it."""
        for source, at in self._shortened.get(target, ()):
            yield source, Edit(DELETE, at)
        itself = self.numbers.get(target)
        for at, rest in deletions(target):
            if rest in self.numbers:
                yield self.numbers[rest], Edit(INSERT, at, target[at])
            for source, where in self._shortened.get(rest, ()):
                if where == at and source != itself:
                    yield source, Edit(SUBSTITUTE, at, target[at])
        for at in range(len(target) - 1):
            swap = Edit(SWAP, at)
            other = self.numbers.get(swap.apply(target))
            if other is not None and other != itself:
                yield other, swap
