"""The `treebank-explorer` command."""

import errno
import glob
import io
import os
import sys
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperArgument, TyperCommand, TyperGroup, TyperOption

from explorer.cli.app import app
from explorer.cli.download import download
from explorer.cli.draw import draw
from explorer.cli.evaluate import evaluate
from explorer.cli.grammar import grammar
from explorer.cli.lesson import lesson
from explorer.cli.options import with_flags
from explorer.cli.parse import parse
from explorer.cli.score import score
from explorer.cli.search import search
from explorer.cli.stats import stats
from explorer.cli.table import table
from explorer.cli.transform import transform
from explorer.errors import ExplorerError
from explorer.runtime.registry import Registry

COMMANDS: Registry[Callable[..., None]] = Registry(
    {
        "app": app,
        "stats": stats,
        "transform": transform,
        "evaluate": evaluate,
        "table": table,
        "grammar": grammar,
        "parse": parse,
        "score": score,
        "search": search,
        "brackets": "explorer.papers.bracketing.cli:brackets",
        "correct": "explorer.papers.bracketing.cli:correct",
        "frames": "explorer.papers.frames.cli:frames",
        "wgrammar": "explorer.papers.wgrammars.cli:wgrammar",
        "dependencies": "explorer.papers.bilexical.cli:dependencies",
        "field": "explorer.papers.fields.cli:field",
        "draw": draw,
        "lesson": lesson,
        "download": download,
    }
)
_EXPANDS_PATTERNS = sys.platform == "win32"
"""No shell expands *.mrg on Windows. Typer would, but in every argument, a search's too."""


class Group(TyperGroup):
    """Typer's group, with plainer help."""

    def get_params(self, ctx: Any) -> list[Any]:
        return _with_plain_values(super().get_params(ctx))


class Command(TyperCommand):
    """Typer's command, with plainer help and with patterns for files on Windows."""

    def get_params(self, ctx: Any) -> list[Any]:
        return _with_plain_values(super().get_params(ctx))

    def invoke(self, ctx: Any) -> Any:
        if _EXPANDS_PATTERNS:
            ctx.params = {name: _with_matches(value) for name, value in ctx.params.items()}
        return super().invoke(ctx)


def _with_plain_values(parameters: list[Any]) -> list[Any]:
    """A flag takes no value and a repeated option one, but Typer shows <bool> and <list[str]>."""
    for option in parameters:
        if isinstance(option, TyperOption) and option.metavar is None:
            option.metavar = "" if option.is_flag else "<str>" if option.multiple else None
        elif isinstance(option, TyperArgument):  # Its help says more than <list[Path]> does.
            vars(option)["display_type_rich"] = lambda ctx: None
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


commands = typer.Typer(cls=Group, add_completion=False, pretty_exceptions_enable=False)
for name, command in COMMANDS.items():
    commands.command(name, cls=Command)(with_flags(command))


@commands.callback(invoke_without_command=True)
def _top(
    context: typer.Context,
    show_version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """See how the shape of trees decides what a grammar learns. With no command, opens the app."""
    if show_version:
        print(version("treebank-explorer"))
        raise typer.Exit
    if context.invoked_subcommand is None:
        app()


def main() -> None:
    # Trees hold any script, so pipes and files get UTF-8 whatever the system's code page.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="replace")
    try:
        try:
            commands(windows_expand_args=False)
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except ExplorerError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(1)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT):
            print(f"Error: the output cannot be written ({error.strerror}).", file=sys.stderr)
        elif not _is_closed_pipe(error):
            raise
        # Python flushes once more as it exits, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)


def _is_closed_pipe(error: OSError) -> bool:
    """Windows calls it an invalid argument, as it does a bad name for a file."""
    is_nameless = sys.platform == "win32" and error.filename is None
    return error.errno == errno.EPIPE or (error.errno == errno.EINVAL and is_nameless)
