"""The files behind a path or an upload: one file, a folder's files, or a zip's members."""

import gzip
import io
import lzma
import os
import zipfile
import zlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from explorer.errors import ExplorerError

MAX_BYTES = 500 * 2**20
"""The most that is read for one treebank, once unpacked."""
_DAMAGE = (
    OSError, EOFError, RuntimeError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile
)  # fmt: skip


class File(NamedTuple):
    name: str
    open: Callable[[], IO[bytes]]
    size: int = 0
    """In bytes, as the folder or zip lists it."""

    def read(self, limit: int = MAX_BYTES + 1) -> bytes:
        """Return at most `limit` bytes, unpacked if the file is gzipped."""
        try:
            with self.open() as stream:
                head = stream.read(2)
                if head != b"\x1f\x8b":
                    return head + stream.read(max(limit - 2, 0))
            with self.open() as stream, gzip.open(stream) as unpacked:
                return unpacked.read(limit)
        except _DAMAGE as error:
            cause = getattr(error, "strerror", None) or error
            raise ExplorerError(f"it cannot be read ({cause})") from error


class Source(NamedTuple):
    """What a user named. A single file is always read; of a folder or zip, only some files are."""

    name: str
    files: list[File]
    is_collection: bool


def from_path(path: str | os.PathLike[str], name: str | None = None) -> Source:
    """Open a file, folder or zip. Messages call it `name`, if that is given."""
    location = expanded(path)
    name = name or location.as_posix()
    try:
        if location.is_dir():
            found = [file.relative_to(location) for file in location.rglob("*") if file.is_file()]
            files = [
                _on_disk((name / file).as_posix(), location / file)
                for file in found
                if not _is_hidden(file.parts)
            ]
            return Source(name, files, is_collection=True)
        if location.is_file() and not zipfile.is_zipfile(location) and not _named_zip(name):
            return Source(name, [_on_disk(name, location)], is_collection=False)
        if location.stat().st_size > MAX_BYTES:
            raise too_large(name)
        with location.open("rb") as stream:  # a zip, or a pipe, which can be read only once
            content = stream.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise ExplorerError(f"{name}: there is no such file or folder.") from None
    except OSError as error:
        raise ExplorerError(f"{name}: it cannot be read ({error.strerror}).") from error
    return from_bytes(name, content)


def from_bytes(name: str, content: bytes) -> Source:
    if len(content) > MAX_BYTES:
        raise too_large(name)
    if not (content.startswith(b"PK\x03\x04") or (content and _named_zip(name))):
        return Source(name, [File(name, partial(io.BytesIO, content))], is_collection=False)
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise ExplorerError(f"{name}: the zip is damaged or incomplete ({error}).") from error
    files = [
        File(f"{name}/{member.filename}", partial(archive.open, member), member.file_size)
        for member in archive.infolist()
        if not member.filename.endswith("/")
        and not _is_hidden(PurePosixPath(member.filename).parts)
    ]
    return Source(name, files, is_collection=True)


def check_size(sources: Sequence[Source], megabytes: int) -> None:
    """Refuse sources over a limit. They are read, since a zip may lie and a gzip states no size."""
    room = megabytes * 2**20
    for file in (file for source in sources for file in source.files):
        with suppress(ExplorerError):  # a damaged file is reported when it is read in earnest
            room -= len(file.read(room + 2))
        if room < 0:
            raise ExplorerError(f"{file.name}: unpacked, this passes the limit of {megabytes} MB.")


def expanded(path: str | os.PathLike[str]) -> Path:
    """Expand `~` to the home folder. `Path.expanduser` would raise on the name `~$notes.mrg`."""
    return Path(os.path.expanduser(path))


def too_large(name: str) -> ExplorerError:
    return ExplorerError(f"{name}: the treebank is over the limit of {MAX_BYTES // 2**20} MB.")


def _on_disk(name: str, path: Path) -> File:
    return File(name, lambda: path.open("rb"), path.stat().st_size)


def _named_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def _is_hidden(parts: tuple[str, ...]) -> bool:
    """Return whether a path is one that version control or a Mac's archiver leaves behind."""
    return any(part == "__MACOSX" or (part.startswith(".") and part != "..") for part in parts)
