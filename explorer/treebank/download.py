"""The public treebanks and their terms. Find one on this machine, or fetch it when asked."""

import errno
import hashlib
import os
import sys
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from explorer.errors import ExplorerError
from explorer.runtime.progress import Progress, part, quiet
from explorer.runtime.store import cache_root
from explorer.runtime.writing import unwritable, write_file

MIRROR_VARIABLE = "TREEBANK_EXPLORER_MIRROR"
_TIMEOUT_SECONDS = 15
_PAUSES = 0.5, 2
"""The seconds before each further try."""
_NO_ROUTE = errno.ENETUNREACH, errno.ENETDOWN, errno.EHOSTUNREACH
_WSJ_FILES = 199


@dataclass(frozen=True)
class PublicTreebank:
    id: str
    title: str
    description: str
    licence: str
    credit: str
    url: str
    """The folder that holds the files, at a fixed commit."""
    checksums: Mapping[str, str]
    """The SHA-256 of each file, by name."""
    size: int
    """In bytes."""


def _listed_checksums(name: str) -> dict[str, str]:
    lines = Path(__file__).with_name(name).read_text(encoding="ascii").splitlines()
    return {file: checksum for checksum, file in map(str.split, lines)}


WSJ = PublicTreebank(
    id="wsj",
    title="WSJ sample",
    description="Wall Street Journal text, from NLTK's sample of the Penn Treebank.",
    licence="© 1995 University of Pennsylvania / LDC. Fair use, for non-commercial purposes only.",
    credit="Annotated by the Penn Treebank Project (Marcus, Santorini and Marcinkiewicz 1993).",
    url="https://raw.githubusercontent.com/nltk/nltk_data/"
    "5db857e6f7df11eabb5e5665836db9ec8df07e28/packages/corpora",
    checksums={"treebank.zip": "9da92d76c3666cfb6cddeaed0f7e86b344cce0f0928a286d439e555f19c37399"},
    size=1_740_034,
)
CRAFT = PublicTreebank(
    id="craft",
    title="CRAFT",
    description="Whole biomedical articles, from CRAFT 5.0.2: a full-sized treebank.",
    licence="Creative Commons Attribution 3.0 (CC BY 3.0).",
    credit="Annotated by the CRAFT team at the University of Colorado.",
    url="https://raw.githubusercontent.com/UCDenver-ccp/CRAFT/"
    "2abe82b8bb8089448b84937d5f61d8c218011322/structural-annotation/treebank/penn",
    checksums=_listed_checksums("craft.sha256"),
    size=12_999_795,
)
PUBLIC_TREEBANKS = {treebank.id: treebank for treebank in (WSJ, CRAFT)}


def cache_folder(treebank: PublicTreebank) -> Path:
    return cache_root() / "treebanks" / treebank.id


def find(treebank: PublicTreebank) -> Path | None:
    """Return a whole and undamaged copy, ours or NLTK's, without making any request."""
    folder = cache_folder(treebank)
    if all(_matches(folder / name, checksum) for name, checksum in treebank.checksums.items()):
        return _location(treebank)
    return _nltk_copy() if treebank is WSJ else None


def is_download(treebank: PublicTreebank, path: Path) -> bool:
    """Return whether a file, under whatever name, is byte for byte one that the download has."""
    return path.is_file() and any(_matches(path, one) for one in treebank.checksums.values())


def download(treebank: PublicTreebank, progress: Progress = quiet) -> Path:
    """Fetch each file that the cache lacks. A file enters the cache only if its checksum fits."""
    folder, count = cache_folder(treebank), len(treebank.checksums)
    try:
        for index, (name, checksum) in enumerate(treebank.checksums.items()):
            if not _matches(folder / name, checksum):
                _clear(folder / name)
                report = part(progress, index / count, (index + 1) / count)
                write_file(folder / name, _fetch_with_retries(treebank, name, report))
    except ExplorerError as error:
        raise ExplorerError(f"{treebank.title} could not be downloaded: {error}") from error
    return _location(treebank)


class _TransientError(ExplorerError):
    """A failure that another try may get past."""


def _clear(path: Path) -> None:
    """Make the folder, and remove a copy that is damaged or that only its owner may read."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable(path.parent, error.strerror) from error


def _fetch_with_retries(treebank: PublicTreebank, name: str, progress: Progress) -> bytes:
    for seconds in _PAUSES:
        with suppress(_TransientError):
            return _fetch(treebank, name, progress)
        progress(f"Trying {name} again", 0)
        time.sleep(seconds)
    return _fetch(treebank, name, progress)


def _fetch(treebank: PublicTreebank, name: str, progress: Progress) -> bytes:
    import requests

    mirror = os.environ.get(MIRROR_VARIABLE)
    base = f"{mirror.rstrip('/')}/{treebank.id}" if mirror else treebank.url
    host = base.split("://")[-1].partition("/")[0].rpartition("@")[2]
    content, usual = bytearray(), treebank.size / len(treebank.checksums)
    try:
        with requests.get(f"{base}/{name}", stream=True, timeout=_TIMEOUT_SECONDS) as response:
            if (status := response.status_code) >= 400:
                kind = _TransientError if status >= 500 or status in (408, 429) else ExplorerError
                raise kind(f"{host} answered {status} for {name}.")
            for chunk in response.iter_content(2**16):
                content += chunk
                progress(f"Downloading {name}", min(len(content) / usual, 1))
                if len(content) > treebank.size:  # it is the wrong file, and may have no end
                    break
    except OSError as error:
        raise _explained(error, host) from error
    if hashlib.sha256(content).hexdigest() == treebank.checksums[name]:
        return bytes(content)
    if "html" in response.headers.get("Content-Type", ""):
        raise ExplorerError(f"a web page came in place of {name}; the network may want a login.")
    raise _TransientError(f"{name} has the wrong checksum and was discarded.")


def _explained(error: OSError, host: str) -> ExplorerError:
    """Name the real cause of a failure, which Requests wraps in several errors of its own."""
    import socket
    import ssl

    from requests import exceptions

    chain: list[BaseException] = [error]
    while cause := chain[-1].__cause__ or chain[-1].__context__:
        chain.append(cause)

    def first(kind: type[BaseException]) -> Any:
        return next((one for one in chain if isinstance(one, kind)), None)

    if untrusted := first(ssl.SSLCertVerificationError):
        return ExplorerError(
            f"the certificate of {host} is not trusted ({untrusted.verify_message}). Check the "
            "clock. If your network signs its own, name its certificate in REQUESTS_CA_BUNDLE."
        )
    if isinstance(error, exceptions.ProxyError):
        return _TransientError(f"the proxy did not connect to {host} ({chain[-1]}).")
    if first(TimeoutError):
        return _TransientError(f"{host} was silent for {_TIMEOUT_SECONDS} seconds.")
    if isinstance(error, exceptions.SSLError):
        return _TransientError(f"no secure connection to {host} could be made ({chain[-1]}).")
    if first(ConnectionRefusedError):
        return _TransientError(f"{host} refused the connection.")
    if first(ConnectionError) or isinstance(error, exceptions.ChunkedEncodingError):
        return _TransientError(f"the connection to {host} broke off.")
    if first(socket.gaierror) or getattr(chain[-1], "errno", None) in _NO_ROUTE:
        return _TransientError(f"{host} cannot be reached; you may be offline.")
    return ExplorerError(f"the request to {host} failed ({error}).")


def _location(treebank: PublicTreebank) -> Path:
    first, *others = treebank.checksums
    return cache_folder(treebank) if others else cache_folder(treebank) / first


def _matches(path: Path, checksum: str) -> bool:
    try:
        status = path.stat()
        return _sha256(path, status.st_size, status.st_mtime_ns) == checksum
    except OSError:
        return False


@lru_cache(maxsize=512)
def _sha256(path: Path, _size: int, _modified: int) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _nltk_copy() -> Path | None:
    for corpora in (folder / "corpora" for folder in nltk_data_path()):
        if _matches(corpora / "treebank.zip", WSJ.checksums["treebank.zip"]):
            return corpora / "treebank.zip"
        if len(list((corpora / "treebank" / "combined").glob("wsj_*.mrg"))) == _WSJ_FILES:
            return corpora / "treebank"
    return None


def nltk_data_path() -> list[Path]:
    """Return the folders of `nltk.data.path`. NLTK is slow to import, and may not be installed."""
    folders = [folder for folder in os.environ.get("NLTK_DATA", "").split(os.pathsep) if folder]
    folders.append("~/nltk_data")
    folders += [os.path.join(sys.prefix, middle, "nltk_data") for middle in ("", "share", "lib")]
    if sys.platform == "win32":
        folders.append(os.path.join(os.environ.get("APPDATA", "C:\\"), "nltk_data"))
        folders += [f"{drive}:\\nltk_data" for drive in "CDE"]
    else:
        system = ("share", "local/share", "lib", "local/lib")
        folders += [f"/usr/{middle}/nltk_data" for middle in system]
    return [Path(os.path.expanduser(folder)) for folder in folders]
