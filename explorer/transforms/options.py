"""The options of a transform or a model, read off its constructor, so that none is listed twice."""

import inspect
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any, Literal, NamedTuple, get_args, get_origin, get_type_hints

_TRUTHS = {"on": True, "1": True, "true": True, "yes": True}
_TRUTHS |= {"off": False, "0": False, "false": False, "no": False}


class Option(NamedTuple):
    name: str
    kind: type
    """bool, int, float or str."""
    default: object
    choices: tuple[str, ...] = ()
    """The values of a `Literal`."""
    meaning: str = ""
    """From the field's `metadata={"help": …}`."""

    @property
    def expected(self) -> str:
        if self.choices:
            return " or ".join(self.choices)
        return {bool: "on or off", int: "a whole number", float: "a number"}.get(self.kind, "text")

    def read(self, text: str) -> object:
        """Raises ValueError."""
        if (self.choices and text not in self.choices) or (
            self.kind is bool and text.lower() not in _TRUTHS
        ):
            raise ValueError(text)
        return _TRUTHS[text.lower()] if self.kind is bool else self.kind(text)


@cache
def options_of(kind: type[Any]) -> Mapping[str, Option]:
    """
    >>> from explorer.papers.johnson.model.parent import Parent
    >>> options_of(Parent)["label"][:3]
    ('label', <class 'str'>, None)
    """
    hints = get_type_hints(kind if is_dataclass(kind) else kind.__init__)
    notes: Mapping[str, Mapping[str, str]] = (
        {field.name: field.metadata for field in fields(kind)} if is_dataclass(kind) else {}
    )
    options = {}
    for name, parameter in inspect.signature(kind).parameters.items():
        if parameter.kind is not parameter.POSITIONAL_OR_KEYWORD:
            continue
        hint = hints.get(name, type(parameter.default))
        choices = get_args(hint) if get_origin(hint) is Literal else ()
        simple = next((k for k in (bool, int, float) if k is hint or k in get_args(hint)), str)
        meaning = notes.get(name, {}).get("help", "")
        options[name] = Option(name, simple, parameter.default, choices, meaning)
    return options
