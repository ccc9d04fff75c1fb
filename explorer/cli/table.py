from collections.abc import Callable, Mapping
from typing import Annotated, Any, TypeAlias

import typer

from explorer.cli.options import Json, Threads, TreebankOptions, scored_sentences
from explorer.cli.output import print_json, print_table, progress_bar
from explorer.evaluation import ties
from explorer.evaluation.evaluate import evaluate
from explorer.runtime.progress import part
from explorer.transforms.registry import PAPER_TRANSFORMS
from explorer.transforms.spec import pipeline

_Record: TypeAlias = Mapping[str, Any]
_Columns: TypeAlias = Mapping[str, Callable[[_Record], str | None]]

_TESTS: _Columns = {
    "F1": "{0[f1][difference]:+.1f}".format,
    "95% interval": "{0[f1][low]:+.1f} to {0[f1][high]:+.1f}".format,
    "p, F1": "{0[f1][p]:.4f}".format,
    "p, precision": "{0[precision][p]:.4f}".format,
    "p, recall": "{0[recall][p]:.4f}".format,
}
_TIES: _Columns = {
    "Tied sentences": "{0[tied]:,}".format,
    "Differ once detransformed": "{0[differing]:,}".format,
    "F1 over tie orders": lambda of: f"{min(of['f1'].values()):.1f}–{max(of['f1'].values()):.1f}",
}


def table(
    options: TreebankOptions,
    specs: Annotated[
        list[str] | None,
        typer.Option(
            "--transform",
            "-t",
            metavar="SPEC",
            help="One pipeline; the others are tested against the first. "
            "Repeat for more. By default, the five of Johnson 1998.",
        ),
    ] = None,
    threads: Threads = None,
    as_json: Json = False,
) -> None:
    """Print Johnson's Table 1 in full, with intervals, significance tests and ties."""
    from explorer.evaluation import full_table  # NumPy is slow to import
    from explorer.scoring.significance import RESAMPLES, SHUFFLES

    split, specs = options.split, list(dict.fromkeys(specs or PAPER_TRANSFORMS))
    for spec in specs:  # a misspelt name fails before the work starts
        pipeline(spec)
    treebank = options.load()
    first, records, tests, tied = None, {}, {}, {}
    with progress_bar() as progress:
        for index, spec in enumerate(specs):
            stage = part(progress, index / len(specs), (index + 1) / len(specs), f"{spec}: ")
            column = evaluate(
                treebank, spec, split=split, threads=threads, progress=part(stage, 0, 0.3)
            )
            tied[spec] = ties.find_ties(column, threads, part(stage, 0.3, 0.9, "ties: "))
            records[spec] = full_table.record(column, full_table.details(column))
            if first:
                gaps = full_table.paired_differences(column, first)
                tests[spec] = {measure: gap.summary() for measure, gap in gaps.items()}
            first = first or column
        seen = full_table.train_on_test(treebank, split, threads=threads, progress=progress)
    gold = full_table.gold_record([outcome.gold for outcome in seen.outcomes])
    on_test = full_table.record(seen, full_table.details(seen))
    if as_json:
        columns = [
            {**records[spec], "against_first": tests.get(spec), "ties": tied[spec].summary()}
            for spec in specs
        ]
        counts = {"shuffles": SHUFFLES, "resamples": RESAMPLES}
        print_json({"gold": gold, "train_on_test": on_test, "columns": columns, **counts})
        return

    records = {"gold": gold, "train on test": on_test, **records}
    lines = dict(full_table.LINES)
    attachments = [lines.pop(key) for key in full_table.ATTACHMENTS]
    round_trip = lines.pop("round-trip")
    _print("", {line.title: line.text for line in lines.values()}, records)
    schemas = dict(zip(("NP", "VP", "NP*", "VP*"), (one.text for one in attachments), strict=True))
    _print("Attachments", schemas | {round_trip.title: round_trip.text}, records)
    if tests:
        _print(f"Against {specs[0]}", _TESTS, tests)
    _print("", _TIES, {spec: found.summary() for spec, found in tied.items()})
    print(
        f"{scored_sentences(seen.sentences, split)}, with gold tags. "
        f"Intervals are from {RESAMPLES:,} resamples, and p-values from "
        f"{SHUFFLES:,} paired shuffles.\n{ties.verdict(tied)}"
    )


def _print(corner: str, columns: _Columns, records: Mapping[str, _Record]) -> None:
    """Print a line for each pipeline: a terminal is too narrow for the paper's layout."""
    rows = [
        [name, *(text(record) or "–" for text in columns.values())]
        for name, record in records.items()
    ]
    print_table([corner, *columns], rows)
    print()
