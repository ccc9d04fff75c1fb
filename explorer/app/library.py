"""The treebanks that a visitor can choose from, and the one that is chosen."""

import hashlib
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

import streamlit as st

from explorer.app import classroom, settings, stored, visitors
from explorer.app.lessons.handout.credits import SAMPLE_CREDIT, SAMPLE_TITLE
from explorer.app.settings.kinds import PLACES, Setting, changed
from explorer.app.text import alert_with_button
from explorer.app.work import Task
from explorer.runtime.progress import Progress
from explorer.treebank.corpus import Corpus, lines_around, read_corpus
from explorer.treebank.download import PUBLIC_TREEBANKS, PublicTreebank, find
from explorer.treebank.files import Source, from_path
from explorer.treebank.reading import Reading
from explorer.treebank.treebank import Treebank, sample_source

_UPLOADS_KEPT = 5
_AWAITED = "awaited view"
LAST_SHOWN = "last shown"


@dataclass(frozen=True)
class Entry:
    """A treebank on offer, with the means to read it."""

    id: str
    """It names the content, in links and in the cache."""
    title: str
    credit: str
    sources: Callable[[], Sequence[Source]]
    reading: Reading = Reading()
    already_read: Corpus | None = None
    is_private: bool = False
    size: int = 0
    """The bytes that an upload holds in memory."""

    def read_as(self, reading: Reading) -> "Entry":
        return replace(self, reading=reading, already_read=None)

    @property
    def cache_key(self) -> tuple[str, Reading]:
        return self.id, self.reading

    def read(self, progress: Progress) -> Corpus:
        return read_corpus(self.sources(), self.reading, progress)

    def lines_around(self, file: str, line: int) -> str:
        return lines_around(self.sources(), file, line, self.reading.encoding)

    def corpus(self) -> Corpus:
        reading = Task("Reading the files", partial(self.read), weigh=lambda read: len(read.trees))
        return self.already_read or reading.now()

    def load(self) -> Treebank:
        """Return the treebank, prepared as the sidebar says."""
        preparing = partial(Treebank, self.corpus(), settings.preparation())
        treebank = Task("Preparing the trees", preparing, weigh=len).now()
        if not self.is_private:
            stored.admit(treebank)
        return treebank


class Awaited(NamedTuple):
    """The view of a link whose treebank is not loaded yet."""

    page: str
    values: dict[Setting[Any], object]


SAMPLE = Entry("sample", SAMPLE_TITLE, SAMPLE_CREDIT, lambda: [sample_source()])
_for_all: list[Entry] = []


def offer_to_all(sources: Sequence[Source], reading: Reading, corpus: Corpus) -> None:
    """Offer files from the command line. The first treebank is every visitor's default."""
    name = f"files-{len(_for_all) + 1}" if _for_all else "files"
    title = _title([source.name for source in sources])
    offer(Entry(name, title, "From the command line.", lambda: sources, reading, corpus))


def offer(entry: Entry) -> None:
    _for_all.append(entry)


def fingerprint(files: Sequence[tuple[str, bytes]]) -> str:
    """Return a digest that is equal for uploads with equal names and contents."""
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
        size=sum(len(content) for _, content in files),
    )


def default() -> Entry:
    return _for_all[0] if _for_all else SAMPLE


def available() -> dict[str, Entry]:
    return offered_to_all() | dict(_own())


def offered_to_all() -> dict[str, Entry]:
    entries: dict[str, Entry] = {}
    for entry in *_for_all, SAMPLE, *_public(int(time.monotonic())):
        entries.setdefault(entry.id, entry)
    return entries


def chosen_id() -> str:
    """Return the treebank that pages show. The default stands in for one that is missing."""
    return default().id if _is_missing() else _wanted()


def choose(entry_id: str) -> None:
    """Switch treebanks, and forget the tree and row numbers, which mean nothing in another."""
    if entry_id != _wanted():
        for setting in PLACES:
            setting.reset()
    _switch_to(entry_id)


def adopt(entry: Entry) -> Treebank:
    """Load an entry and switch to it. If loading fails, nothing changes."""
    treebank = entry.load()
    _own().keep(entry.id, entry, entry.size)
    _own().trim(2 if classroom.is_open() else _UPLOADS_KEPT)
    choose(entry.id)
    return treebank


def warn_if_missing(page: str) -> None:
    """Warn if the link names a treebank that is not here.

    The address goes on naming it, so that a reload is warned too.
    """
    if not _is_missing():
        st.session_state.pop(_AWAITED, None)
        return
    st.session_state.setdefault(_AWAITED, Awaited(page, {one: one.value for one in changed()}))
    if public := PUBLIC_TREEBANKS.get(_wanted()):
        cause = f"This link needs {public.title}, which this server does not have."
    elif name := settings.UPLOAD.value:
        cause = f"This link was made with an upload, “{name}”. Load it on the Data page."
    else:
        cause = "This link was made with files that are not loaded. Load them on the Data page."
    message, stay = f"{cause} Meanwhile this is {default().title}.", partial(choose, default().id)
    alert_with_button(message, "warning", "Keep this one", "keep-the-default", stay)


def return_to_link(entry: Entry) -> tuple[str, bool] | None:
    """If a link was waiting for the entry that has just been adopted, bring back its settings.

    Return the link's page, and whether the entry is the link's very file or only has its name.
    """
    awaited: Awaited | None = st.session_state.pop(_AWAITED, None)
    if awaited is None:
        return None
    is_the_same = awaited.values.get(settings.TREEBANK) == entry.id
    if not is_the_same and awaited.values.get(settings.UPLOAD) != entry.title:
        return None
    for setting in {*changed(), *awaited.values}:
        setting.set(awaited.values.get(setting, setting.default))
    _switch_to(entry.id)
    return awaited.page, is_the_same


def last_shown() -> Entry:
    return available().get(st.session_state.get(LAST_SHOWN, ""), default())


def current() -> Treebank:
    treebank = available()[chosen_id()].load()
    st.session_state[LAST_SHOWN] = chosen_id()
    return treebank


def _own() -> visitors.Belongings[str, Entry]:
    return visitors.own("treebanks")


def _wanted() -> str:
    return settings.TREEBANK.value or default().id


def _is_missing() -> bool:
    can_download = _wanted() in PUBLIC_TREEBANKS and not classroom.is_open()
    return not can_download and _wanted() not in available()


def _switch_to(entry_id: str) -> None:
    settings.TREEBANK.set("" if entry_id == default().id else entry_id)
    own = _own().get(entry_id)
    settings.UPLOAD.set(own.title if own and own.is_private else "")


def look_again() -> None:
    _public.cache_clear()


@lru_cache(maxsize=1)
def _public(second: int) -> list[Entry]:
    """Return the public treebanks on this machine, asking the disk at most once a second."""

    def entry(treebank: PublicTreebank, path: Path) -> Entry:
        credit = f"{treebank.credit} {treebank.licence}"
        return Entry(treebank.id, treebank.title, credit, lambda: [from_path(path, path.name)])

    return [entry(one, path) for one in PUBLIC_TREEBANKS.values() if (path := find(one))]


def _title(names: Sequence[str]) -> str:
    first = PurePosixPath(min(names)).name or min(names)
    return first if len(names) == 1 else f"{len(names):,} files: {first}, …"
