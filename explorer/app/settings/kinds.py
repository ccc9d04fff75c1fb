"""A value that outlives its widget and is mirrored in the address.

A setting's `name` appears in links, so it never changes. Values live in the session apart from any
widget: a widget is reset when its page is left, and cannot be set once it is drawn.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, is_dataclass, replace
from functools import partial
from typing import Any, Generic, TypeVar

import streamlit as st

from explorer.app import internals
from explorer.app.text import alert_later
from explorer.app.widgets import tied
from explorer.errors import ExplorerError
from explorer.evaluation.registry import System
from explorer.runtime.options import Option, options_of
from explorer.transforms.spec import pipeline
from explorer.wording import one_of

_Value = TypeVar("_Value")
_Options = TypeVar("_Options")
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
    """This reads the address's values for the name, or raises ValueError or ExplorerError."""
    meaning: str
    """A sentence for the manual's table of link parameters."""
    takes: str = "text"
    """Which values are allowed, for the same table."""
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
        if internals.is_fragment_run():  # No whole run follows.
            write_address()

    def reset(self) -> None:
        self.set(self.default)

    def widget(
        self, showing: object = ..., store: Callable[[Any], None] | None = None
    ) -> dict[str, Any]:
        """Return the arguments that tie a widget to this setting. Showing None leaves it empty."""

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


def flag(name: str, default: bool, meaning: str) -> Setting[bool]:
    def read(texts: list[str]) -> bool:
        return bool(("0", "1").index(texts[-1]))

    return Setting(name, default, read, meaning, "`0` or `1`")


def choice(
    name: str, choices: Sequence[str], meaning: str, *, default: str | None = None
) -> Setting[str]:
    """Declare a setting with fixed values. The first is the default, unless another is given."""

    def read(texts: list[str]) -> str:
        return choices[choices.index(texts[-1])]

    takes = one_of([f"`{one}`" if one else "empty" for one in choices])
    return Setting(name, choices[0] if default is None else default, read, meaning, takes)


def number(name: str, default: int, allowed: range, meaning: str) -> Setting[int]:
    def read(texts: list[str]) -> int:
        return allowed[allowed.index(int(texts[-1]))]

    return Setting(name, default, read, meaning, f"{allowed[0]:,} to {allowed[-1]:,}")


def real(name: str, default: float, least: float, most: float, meaning: str) -> Setting[float]:
    def read(texts: list[str]) -> float:
        if not least <= (value := float(texts[-1])) <= most:  # NaN fails too
            raise ValueError(value)
        return value

    return Setting(name, default, read, meaning, f"{least:,} to {most:,}")


def text(name: str, meaning: str, *, default: str = "") -> Setting[str]:
    return Setting(name, default, lambda texts: texts[-1], meaning)


def spec(name: str, default: str, meaning: str) -> Setting[str]:
    def read(texts: list[str]) -> str:
        pipeline(texts[-1])
        return texts[-1]

    return Setting(name, default, read, meaning, "a pipeline")


def system(name: str, default: str, meaning: str) -> Setting[str]:
    def read(texts: list[str]) -> str:
        return system_names(texts)[-1]

    return Setting(name, default, read, meaning, "a pipeline or a model")


def systems(name: str, default: Sequence[str], meaning: str) -> Setting[list[str]]:
    return Setting(name, list(default), system_names, meaning, "a pipeline or a model; repeat it")


def system_names(texts: list[str]) -> list[str]:
    """Check and tidy names of pipelines or of models."""
    return list(dict.fromkeys(System.read(text).name for text in texts))


class OptionSettings(Generic[_Options]):
    """A setting for each option of a dataclass, and of any dataclass among its fields.

    Each is named by `prefix` and the option's `link`, and starts at its value in `defaults`.
    In a link and in a setting, 0 stands for an optional number's None.
    """

    def __init__(self, defaults: _Options, prefix: str = "") -> None:
        self.defaults = defaults
        self._options: dict[str, Option] = {}
        self._settings: dict[str, Setting[Any]] = {}
        self._declare(defaults, prefix)

    def __getitem__(self, name: str) -> Setting[Any]:
        return self._settings[name]

    def __iter__(self) -> Iterator[Setting[Any]]:
        return iter(self._settings.values())

    @property
    def value(self) -> _Options:
        return self._gathered(self.defaults)

    def set(self, options: object) -> None:
        """Take the values of the whole dataclass, or of one of those inside it."""
        for name, option in options_of(type(options)).items():
            value = getattr(options, name)
            if is_dataclass(value):
                self.set(value)
            elif option.link:
                self[name].set(0 if value is None else value)

    def show_all(self) -> None:
        for name in self._settings:
            self.show(name)

    def show(self, name: str, showing: object = ..., **more: Any) -> None:
        """Draw the widget that suits an option. `more` goes to Streamlit."""
        option, setting = self._options[name], self[name]
        draw: Callable[..., object]
        if option.kind is bool:
            draw, usual = st.checkbox, setting.widget(showing)
        elif option.choices:
            is_few = len(option.choices) == 2
            draw = partial(st.radio, horizontal=True) if is_few else st.selectbox
            usual = {"options": option.choices, **setting.widget(showing)}
        elif option.kind is str:
            draw, usual = st.text_input, setting.widget(showing)
        else:
            least, most = map(option.kind, _bounds(option))
            draw, usual = st.number_input, {"min_value": least, "max_value": most}
            if option.may_be_none:  # An empty box stands for None.
                showing = max(setting.value, least) if setting.value else None
                usual |= setting.widget(showing, lambda number: setting.set(number or 0))
                usual |= {"value": None, "min_value": max(least, 1)}
            else:
                usual |= setting.widget(showing)
        draw(**{"label": option.title, "help": option.meaning, **usual, **more})

    def _declare(self, defaults: object, prefix: str) -> None:
        for name, option in options_of(type(defaults)).items():
            default = getattr(defaults, name)
            if is_dataclass(default):
                self._declare(default, prefix)
            elif option.link:
                self._options[name] = option
                self._settings[name] = _setting_for(option, prefix + option.link, default)

    def _gathered(self, defaults: _Value) -> _Value:
        values: dict[str, Any] = {}
        for name, option in options_of(type(defaults)).items():
            if is_dataclass(default := getattr(defaults, name)):
                values[name] = self._gathered(default)
            elif option.link:
                values[name] = (
                    (self[name].value or None) if option.may_be_none else self[name].value
                )
        return replace(defaults, **values)  # type: ignore[type-var]


def _setting_for(option: Option, name: str, default: Any) -> Setting[Any]:
    if option.kind is bool:
        return flag(name, default, option.meaning)
    if option.choices:
        return choice(name, option.choices, option.meaning, default=default)
    if option.kind is str:
        return text(name, option.meaning, default=default or "")
    least, most = _bounds(option)
    if option.kind is float:
        return real(name, default, least, most, option.meaning)
    allowed = range(0 if option.may_be_none else int(least), int(most) + 1)
    return number(name, default or 0, allowed, option.meaning)


def _bounds(option: Option) -> tuple[float, float]:
    """Return the range for links and widgets. A browser's floats are exact only below 2 ** 53."""
    return option.least or 0, 10**9 - 1 if option.most is None else option.most


def place(setting: Setting[_Value]) -> Setting[_Value]:
    """Mark a tree's or a row's number, which means nothing in another treebank."""
    PLACES.append(setting)
    return setting


def changed() -> list[Setting[Any]]:
    """Return the settings that differ from their defaults."""
    keys = set(st.session_state)  # Asking the session for each in turn is slow.
    return [one for one in ALL if f"setting:{one.name}" in keys and one.value != one.default]


def address() -> dict[str, list[str]]:
    """Return the settings as a link has them."""
    return {setting.name: texts for setting in changed() if (texts := setting.written())}


def write_address() -> None:
    """Write the whole address at once, since each change is a place in the browser's history."""
    if (wanted := address()) != {name: st.query_params.get_all(name) for name in st.query_params}:
        st.query_params.from_dict(wanted)
