"""A document is text that a visitor types or loads: a grammar, a corpus, a list of rules.

It is a setting, so the address holds it and a link sets it. Its value is one of its versions, or
None while the page shows its own example. Every version goes into the visitor's history, so that
nothing which replaces a document destroys it.
"""

import base64
import hashlib
import time
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from urllib.parse import quote_plus

from explorer.app import internals, visitors
from explorer.app.settings.kinds import Setting
from explorer.errors import ExplorerError

TYPED, EDITED = EDITS = "Typed", "Edited"
"""The origins of a version that grew out of the one before it: by typing, and by clicking."""
MAX_VERSIONS = 100
MAX_PACKED = 6000
"""The characters that a document may take in a link. Any text of 4 kB fits."""
_PACKED, _KEPT = "~1", "~kept-"
"""A link holds a text packed, in version 1 of that format, or names one that is too long."""
_HISTORY_MEGABYTES = 40
_MAX_UNPACKED = 200_000


@dataclass(frozen=True)
class Version:
    texts: tuple[str, ...]
    """There is one for each part of the document. A grammar and its corpus are two parts of one."""
    origin: str = "From a link"
    number: int = 0
    """Its place in the history, from 1."""
    before: int = 0
    """The number of the version that Undo goes back to. With 0, that is the page's example."""
    made: float = field(default_factory=time.time, compare=False)

    @cached_property
    def digest(self) -> str:
        return digest(*self.texts)

    @cached_property
    def packed(self) -> list[str] | None:
        """Return the texts as a link holds them, or None if they are too long for one."""
        if _size(self.texts) > _MAX_UNPACKED:
            return None
        packed = list(map(_pack, self.texts))
        return packed if sum(map(len, packed)) <= MAX_PACKED else None


class Document(Setting[Version | None]):
    def __init__(
        self, name: str, title: str, megabytes: int, parts: int = 1, meaning: str = ""
    ) -> None:
        takes = "text, plain or packed" if parts == 1 else f"{parts} texts, plain or packed"
        meaning = meaning or f"The {title} that was typed or loaded."
        super().__init__(name, None, self._read, meaning, takes, _MAX_UNPACKED)
        self.title, self.megabytes, self._parts = title, megabytes, parts

    @property
    def history(self) -> visitors.Belongings[int, Version]:
        return visitors.own(f"document:{self.name}")

    def text_or(self, example: str) -> str:
        return self.value.texts[0] if self.value else example

    def change(self, texts: Sequence[str], origin: str = TYPED) -> None:
        """Make these texts a new version, unless they are the ones in use."""
        if any(_size([text]) > self.megabytes * 2**20 for text in texts):
            raise ExplorerError(f"A {self.title} may have {self.megabytes} MB, and this has more.")
        if not self.value or self.value.texts != tuple(texts):
            super().set(self._add(Version(tuple(texts), origin)))

    def set(self, value: Version | None) -> None:
        if value and value.number not in self.history:  # It comes from a link.
            value = self._find(value.digest) or self._add(value)
        super().set(value)

    def latest(self) -> Version | None:
        return self.history.get(max(self.history, default=0))

    def undo(self) -> None:
        self.set(self.history.get(self.value.before) if self.value else None)

    def refusal(self, quoted: str) -> str:
        return f"This link's {self.title} cannot be opened."

    def written(self) -> list[str]:
        if self.value is None:
            return []
        return self.value.packed or [_KEPT + self.value.digest]

    def _add(self, version: Version) -> Version:
        history, before = self.history, self.value.number if self.value else 0
        version = replace(version, number=max(history, default=0) + 1, before=before)
        history.keep(version.number, version, _size(version.texts))
        # A long run of edits must not push out the document that was there before it.
        edited = [one.before for one in history.values() if one.origin in EDITS]
        history.trim(MAX_VERSIONS, _HISTORY_MEGABYTES * 2**20, first=edited)
        return version

    def _find(self, wanted: str) -> Version | None:
        versions = list(self.history.values()) if internals.is_drawing() else []
        return next((one for one in reversed(versions) if one.digest == wanted), None)

    def _read(self, texts: list[str]) -> Version | None:
        if texts[-1].startswith(_KEPT):
            if found := self._find(texts[-1].removeprefix(_KEPT)):
                return found
            raise ExplorerError("It is too long for a link to hold: ask for its file, and load it.")
        if texts == [""]:
            return None
        if len(texts) < self._parts:
            raise ExplorerError("A part of it is missing. Was the link cut short?")
        return Version(tuple(map(_unpack, texts[-self._parts :])))


def digest(*texts: str) -> str:
    """Return a short name that is equal for equal texts."""
    parts = (hashlib.sha256(_encoded(text)).digest() for text in texts)
    return hashlib.sha256(b"".join(parts)).hexdigest()[:24]


def _encoded(text: str) -> bytes:
    return text.encode(errors="replace")


def _size(texts: Sequence[str]) -> int:
    return sum(len(_encoded(text)) for text in texts)


def _pack(text: str) -> str:
    """Compress a text for a link, unless that would make the link no shorter."""
    packed = _PACKED + base64.urlsafe_b64encode(zlib.compress(_encoded(text), 9)).decode()
    is_plain = text[:1] not in ("", "~") and len(quote_plus(_encoded(text))) <= len(packed)
    return text if is_plain else packed.rstrip("=")


def _unpack(text: str) -> str:
    """Undo `_pack`. Plain text stands for itself, so that a link can be written by hand.

    >>> _unpack(_pack("~ é")), _unpack("S -> 'a'")
    ('~ é', "S -> 'a'")
    """
    if not text.startswith(_PACKED):
        return text
    stream = zlib.decompressobj()
    try:
        packed = base64.urlsafe_b64decode(text.removeprefix(_PACKED) + "==")
        content = stream.decompress(packed, _MAX_UNPACKED + 1)
        if stream.eof:  # By then zlib has verified the checksum.
            return content.decode()
    except (ValueError, zlib.error):
        pass
    raise ExplorerError("It is damaged. Was the link cut short?")
