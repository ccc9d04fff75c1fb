"""The limits that apply when one server has a room full of visitors."""

import threading
from collections.abc import Sequence
from typing import Literal

from explorer.app import internals, visitors
from explorer.treebank.files import Source, check_size, from_bytes

UPLOAD_MEGABYTES = 5
UNPACKED_MEGABYTES = 10
KEPT_MEGABYTES = 1000
"""This holds the uploads and documents of all visitors together."""
JOB_MINUTES = 15
MAX_JOBS_WAITING = 100
"""Each visitor may have so many. Learning curves need seven for each column."""

_is_open = threading.Event()
_LONG_JOBS = threading.Semaphore(1)


def open_room() -> None:
    _is_open.set()


def is_open() -> bool:
    return _is_open.is_set()


def gates(kind: Literal["needed", "quick", "long"]) -> list[threading.Semaphore]:
    """Return what a job must pass before it runs, so that no visitor can fill the workers.

    A visitor has one job of each kind running at most, and the whole room has one long job.
    """
    if not is_open() or not internals.is_drawing():
        return []
    own = visitors.current().turns.setdefault(kind, threading.Semaphore())
    return [own, _LONG_JOBS] if kind == "long" else [own]


def sources_of(files: Sequence[tuple[str, bytes]]) -> list[Source]:
    """Open uploads, given as names and contents. In a classroom their unpacked size is limited."""
    sources = [from_bytes(name, content) for name, content in files]
    if is_open():
        check_size(sources, UNPACKED_MEGABYTES)
    return sources
