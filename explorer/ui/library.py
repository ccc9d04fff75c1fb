"""The treebanks that a visitor can choose from, and the one that is chosen."""

import hashlib
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path, PurePosixPath

import streamlit as st

from explorer.treebank.catalog import PUBLIC_TREEBANKS, PublicTreebank
from explorer.treebank.corpus import Corpus, Reading, read_corpus
from explorer.treebank.download import find
from explorer.treebank.files import Source, from_path
from explorer.treebank.treebank import Treebank, sample_source
from explorer.ui import classroom, settings, stored
from explorer.ui.settings.kinds import PLACES
from explorer.ui.work import Task

_UPLOADS_KEPT = 5


@dataclass(frozen=True)
class Entry:
    id: str
    """Names the content, in links and in cache keys."""
    title: str
    credit: str
    sources: Callable[[], Sequence[Source]]
    reading: Reading = Reading()
    already_read: Corpus | None = None
    is_private: bool = False

    def read_as(self, reading: Reading) -> "Entry":
        return replace(self, reading=reading, already_read=None)

    def load(self) -> Treebank:
        key, preparation = (self.id, self.reading), settings.preparation()
        reading = Task(
            "Reading the files",
            ("corpus", key),
            lambda progress: read_corpus(self.sources(), self.reading, progress),
            weigh=lambda corpus: len(corpus.trees),
        )
        corpus = self.already_read or reading.now()
        treebank = Task(
            "Preparing the trees",
            ("treebank", key, preparation),
            lambda progress: Treebank(corpus, preparation, progress),
            weigh=len,
        ).now()
        if not self.is_private:
            stored.admit(treebank)
        return treebank


SAMPLE = Entry(
    "sample",
    "Model-labelled sample",
    "Written and labelled for this project by a language model, in Penn Treebank style.",
    lambda: [sample_source()],
)
_for_all: list[Entry] = []


def offer_to_all(sources: Sequence[Source], reading: Reading, corpus: Corpus) -> None:
    """Paths named on the command line. The first treebank offered is every visitor's default."""
    name = f"files-{len(_for_all) + 1}" if _for_all else "files"
    title = _title([source.name for source in sources])
    _for_all.append(Entry(name, title, "From the command line.", lambda: sources, reading, corpus))


def fingerprint(files: Sequence[tuple[str, bytes]]) -> str:
    """Equal for uploads with equal names and contents."""
    digest = hashlib.sha256()
    for name, content in sorted(files):
        digest.update(hashlib.sha256(name.encode()).digest() + hashlib.sha256(content).digest())
    return digest.hexdigest()


def uploaded(files: Sequence[tuple[str, bytes]]) -> Entry:
    return Entry(
        f"upload-{fingerprint(files)[:20]}",
        _title([name for name, _ in files]),
        "Yours. It is kept in memory only.",
        lambda: classroom.sources_of(files),
        is_private=True,
    )


def default() -> Entry:
    return _for_all[0] if _for_all else SAMPLE


def available() -> dict[str, Entry]:
    entries = [*_for_all, SAMPLE, *_public(int(time.monotonic())), *_own().values()]
    return {entry.id: entry for entry in entries}


def chosen_id() -> str:
    return settings.TREEBANK.value or default().id


def choose(entry_id: str) -> None:
    """Tree and row numbers mean nothing in another treebank, so they are forgotten."""
    if entry_id != chosen_id():
        for setting in PLACES:
            setting.reset()
    settings.TREEBANK.set("" if entry_id == default().id else entry_id)
    own = _own().get(entry_id)
    settings.UPLOAD.set(own.title if own and own.is_private else "")


def adopt(entry: Entry) -> Treebank:
    """Load an entry and switch to it. If loading fails, nothing changes."""
    treebank = entry.load()
    own = _own()
    own[entry.id] = entry
    if len(own) > (2 if classroom.is_open() else _UPLOADS_KEPT):
        del own[next(iter(own))]
    choose(entry.id)
    return treebank


def last_shown() -> Entry:
    return available().get(st.session_state.get("last shown", ""), default())


def current() -> Treebank:
    treebank = available()[chosen_id()].load()
    st.session_state["last shown"] = chosen_id()
    return treebank


def _own() -> dict[str, Entry]:
    own: dict[str, Entry] = st.session_state.setdefault("own treebanks", {})
    return own


def look_again() -> None:
    _public.cache_clear()


@lru_cache(maxsize=1)
def _public(second: int) -> list[Entry]:
    """Those on this machine. A page asks many times, so the disk is asked once a second."""

    def entry(treebank: PublicTreebank, path: Path) -> Entry:
        credit = f"{treebank.credit} {treebank.licence}"
        return Entry(treebank.id, treebank.title, credit, lambda: [from_path(path, path.name)])

    return [entry(one, path) for one in PUBLIC_TREEBANKS.values() if (path := find(one))]


def _title(names: Sequence[str]) -> str:
    first = PurePosixPath(min(names)).name or min(names)
    return first if len(names) == 1 else f"{len(names):,} files: {first}, …"
