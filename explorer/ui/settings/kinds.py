"""A value that outlives its widget and is mirrored in the address.

A setting's `name` appears in links, so it never changes. Values live in the session apart from any
widget: a widget is reset when its page is left, and cannot be set once it is drawn.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from explorer.experiments.parsers.registry import System
from explorer.transforms.spec import pipeline

_Value = TypeVar("_Value")
ALL: list["Setting[Any]"] = []
PLACES: list["Setting[Any]"] = []


@dataclass(frozen=True)
class Setting(Generic[_Value]):
    name: str
    default: _Value
    read: Callable[[list[str]], _Value]
    """From the address's values for the name. Raises ValueError or ExplorerError."""

    def __post_init__(self) -> None:
        ALL.append(self)

    @property
    def value(self) -> _Value:
        value: _Value = st.session_state.get(f"setting:{self.name}", self.default)
        return value

    def set(self, value: _Value) -> None:
        st.session_state[f"setting:{self.name}"] = value
        write(self)

    def reset(self) -> None:
        self.set(self.default)

    def widget(
        self, showing: object = None, store: Callable[[Any], None] | None = None
    ) -> dict[str, Any]:
        """The arguments that tie a widget to this setting."""
        key = f"widget-{self.name}"
        st.session_state[key] = self.value if showing is None else showing
        return {"key": key, "on_change": lambda: (store or self.set)(st.session_state[key])}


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


def write(setting: Setting[Any]) -> None:
    value = setting.value
    values = [] if value == setting.default else value if isinstance(value, list) else [value]
    texts = [str(int(value) if isinstance(value, bool) else value) for value in values]
    if texts != st.query_params.get_all(setting.name):
        if texts:
            st.query_params[setting.name] = texts
        else:
            del st.query_params[setting.name]
