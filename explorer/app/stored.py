"""Costly results are kept on disk, but only for treebanks that the server itself has."""

import os
import time
from collections.abc import Callable, Hashable
from functools import cache
from typing import TypeVar, cast

from explorer.errors import ExplorerError
from explorer.runtime.progress import Progress
from explorer.runtime.store import Store, cache_root
from explorer.transforms.registry import PLUGINS
from explorer.treebank.treebank import Treebank

_Result = TypeVar("_Result")

SIZE_VARIABLE = "TREEBANK_EXPLORER_RESULTS_MB"
_MEGABYTES = 2000
_COSTLY = 2.0
"""A result is stored if it took more seconds than this."""
_admitted: set[str] = set()


def admit(treebank: Treebank) -> None:
    """Let a treebank's results reach the disk. An upload is never admitted."""
    _admitted.add(treebank.corpus.digest)


def has(key: Hashable) -> bool:
    return _may_keep(key) and key in _store()


def through_disk(key: Hashable, work: Callable[[Progress], _Result], progress: Progress) -> _Result:
    """Return the stored result, or else do the work and store its result if it was costly."""
    if not _may_keep(key):
        return work(progress)
    if (kept := _store().get(key)) is not None:
        return cast(_Result, kept)
    started = time.monotonic()
    result = work(progress)
    if time.monotonic() - started > _COSTLY:
        _store().put(key, result)
    return result


def _may_keep(key: Hashable) -> bool:
    """Store nothing while a plugin is loaded, since its code may change under the same name."""
    return not PLUGINS and _names_admitted(key)


def _names_admitted(key: Hashable) -> bool:
    if isinstance(key, tuple):
        return any(map(_names_admitted, key))
    return isinstance(key, str) and key in _admitted


@cache
def _store() -> Store:
    megabytes = os.environ.get(SIZE_VARIABLE) or str(_MEGABYTES)
    if not megabytes.isdecimal():
        raise ExplorerError(f"{SIZE_VARIABLE} must be a number of megabytes, not “{megabytes}”.")
    return Store(cache_root() / "results", int(megabytes) * 10**6)
