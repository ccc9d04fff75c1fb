"""An option is declared once, as a field of a dataclass.

Its check, its flag, its link parameter, its widget and its line in the manual all follow from that.

>>> from dataclasses import dataclass
>>> @dataclass(frozen=True)
... class Search:
...     beam: int = option(10, "How many items a cell keeps.", least=1)
...
...     def __post_init__(self):
...         check_options(self)
>>> Search(beam=-1)
Traceback (most recent call last):
explorer.runtime.options.OptionError: beam must be 1 or more, not −1.
"""

import inspect
import math
from collections.abc import Mapping, Sequence
from dataclasses import field, fields, is_dataclass
from functools import cache
from typing import Any, Literal, NamedTuple, TypeVar, get_args, get_origin, get_type_hints

from explorer.errors import ExplorerError
from explorer.wording import one_of

_Value = TypeVar("_Value")

MAX_NUMBER = 10**18
"""No option may be larger, since kernels hold whole numbers in 64 bits."""
_TRUTHS = {"on": True, "1": True, "true": True, "yes": True}
_TRUTHS |= {"off": False, "0": False, "false": False, "no": False}


class OptionError(ExplorerError):
    """An option's value is not allowed. The command line says so again, with the option's flag."""

    def __init__(self, name: str, complaint: str) -> None:
        super().__init__(f"{name} {complaint}")
        self.name, self.complaint = name, complaint


def option(
    default: _Value,
    meaning: str,
    *,
    title: str = "",
    least: float | None = None,
    most: float | None = None,
    choices: Sequence[str] = (),
    flag: str | None = "",
    link: str | None = "",
) -> _Value:
    """Declare a dataclass's field as an option.

    `meaning` is a sentence for help texts, and `title` labels a widget. A `Literal` gives its own
    `choices`. The `flag` and the `link` parameter are named after the field unless they are given;
    with None, there is none.
    """
    notes: dict[str, object] = {"help": meaning, "title": title, "flag": flag, "link": link}
    notes |= {"least": least, "most": most, "choices": tuple(choices)}
    return field(default=default, metadata=notes)


class Option(NamedTuple):
    """One parameter of a constructor, with whatever `option` was told of it."""

    name: str
    kind: type
    """bool, int, float, str, tuple (of strings), or a dataclass of further options."""
    default: object
    choices: tuple[str, ...] = ()
    meaning: str = ""
    title: str = ""
    least: float | None = None
    most: float | None = None
    may_be_none: bool = False
    flag: str | None = None
    link: str | None = None

    @property
    def expected(self) -> str:
        """Say what sort of text `read` takes."""
        if self.choices:
            return one_of(self.choices)
        return {bool: "on or off", int: "a whole number", float: "a number"}.get(self.kind, "text")

    @property
    def allowed(self) -> str:
        """Say which values pass `check`."""
        if self.most is not None:
            start = "at most" if self.least is None else f"{_written(self.least)} to"
            return f"{start} {_written(self.most)}"
        return self.expected if self.least is None else f"{_written(self.least)} or more"

    def read(self, text: str) -> object:
        """Return the value that a text spells, or raise ValueError."""
        if (self.choices and text not in self.choices) or (
            self.kind is bool and text.lower() not in _TRUTHS
        ):
            raise ValueError(text)
        if self.kind is bool:
            return _TRUTHS[text.lower()]
        return self.kind(text) if self.kind in (int, float) else text

    def check(self, value: Any) -> None:
        if value is None and self.may_be_none:
            return
        if self.choices:
            for one in value if self.kind is tuple else [value]:
                if one not in self.choices:
                    raise OptionError(self.name, f"must be {self.allowed}, not “{one}”.")
        elif self.kind in (int, float):
            least = -math.inf if self.least is None else self.least
            most = math.inf if self.most is None else self.most
            if not least <= value <= most:  # NaN fails too
                raise OptionError(self.name, f"must be {self.allowed}, not {_written(value)}.")
            if self.kind is int and value % 1:
                raise OptionError(self.name, f"must be a whole number, not {_written(value)}.")
            if abs(value) > MAX_NUMBER:
                raise OptionError(self.name, f"is past the limit of {MAX_NUMBER:,}.")


def check_options(options: object) -> None:
    """Check every field of a dataclass. Its `__post_init__` should call this."""
    for name, declared in options_of(type(options)).items():
        declared.check(getattr(options, name))


def options_of(kind: Any) -> Mapping[str, Option]:
    """Read the options off a class's constructor. A user's transform need not be a dataclass."""
    return _read_options(kind)


@cache
def _read_options(kind: Any) -> Mapping[str, Option]:
    hints = get_type_hints(kind if is_dataclass(kind) else kind.__init__)
    declared = {one.name: one for one in fields(kind)} if is_dataclass(kind) else {}
    options = {}
    for name, parameter in inspect.signature(kind).parameters.items():
        if parameter.kind is not parameter.POSITIONAL_OR_KEYWORD:
            continue
        hint, dashed = hints.get(name, type(parameter.default)), name.replace("_", "-")
        notes: Mapping[str, Any] = declared[name].metadata if name in declared else {}
        flag, link = notes.get("flag", ""), notes.get("link", "")
        options[name] = Option(
            name,
            _kind_of(hint),
            parameter.default,
            choices=get_args(hint) if get_origin(hint) is Literal else notes.get("choices", ()),
            meaning=notes.get("help", ""),
            title=notes.get("title") or name.replace("_", " ").capitalize(),
            least=notes.get("least"),
            most=notes.get("most"),
            may_be_none=parameter.default is None or type(None) in get_args(hint),
            flag=f"--{dashed}" if flag == "" else flag,
            link=dashed if link == "" else link,
        )
    return options


def _kind_of(hint: Any) -> type:
    if is_dataclass(hint) and isinstance(hint, type):
        return hint
    if get_origin(hint) is tuple:
        return tuple
    return next((kind for kind in (bool, int, float) if kind in (hint, *get_args(hint))), str)


def _written(number: float) -> str:
    return f"{number:,}".replace("-", "−", number < 0)
