"""Registries name what a paper adds by its dotted path, so that the core imports no paper."""

from collections.abc import Iterator, Mapping, MutableMapping
from pkgutil import resolve_name
from typing import TypeVar, cast

_Entry = TypeVar("_Entry")


class Registry(MutableMapping[str, _Entry]):
    """Things by name. One given as "package.module:name" is imported when it is first asked for.

    >>> Registry({"root": "math:sqrt"})["root"](9)
    3.0
    """

    def __init__(self, entries: Mapping[str, _Entry | str]) -> None:
        self._entries = dict(entries)

    def __getitem__(self, name: str) -> _Entry:
        if isinstance(entry := self._entries[name], str):
            entry = self._entries[name] = resolve_name(entry)
        return cast(_Entry, entry)

    def __setitem__(self, name: str, entry: _Entry) -> None:
        self._entries[name] = entry

    def __delitem__(self, name: str) -> None:
        del self._entries[name]

    def __contains__(self, name: object) -> bool:
        return name in self._entries

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)
