"""The treebanks that a visitor can choose from, and the one that is chosen."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

import streamlit as st

from explorer.treebank.catalog import PUBLIC_TREEBANKS, PublicTreebank
from explorer.treebank.corpus import Corpus, Reading, read_corpus
from explorer.treebank.download import find
from explorer.treebank.files import Source, from_bytes, from_path
from explorer.treebank.treebank import Treebank, sample_source
from explorer.ui import settings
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
        return Task(
            "Preparing the trees",
            ("treebank", key, preparation),
            lambda progress: Treebank(corpus, preparation, progress),
            weigh=len,
        ).now()


SAMPLE = Entry(
    "sample",
    "Model-labelled sample",
    "Written and labelled for this project by a language model, in Penn Treebank style.",
    lambda: [sample_source()],
)
_for_all: list[Entry] = []


def own_files(sources: Sequence[Source], reading: Reading, corpus: Corpus) -> Entry:
    """The entry for paths named on the command line."""
    title = _title([source.name for source in sources])
    return Entry("files", title, "From the command line.", lambda: sources, reading, corpus)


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
        lambda: [from_bytes(name, content) for name, content in files],
    )


def offer_to_all(entry: Entry) -> None:
    """Make a treebank every visitor's default."""
    _for_all[:] = [entry]


def default() -> Entry:
    return _for_all[0] if _for_all else SAMPLE


def available() -> dict[str, Entry]:
    public = [_public(treebank) for treebank in PUBLIC_TREEBANKS.values()]
    entries = [*_for_all, SAMPLE, *filter(None, public), *_own().values()]
    return {entry.id: entry for entry in entries}


def chosen_id() -> str:
    return settings.TREEBANK.value or default().id


def choose(entry_id: str) -> None:
    """Tree and row numbers mean nothing in another treebank, so they are forgotten."""
    if entry_id != chosen_id():
        for setting in PLACES:
            setting.reset()
    settings.TREEBANK.set("" if entry_id == default().id else entry_id)


def adopt(entry: Entry) -> Treebank:
    """Load an entry and switch to it. If loading fails, nothing changes."""
    treebank = entry.load()
    own = _own()
    own[entry.id] = entry
    if len(own) > _UPLOADS_KEPT:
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


def _public(treebank: PublicTreebank) -> Entry | None:
    if (path := find(treebank)) is None:
        return None
    credit = f"{treebank.credit} {treebank.licence}"
    return Entry(treebank.id, treebank.title, credit, lambda: [from_path(path, path.name)])


def _title(names: Sequence[str]) -> str:
    first = PurePosixPath(min(names)).name or min(names)
    return first if len(names) == 1 else f"{len(names):,} files: {first}, …"
