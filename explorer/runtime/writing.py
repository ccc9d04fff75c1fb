"""Write a file whole or not at all, so that a full disk never costs the file that was there.

The content goes to a hidden file beside the target, which then takes the target's name.
"""

import errno
import os
import re
import secrets
import shutil
import stat
import sys
from contextlib import suppress
from pathlib import Path

from explorer.errors import ExplorerError

PARTIAL = re.compile(r"\.[0-9a-f]{16}\.partial")
"""The name of a file that is being written. Only a kill leaves one behind."""

_NOT_REPLACEABLE = errno.EACCES, errno.EPERM, errno.EBUSY, errno.EROFS, errno.ENOTSUP
"""The folder is read-only, the file is another user's, or it is mounted or open elsewhere."""


def write_file(path: str | os.PathLike[str], content: str | bytes, mode: int = 0o666) -> None:
    """Write text as UTF-8, or raise ExplorerError and leave the file as it was.

    A file that exists keeps its permissions, its owner and the links to it. A new one has `mode`,
    less the umask. A pipe or a device holds nothing to lose, so it is simply written.
    """
    data = content.encode() if isinstance(content, str) else content
    try:
        _write(Path(os.path.expanduser(path)), data, mode)
    except OSError as error:
        raise unwritable(path, error.strerror) from error


def unwritable(path: str | os.PathLike[str], cause: str | None) -> ExplorerError:
    return ExplorerError(f"{path}: it cannot be written ({cause}).")


def _write(path: Path, data: bytes, mode: int) -> None:
    try:
        old = path.stat()
    except FileNotFoundError:
        _replace(path, data, mode)
        return
    if not stat.S_ISREG(old.st_mode):
        path.write_bytes(data)
    elif (descriptor := _redirected(path, old)) is not None:
        with open(descriptor, "wb", closefd=False) as stream:
            stream.write(data)
    elif old.st_nlink > 1:  # a new file would leave the other names with the old content
        _overwrite(path, data)
    else:
        os.close(os.open(path, os.O_WRONLY))  # a rename would get past a read-only file
        try:
            _replace(path, data, 0o600, old)
        except OSError as error:
            if error.errno not in _NOT_REPLACEABLE:
                raise
            _overwrite(path, data)


def _redirected(path: Path, status: os.stat_result) -> int | None:
    """Find the descriptor behind /dev/stdout or /dev/fd/3, if the shell sent it to a file."""
    numbered = [int(path.name)] if path.parent.name == "fd" and path.name.isdecimal() else []
    for descriptor in *numbered, 1, 2:
        with suppress(OSError):  # it may be closed
            if os.path.samestat(status, os.fstat(descriptor)):
                return descriptor
    return None


def _replace(path: Path, data: bytes, mode: int, old: os.stat_result | None = None) -> None:
    target = Path(os.path.realpath(path))  # a symbolic link stays, and what it names changes
    partial = target.with_name(f".{secrets.token_hex(8)}.partial")
    try:
        with open(partial, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            if old and sys.platform != "win32":
                os.chown(partial, old.st_uid, old.st_gid)
                shutil.copystat(target, partial)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())  # some disks say only now that they are full
        os.replace(partial, target)
    finally:
        with suppress(OSError):
            partial.unlink()


def _overwrite(path: Path, data: bytes) -> None:
    """Write in place, and on failure put back the old bytes, whose room is still theirs."""
    old = path.read_bytes()
    try:
        with path.open("r+b") as file:
            file.write(data)
            file.truncate()
    except BaseException:
        with suppress(OSError), path.open("r+b") as file:
            file.truncate(len(old))
            file.write(old)
        raise
