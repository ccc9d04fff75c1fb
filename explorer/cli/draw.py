from pathlib import Path
from typing import Annotated

import typer

from explorer.cli.files import refuse_to_overwrite
from explorer.cli.options import Steps, TreebankOptions, spec_of
from explorer.cli.output import note
from explorer.errors import ExplorerError
from explorer.evaluation.transformation import fit
from explorer.export.formats import FORMATS, export_tree, writer


def draw(
    options: TreebankOptions,
    number: Annotated[
        int, typer.Option("--tree", metavar="N", help="The tree's number, from 1, as in the app.")
    ] = 1,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="A .svg, .png, .tex, .json, .dot or .mrg file. With none, --format is printed.",
            readable=False,
        ),
    ] = None,
    format: Annotated[
        str | None,
        typer.Option(
            help=f"{', '.join(FORMATS)}. By default the extension decides; .tex is forest."
        ),
    ] = None,
    fragment: Annotated[
        bool, typer.Option("--fragment/--standalone", help="LaTeX to \\input, or a whole document.")
    ] = False,
    specs: Steps = None,
    original: Annotated[
        bool, typer.Option("--original", help="The tree as in its file, not prepared.")
    ] = False,
) -> None:
    """Write one tree as a picture, LaTeX, brackets, JSON or DOT."""
    # Mistakes in the options fail before the files are read.
    if output is None and format in (None, "png"):
        raise ExplorerError("Name the file to write, as in -o tree.png.")
    if original and specs:
        raise ExplorerError("Transforms work on prepared trees, so -t cannot go with --original.")
    spec, write = spec_of(specs), writer(output, format, fragment)

    treebank = options.load()
    if not 1 <= number <= len(treebank):
        raise ExplorerError(f"There is no tree {number}: they run from 1 to {len(treebank)}.")
    tree = treebank.original(number - 1) if original else treebank.trees[number - 1]
    if specs:
        tree = fit(treebank, spec, options.split).apply(tree)
    if output is None:
        print(write(tree), end="")
        return
    refuse_to_overwrite(output, options, treebank)
    export_tree(tree, output, format=format, fragment=fragment)
    note(f"Wrote tree {number} to {output}.")
