"""A value that outlives its widget and is mirrored in the address.

A setting's `name` appears in links, so it never changes. Values live in the session apart from any
widget: a widget is reset when its page is left, and cannot be set once it is drawn.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from explorer.app import internals
from explorer.app.text import alert_later
from explorer.app.widgets import tied
from explorer.errors import ExplorerError
from explorer.evaluation.registry import System
from explorer.transforms.spec import pipeline

_Value = TypeVar("_Value")
ALL: list["Setting[Any]"] = []
PLACES: list["Setting[Any]"] = []
MAX_CHARACTERS = 10_000
MAX_REPEATS = 50
_QUOTED = 60


@dataclass(frozen=True, eq=False)
class Setting(Generic[_Value]):
    name: str
    default: _Value
    read: Callable[[list[str]], _Value]
    """From the address's values for the name. Raises ValueError or ExplorerError."""
    max_characters: int = MAX_CHARACTERS

    def __post_init__(self) -> None:
        ALL.append(self)

    @property
    def value(self) -> _Value:
        value: _Value = st.session_state.get(f"setting:{self.name}", self.default)
        return value

    def parse(self, texts: list[str]) -> _Value:
        try:
            self._check_size(texts)
            return self.read(texts)
        except (ValueError, ExplorerError) as error:
            cause = f" {error}" if isinstance(error, ExplorerError) else ""
            quoted = texts[-1] if len(texts[-1]) <= _QUOTED else f"{texts[-1][:_QUOTED]}…"
            raise ExplorerError(self.refusal(quoted) + cause) from None

    def refusal(self, quoted: str) -> str:
        return f"The link's {self.name}={quoted} is not valid."

    def written(self) -> list[str]:
        """Return the value as a link has it. An empty list cannot be written."""
        values = self.value if isinstance(self.value, list) else [self.value]
        return [str(int(one) if isinstance(one, bool) else one) for one in values]

    def set(self, value: _Value) -> None:
        st.session_state[f"setting:{self.name}"] = value
        if internals.is_fragment_run():  # no whole run follows
            write_address()

    def reset(self) -> None:
        self.set(self.default)

    def widget(
        self, showing: object = ..., store: Callable[[Any], None] | None = None
    ) -> dict[str, Any]:
        """The arguments that tie a widget to this setting. To show None is to leave it empty."""

        def store_if_it_fits(value: Any) -> None:
            try:
                self._check_size(list(map(str, value if isinstance(value, list) else [value])))
            except ExplorerError as error:
                alert_later(f"That is too long. {error}")
            else:
                (store or self.set)(value)

        shown = self.value if showing is ... else showing
        return tied(f"widget-{self.name}", shown, store_if_it_fits)

    def _check_size(self, texts: list[str]) -> None:
        if len(texts) > MAX_REPEATS:
            raise ExplorerError(f"It has {len(texts):,} values, and the limit is {MAX_REPEATS}.")
        if (size := sum(map(len, texts))) > self.max_characters:
            limit = self.max_characters
            raise ExplorerError(f"It has {size:,} characters, and the limit is {limit:,}.")


def flag(name: str, default: bool) -> Setting[bool]:
    return Setting(name, default, lambda texts: bool(("0", "1").index(texts[-1])))


def choice(name: str, choices: Sequence[str]) -> Setting[str]:
    return Setting(name, choices[0], lambda texts: choices[choices.index(texts[-1])])


def number(name: str, default: int, allowed: range) -> Setting[int]:
    return Setting(name, default, lambda texts: allowed[allowed.index(int(texts[-1]))])


def systems(texts: list[str]) -> list[str]:
    """Names of pipelines or of other models."""
    return list(dict.fromkeys(System.read(text).name for text in texts))


def text(name: str, default: str = "") -> Setting[str]:
    return Setting(name, default, lambda texts: texts[-1])


def spec(name: str, default: str) -> Setting[str]:
    def read(texts: list[str]) -> str:
        pipeline(texts[-1])
        return texts[-1]

    return Setting(name, default, read)


def system(name: str, default: str) -> Setting[str]:
    return Setting(name, default, lambda texts: systems(texts)[-1])


def place(setting: Setting[_Value]) -> Setting[_Value]:
    """Mark a tree's or a row's number, which means nothing in another treebank."""
    PLACES.append(setting)
    return setting


def changed() -> list[Setting[Any]]:
    """Those that differ from their defaults. Asking the session for each in turn is slow."""
    keys = set(st.session_state)
    return [one for one in ALL if f"setting:{one.name}" in keys and one.value != one.default]


def address() -> dict[str, list[str]]:
    """The settings as a link has them."""
    return {setting.name: texts for setting in changed() if (texts := setting.written())}


def write_address() -> None:
    """All at once, since each change is a place in the browser's history."""
    if (wanted := address()) != {name: st.query_params.get_all(name) for name in st.query_params}:
        st.query_params.from_dict(wanted)
