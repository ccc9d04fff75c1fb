"""Where we depart from Typer: how help shows an option's value, and what may be a pattern."""

import glob
import os
import sys
from pathlib import Path
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup, TyperOption


class Group(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return _with_plain_values(super().get_params(ctx))


class Command(TyperCommand):
    def get_params(self, ctx: Any) -> list[Any]:
        return _with_plain_values(super().get_params(ctx))

    def invoke(self, ctx: Any) -> Any:
        # No shell expands *.mrg on Windows. Typer would, but in every argument, a search's too.
        if sys.platform == "win32":
            ctx.params = {name: _with_matches(value) for name, value in ctx.params.items()}
        return super().invoke(ctx)


def _with_plain_values(parameters: list[Any]) -> list[Any]:
    """A flag takes no value and a repeated option one, but Typer shows <bool> and <list[str]>."""
    for option in parameters:
        if isinstance(option, TyperOption) and option.metavar is None:
            option.metavar = "" if option.is_flag else "<str>" if option.multiple else None
    return parameters


def _with_matches(value: object) -> object:
    if isinstance(value, Path):
        first, *others = _matches(value)
        if others:
            raise typer.BadParameter(f"{value} matches {1 + len(others):,} files. Name one.")
        return first
    if isinstance(value, list | tuple) and all(isinstance(one, Path) for one in value):
        return type(value)(match for one in value for match in _matches(one))
    return value


def _matches(path: Path) -> list[Path]:
    """A name that exists is no pattern, and neither is one that matches nothing."""
    name = os.path.expandvars(os.path.expanduser(path))
    found = [] if os.path.exists(name) else sorted(glob.glob(name, recursive=True))
    return list(map(Path, found or [name]))
