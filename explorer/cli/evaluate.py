from typing import Annotated

import typer

from explorer.cli.options import Json, Threads, TreebankOptions, scored_sentences
from explorer.cli.output import note, print_json, print_table, progress_bar
from explorer.evaluation import evaluate as evaluation
from explorer.evaluation.decoding import Decoding, check_decoding
from explorer.evaluation.registry import MODELS, PCFG, System, read_model, split_name
from explorer.evaluation.table import ROWS
from explorer.runtime.progress import part
from explorer.transforms.registry import PAPER_TRANSFORMS, TRANSFORMS
from explorer.transforms.spec import pipeline


def evaluate(
    options: TreebankOptions,
    specs: Annotated[
        list[str] | None,
        typer.Option(
            "--transform",
            "-t",
            metavar="SPEC",
            help=f"One column: {', '.join(TRANSFORMS)}, or several joined by +. "
            "Repeat for more. By default, the five of Johnson 1998 for pcfg, and for another "
            "model the one that suits it best.",
        ),
    ] = None,
    models: Annotated[
        list[str] | None,
        typer.Option(
            "--model",
            "-m",
            metavar="MODEL",
            help=f"One of: {', '.join(MODELS)}. Its options follow a colon, and @ gives it a "
            "pipeline of its own.",
        ),
    ] = None,
    threads: Threads = None,
    decoding: Decoding = Decoding(),
    as_json: Json = False,
) -> None:
    """Train on transformed trees, parse the test set, detransform, and score."""
    split = options.split
    runs = [run for name in models or [PCFG] for run in _runs_of(name, specs)]
    for model, spec in runs:  # a misspelt name fails before the work starts
        read_model(model)
        pipeline(spec)
        check_decoding(model, decoding)
    treebank = options.load()
    columns = []
    with progress_bar() as progress:
        for index, (model, spec) in enumerate(runs):
            stage = part(
                progress,
                index / len(runs),
                (index + 1) / len(runs),
                f"{System(model, spec).name}: ",
            )
            columns.append(
                evaluation.evaluate(
                    treebank,
                    spec,
                    model=model,
                    split=split,
                    threads=threads,
                    decoding=decoding,
                    progress=stage,
                )
            )
    for column in columns:
        for problem in column.problems:
            note(f"Warning: {problem}")
    if as_json:
        print_json([column.summary() for column in columns])
        return
    rows = [[row.title, *map(row.text, columns)] for row in ROWS]
    rows.insert(0, ["Model", *(column.model for column in columns)])
    print_table(["", *(column.transform for column in columns)], rows)
    print(
        f"\n{scored_sentences(columns[0].sentences, split)}, with {decoding}. "
        "Labelled brackets, after detransforming."
    )


def _runs_of(name: str, specs: list[str] | None) -> list[System]:
    model, own = split_name(name)
    if own is not None:
        return [System(model, own)]
    usual = PAPER_TRANSFORMS if System(model, "id").is_default else [read_model(model).pipeline]
    return [System(model, spec) for spec in specs or usual]
