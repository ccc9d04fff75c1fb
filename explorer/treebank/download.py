"""Find a public treebank on this machine, or fetch it when the user asks."""

import hashlib
import os
import sys
from functools import lru_cache
from pathlib import Path
from urllib.parse import urlsplit

from explorer.cache import cache_root
from explorer.errors import ExplorerError
from explorer.progress import Progress, part, quiet
from explorer.treebank.catalog import WSJ, PublicTreebank

MIRROR_VARIABLE = "TREEBANK_EXPLORER_MIRROR"
_TIMEOUT_SECONDS = 15
_WSJ_FILES = 199


def cache_folder(treebank: PublicTreebank) -> Path:
    return cache_root() / "treebanks" / treebank.id


def find(treebank: PublicTreebank) -> Path | None:
    """A whole and undamaged copy, ours or NLTK's. Makes no request."""
    folder = cache_folder(treebank)
    if all(_matches(folder / name, checksum) for name, checksum in treebank.checksums.items()):
        return _location(treebank)
    return _nltk_copy() if treebank is WSJ else None


def download(treebank: PublicTreebank, progress: Progress = quiet) -> Path:
    """Fetch each file that the cache lacks. A file enters the cache only if its checksum fits."""
    import pooch
    import requests

    pooch.get_logger().setLevel("WARNING")
    mirror = os.environ.get(MIRROR_VARIABLE)
    base = f"{mirror.rstrip('/')}/{treebank.id}" if mirror else treebank.url
    folder, host, count = cache_folder(treebank), urlsplit(base).netloc, len(treebank.checksums)
    for index, (name, checksum) in enumerate(treebank.checksums.items()):
        report = part(progress, index / count, (index + 1) / count)
        meter = _Meter(f"Downloading {name}", treebank.size // count, report)
        downloader = pooch.HTTPDownloader(meter, chunk_size=2**16, timeout=_TIMEOUT_SECONDS)
        try:
            pooch.retrieve(f"{base}/{name}", f"sha256:{checksum}", name, folder, None, downloader)
        except requests.HTTPError as error:
            status = getattr(error.response, "status_code", "an error")
            raise _failed(treebank, f"{host} answered {status} for {name}") from error
        except requests.RequestException as error:
            raise _failed(treebank, f"{host} cannot be reached; you may be offline") from error
        except OSError as error:
            raise _failed(treebank, f"{folder} cannot be written ({error.strerror})") from error
        except ValueError as error:
            raise _failed(treebank, f"{name} has the wrong checksum and was discarded") from error
    return _location(treebank)


class _Meter:
    """The progress bar that pooch expects, passed on to our callback."""

    total = 0  # pooch sets the size on the wire, which compression makes smaller than the file

    def __init__(self, activity: str, expected: int, progress: Progress) -> None:
        self._activity, self._expected, self._progress = activity, expected, progress
        self._received = 0

    def update(self, size: int) -> None:
        self._received += size
        self._progress(self._activity, min(self._received / self._expected, 1))

    def reset(self) -> None:
        self._received = self._expected

    def close(self) -> None:
        pass


def _failed(treebank: PublicTreebank, cause: str) -> ExplorerError:
    return ExplorerError(f"{treebank.title} could not be downloaded: {cause}.")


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
    """Where `nltk.data.path` looks. NLTK takes a second to import, and need not be installed."""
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
