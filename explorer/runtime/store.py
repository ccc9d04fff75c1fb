"""Costly results on disk, so that they survive a restart.

An entry is a checksum and then a pickle. The checksum covers the entry's name, which comes from
the result's key and the program's own source, so a damaged, cut or misplaced entry is only a miss.
Pickles are read from this folder alone, and only its owner may write there.
"""

import hashlib
import os
import pickle
import re
import sys
import time
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs

from explorer.runtime.memory import building_trees
from explorer.runtime.writing import PARTIAL, write_file

CACHE_VARIABLE = "TREEBANK_EXPLORER_CACHE"

_OURS = re.compile(rf"[0-9a-f]{{64}}\.(result|\w+\.partial)|{PARTIAL.pattern}")
_CHECKSUM_BYTES = 32
_ABANDONED_AFTER = 3600
"""Seconds after which a partial file must have been left by a kill."""


def cache_root() -> Path:
    """Return the folder in which the program keeps what it can fetch or compute again."""
    chosen = os.environ.get(CACHE_VARIABLE)
    return Path(chosen or platformdirs.user_cache_dir("treebank-explorer", False))


class Store:
    """A folder of results that drops the least recently read past `capacity` bytes.

    It never raises on a failure of the disk.
    """

    def __init__(self, folder: Path, capacity: int, program: str | None = None) -> None:
        self.folder, self._capacity, self._program = folder, capacity, program

    def __contains__(self, key: Hashable) -> bool:
        return os.path.isfile(self._path(key))

    def get(self, key: Hashable) -> object | None:
        path = self._path(key)
        try:
            content = path.read_bytes() if self._is_private() else b""
        except OSError:
            return None
        payload = memoryview(content)[_CHECKSUM_BYTES:]
        if content[:_CHECKSUM_BYTES] != _checksum(path, payload):
            return None
        with suppress(OSError):
            os.utime(path)
        with building_trees():
            result: object = pickle.loads(payload)
        return result

    def put(self, key: Hashable, result: object) -> None:
        path = self._path(key)
        # Pickling fails on a very deep tree, or on a model whose memo grows meanwhile.
        with suppress(Exception):
            self.folder.mkdir(0o700, parents=True, exist_ok=True)
            payload = pickle.dumps(result, pickle.HIGHEST_PROTOCOL)
            size = _CHECKSUM_BYTES + len(payload)
            if size > self._capacity or not self._is_private():
                return
            self._make_room(size)
            write_file(path, _checksum(path, payload) + payload, 0o600)

    def _make_room(self, needed: int) -> None:
        """Delete the oldest entries. Files that this store did not write are left alone."""
        entries = []
        for path in self.folder.iterdir():
            with suppress(OSError):  # another process may be tidying too
                if _OURS.fullmatch(path.name):
                    status = path.stat()
                    if path.suffix == ".result":
                        entries.append((status.st_mtime, status.st_size, path))
                    elif time.time() - status.st_mtime > _ABANDONED_AFTER:
                        path.unlink()
        excess = needed + sum(size for _, size, _ in entries) - self._capacity
        for _, size, path in sorted(entries):
            if excess > 0:
                path.unlink(missing_ok=True)
                excess -= size

    def _is_private(self) -> bool:
        """Return whether only we can write to the folder.

        Whoever can write a pickle can run code.
        """
        if sys.platform == "win32":  # a user's cache is inside their profile
            return True
        status = self.folder.stat()
        return status.st_uid == os.getuid() and not status.st_mode & 0o022

    def _path(self, key: Hashable) -> Path:
        named = f"{self._program or _program()} {_written(key)}"
        return self.folder / f"{hashlib.sha256(named.encode()).hexdigest()}.result"


def _checksum(path: Path, payload: bytes | memoryview) -> bytes:
    digest = hashlib.sha256(path.name.encode())
    digest.update(payload)
    return digest.digest()


def _written(key: object) -> str:
    """Return a key as text that is the same in every run, which `repr` does not promise.

    >>> _written(("a", frozenset([2, 1]), None))
    "('a',{1,2},None)"
    """
    if key is None or isinstance(key, str | int | float):
        return repr(key)
    if isinstance(key, tuple):
        return f"({','.join(map(_written, key))})"
    if isinstance(key, frozenset):
        return f"{{{','.join(sorted(map(_written, key)))}}}"
    if is_dataclass(key):
        return type(key).__name__ + _written(tuple(getattr(key, f.name) for f in fields(key)))
    raise TypeError(f"A {type(key).__name__} cannot be part of a stored result's key.")


@cache
def _program() -> str:
    """Return a digest of our source, and of the versions of Python and the numerical libraries."""
    digest = hashlib.sha256(
        repr([sys.version, *map(version, ("numba", "numpy", "scipy"))]).encode()
    )
    package = Path(__file__).parents[1]
    for path in sorted(package.rglob("*.py")):
        digest.update(path.relative_to(package).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()
