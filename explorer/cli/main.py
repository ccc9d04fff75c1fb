"""The `treebank-explorer` command."""

import errno
import io
import os
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from explorer.cli.app import app
from explorer.cli.arguments import Command, Group
from explorer.cli.download import download
from explorer.cli.draw import draw
from explorer.cli.evaluate import evaluate
from explorer.cli.grammar import grammar
from explorer.cli.parse import parse
from explorer.cli.score import score
from explorer.cli.search import search
from explorer.cli.stats import stats
from explorer.cli.table import table
from explorer.cli.transform import transform
from explorer.errors import ExplorerError
from explorer.papers.bilexical.cli import dependencies
from explorer.papers.bracketing.cli.brackets import brackets
from explorer.papers.bracketing.cli.correct import correct
from explorer.papers.fields.cli import field
from explorer.papers.frames.cli.frames import frames
from explorer.papers.wgrammars.cli import wgrammar

commands = typer.Typer(cls=Group, add_completion=False, pretty_exceptions_enable=False)
for command in (
    app,
    stats,
    transform,
    evaluate,
    table,
    grammar,
    parse,
    score,
    search,
    brackets,
    correct,
    frames,
    wgrammar,
    dependencies,
    field,
    draw,
    download,
):
    commands.command(cls=Command)(command)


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
