import sys
from typing import Annotated

import typer

from explorer.cli.options import Steps, TreebankOptions, spec_of
from explorer.cli.output import note, progress_bar
from explorer.evaluation.transformation import fit
from explorer.runtime.progress import reporting
from explorer.wording import count


def transform(
    options: TreebankOptions,
    specs: Steps = None,
    round_trip: Annotated[
        bool, typer.Option("--round-trip", help="Detransform each tree again before printing.")
    ] = False,
) -> None:
    """Print the prepared, transformed trees, one on a line."""
    spec, split = spec_of(specs), options.split
    treebank = options.load()
    restored = 0
    with progress_bar(enabled=not sys.stdout.isatty()) as progress:
        fitted = fit(treebank, spec, split)
        for tree in reporting(treebank.trees, "Transforming", progress):
            result = fitted.apply(tree)
            if round_trip:
                result = fitted.undo(result)
                restored += result == tree
            print(result)
    if round_trip:
        note(f"{restored:,} of {count(len(treebank), 'tree')} came back unchanged.")
