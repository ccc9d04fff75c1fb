"""What changes when one server has a room full of visitors."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, field

import streamlit as st

from explorer.treebank.files import Source, check_size, from_bytes
from explorer.ui import internals

UPLOAD_MEGABYTES = 5
UNPACKED_MEGABYTES = 10
KEPT_MEGABYTES = 1000
"""For the uploads and documents of all visitors together."""
JOB_MINUTES = 15
MOST_JOBS_WAITING = 100
"""For each visitor. Learning curves need seven for each column."""

_is_open = threading.Event()
_LONG_JOBS = threading.Semaphore(1)


@dataclass(frozen=True, eq=False)
class Visitor:
    """A visitor has one job of each kind running at most, so none can fill the workers."""

    needed: threading.Semaphore = field(default_factory=threading.Semaphore)
    quick: threading.Semaphore = field(default_factory=threading.Semaphore)
    long: threading.Semaphore = field(default_factory=threading.Semaphore)

    def gates(self, is_quick: bool) -> list[threading.Semaphore]:
        """The whole room has one long job running at most, which leaves workers for quick ones."""
        return [self.quick] if is_quick else [self.long, _LONG_JOBS]


def open_room() -> None:
    _is_open.set()


def is_open() -> bool:
    return _is_open.is_set()


def visitor() -> Visitor | None:
    """Whose page is being drawn. None outside a classroom."""
    if not is_open() or not internals.is_drawing():
        return None
    found: Visitor = st.session_state.setdefault("gates", Visitor())
    return found


def sources_of(files: Sequence[tuple[str, bytes]]) -> list[Source]:
    """Uploads, by name and content."""
    sources = [from_bytes(name, content) for name, content in files]
    if is_open():
        check_size(sources, UNPACKED_MEGABYTES)
    return sources
