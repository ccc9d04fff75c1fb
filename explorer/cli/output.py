"""Results go to standard output; progress and warnings to standard error."""

import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import rich.progress
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from explorer.runtime.progress import Progress
from explorer.treebank.corpus import Corpus
from explorer.treebank.reading import CLEANUPS
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_WARNINGS_SHOWN = 10
_WIDE = 400


@contextmanager
def progress_bar(enabled: bool = True) -> Iterator[Progress]:
    """Show a bar, on a terminal only. It vanishes when the work is done."""
    console = Console(stderr=True)
    with rich.progress.Progress(
        rich.progress.BarColumn(),
        rich.progress.TaskProgressColumn(),
        rich.progress.TextColumn("{task.description}", markup=False),
        console=console,
        transient=True,
        redirect_stdout=False,
        disable=not (enabled and console.is_terminal),
    ) as bar:
        task = bar.add_task("", total=1)
        yield lambda activity, share: bar.update(task, description=activity, completed=share)


def note(message: str) -> None:
    print(message, file=sys.stderr)


def report_reading(treebank: Treebank, is_sample: bool) -> None:
    if is_sample:
        note("Using the bundled sample, which is model-labelled.")
    if passed_over := treebank.corpus.passed_over:
        read = ", ".join(str(kind) for kind in treebank.corpus.kinds if kind.is_read)
        note(f"Read {read}. Passed over {', '.join(map(str, passed_over))}; see --kind.")
    report_assumptions(treebank.corpus)
    report_problems(treebank.problems, "`stats --json`")


def report_problems(problems: Sequence[object], lister: str) -> None:
    """Warn of the first few, and say which command lists the rest."""
    for problem in problems[:_WARNINGS_SHOWN]:
        note(f"Warning: {problem}")
    if (more := len(problems) - _WARNINGS_SHOWN) > 0:
        note(f"Warning: {count(more, 'more problem')}; {lister} lists them all.")


def report_assumptions(corpus: Corpus) -> None:
    for assumption in corpus.assumptions:
        name = assumption.setting
        option = f"--no-cleanup {name}" if name in CLEANUPS else f"--{name}"
        note(f"Assumed: {assumption}; see {option}.")


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def print_table(
    header: Sequence[str] | None, rows: Sequence[Sequence[str]], ends_in_text: bool = False
) -> None:
    """The first column names the rows. Cells are text, never Rich's markup."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, show_header=header is not None)
    for index, title in enumerate(header or rows[0]):
        is_text = index == 0 or (ends_in_text and index == len(rows[0]) - 1)
        table.add_column(Text(title), justify="left" if is_text else "right", overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    # In a pipe or a file, a row with a sentence in it stays on one line.
    Console(width=_WIDE if ends_in_text and not sys.stdout.isatty() else None).print(table)
