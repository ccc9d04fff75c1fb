"""What a visitor has typed and uploaded, kept in memory for their browser alone.

A Streamlit session ends with a reload, or after two minutes offline. A visitor outlasts it: a
random token in a cookie leads each new session back to the same one. The token is in no link.
"""

import re
import secrets
import threading
from collections import OrderedDict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from time import monotonic
from typing import Any, Generic, TypeVar

import streamlit as st

from explorer.errors import ExplorerError

_Name = TypeVar("_Name", bound=Hashable)
_Thing = TypeVar("_Thing")

COOKIE = "treebank-explorer-visitor"
HOURS_KEPT = 12
HOURS_SAFE = 2
"""A visitor who has been away for less than this loses nothing to make room for others."""
MAX_VISITORS = 10_000
_TOKEN = re.compile("[0-9a-f]{32}")
_TYPED_BYTES = 100_000


@dataclass(eq=False)
class Visitor:
    token: str
    last_seen: float = 0
    belongings: dict[str, "Belongings[Any, Any]"] = field(default_factory=dict)
    turns: dict[str, threading.Semaphore] = field(default_factory=dict)
    """The gates at which their jobs wait in a classroom."""

    @property
    def size(self) -> int:
        return sum(kind.size for kind in self.belongings.values())


class Visitors:
    """Everyone who has been here lately. Together they may keep `megabytes`."""

    def __init__(self, megabytes: int) -> None:
        self.megabytes = megabytes
        self.lock = threading.RLock()
        self._by_token: OrderedDict[str, Visitor] = OrderedDict()

    def meet(self, visitor: Visitor) -> Visitor:
        """Return the visitor who is known by this one's token, or else take this one in."""
        now = monotonic()
        with self.lock:
            while self._by_token and (
                len(self._by_token) >= MAX_VISITORS
                or now - next(iter(self._by_token.values())).last_seen > 3600 * HOURS_KEPT
            ):
                self._by_token.popitem(last=False)
            visitor = self._by_token.setdefault(visitor.token, visitor)
            self._by_token.move_to_end(visitor.token)
            visitor.last_seen = now
        return visitor

    def make_room(self, size: int) -> None:
        """Drop the things of absent visitors until `size` more bytes fit, or raise an error.

        Uploads may fill only nine tenths of the room, so that they never stop a class from typing.
        """
        room = self.megabytes * 2**20 * (0.9 if size > _TYPED_BYTES else 1)
        excess = size + sum(visitor.size for visitor in self._by_token.values()) - room
        for visitor in self._by_token.values():
            if excess > 0 and monotonic() - visitor.last_seen > 3600 * HOURS_SAFE:
                excess -= visitor.size
                visitor.belongings.clear()
        if excess > 0:
            raise ExplorerError(
                f"This server keeps {self.megabytes:,} MB of its visitors' files, and is full. "
                "Try a smaller file, or run Treebank Explorer on your own machine."
            )


EVERYONE = Visitors(megabytes=4000)


class Belongings(Mapping[_Name, _Thing], Generic[_Name, _Thing]):
    """A visitor's things of one kind, the oldest first. Two tabs may use them at once."""

    def __init__(self) -> None:
        self._things: dict[_Name, tuple[_Thing, int]] = {}

    def __getitem__(self, name: _Name) -> _Thing:
        return self._things[name][0]

    def __iter__(self) -> Iterator[_Name]:
        return iter(list(self._things))

    def __len__(self) -> int:
        return len(self._things)

    @property
    def size(self) -> int:
        return sum(size for _, size in list(self._things.values()))

    def keep(self, name: _Name, thing: _Thing, size: int) -> None:
        """Add a thing of so many bytes as the newest. If the server is full, nothing changes."""
        with EVERYONE.lock:
            _, replaced = self._things.get(name, (None, 0))
            if size > replaced:
                EVERYONE.make_room(size - replaced)
            self.discard(name)
            self._things[name] = thing, size

    def discard(self, name: _Name) -> None:
        self._things.pop(name, None)

    def trim(self, count: int, size: float = float("inf"), first: Iterable[_Name] = ()) -> None:
        """Drop things until so many are left, of so many bytes: those in `first`, then the oldest.

        The newest always stays.
        """
        for name in [*first, *list(self)[:-1]]:
            if len(self) > count or self.size > size:
                self.discard(name)


def current() -> Visitor:
    """Return the visitor whose page is being drawn."""
    if "visitor" not in st.session_state:
        token = str(st.context.cookies.get(COOKIE))
        is_ours = _TOKEN.fullmatch(token)
        st.session_state["visitor"] = Visitor(token if is_ours else secrets.token_hex(16))
    visitor = st.session_state["visitor"] = EVERYONE.meet(st.session_state["visitor"])
    return visitor


def own(kind: str) -> Belongings[Any, Any]:
    """Return the current visitor's things of one kind."""
    visitor = current()
    with EVERYONE.lock:
        return visitor.belongings.setdefault(kind, Belongings())
