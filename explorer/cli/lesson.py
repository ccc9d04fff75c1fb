from pathlib import Path
from typing import Annotated

import typer

from explorer.app.lessons.handout.order import lesson_file, write_lesson
from explorer.cli.files import check_output
from explorer.cli.options import TreebankOptions, file_option
from explorer.cli.output import note, progress_bar


def lesson(
    name: Annotated[
        str,
        typer.Argument(
            metavar="NAME|FILE", help="A bundled lesson, such as ambiguity, or a file of your own."
        ),
    ],
    output: Annotated[Path, file_option("The HTML file to write.", "--output", "-o")],
    options: TreebankOptions,
) -> None:
    """Write a lesson as one page that opens with no server and no network."""
    file = lesson_file(name)
    treebank = options.load()
    check_output(output, options, treebank, file)
    with progress_bar() as progress:
        write_lesson(name, output, treebank, split=options.split, progress=progress)
    note(f"Wrote {output}. Open it in a browser, to read it or to print it.")
