from typing import Annotated

import typer

from explorer.cli.options import Json, Steps, TreebankOptions, spec_of
from explorer.cli.output import note, print_json, progress_bar
from explorer.errors import ExplorerError
from explorer.export.tables import to_csv
from explorer.search import MAX_SECONDS
from explorer.wording import count


def search(
    options: TreebankOptions,
    context: typer.Context,
    pattern: Annotated[
        str,
        typer.Argument(
            metavar="PATTERN", help="As in Tregex: 'NP < PP'. Put -- before one that starts with -."
        ),
    ],
    by: Annotated[
        str,
        typer.Option(metavar="KIND", help="What PATTERN is: pattern, word, label, rule or length."),
    ] = "pattern",
    length: Annotated[
        str, typer.Option(metavar="RANGE", help="Only sentences of 12, 5-10, 40- or -10 tokens.")
    ] = "",
    original: Annotated[
        bool, typer.Option("--original", help="Search the trees as the files have them.")
    ] = False,
    specs: Steps = None,
    limit: Annotated[
        int | None, typer.Option(min=0, help="List only so many matches. All are still counted.")
    ] = None,
    only_count: Annotated[bool, typer.Option("--count", help="Print only the count.")] = False,
    seconds: Annotated[float, typer.Option(help="The time limit on matching.")] = MAX_SECONDS,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print the matches as CSV.")] = False,
    as_json: Json = False,
) -> None:
    """Find subtrees, and print each with its file and line. A node counts once."""
    from explorer.search.query import Query
    from explorer.search.treebanks import COLUMNS, View, find_in  # NumPy is slow to import

    spec, split = spec_of(specs), options.split
    query = Query(pattern, by, length)  # a slip fails before the files are read
    if (source := context.get_parameter_source("max_length")) and source.name != "DEFAULT":
        raise ExplorerError(
            f"--max-length is for scoring. Use --length -{options.split.max_length}."
        )
    if as_csv and (as_json or only_count):
        raise ExplorerError("--csv does not go with --json or --count.")
    treebank = options.load()
    with progress_bar() as progress:
        matches = find_in(View(treebank, original, spec, split), query, progress, seconds)
    for text in matches.unseen:
        note(f"Warning: no label or word in these trees is {text!r}.")

    listed = matches.between(0, 0 if only_count else limit)
    if as_json:
        results = [dict(zip(COLUMNS, match.row(), strict=True)) for match in listed]
        totals = {"matches": len(matches), "trees": len(matches.trees), "searched": len(treebank)}
        print_json({**totals, "results": results})
    elif only_count:
        print(len(matches))
    else:
        if as_csv:
            print(to_csv(COLUMNS, [match.row() for match in listed]), end="")
        else:
            for match in listed:
                print(f"{match.file}:{match.line}\t{match.node}")
        searched = count(len(treebank), "tree")
        note(f"Matches: {len(matches):,}, in {len(matches.trees):,} of {searched}.")
