from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import typer

from explorer.bundled import SAMPLE
from explorer.cli.options import (
    PREPARATION,
    Json,
    Steps,
    TreebankOptions,
    reading_of,
    spec_of,
    with_treebank,
)
from explorer.cli.output import note, print_json, print_table, progress_bar
from explorer.errors import ExplorerError
from explorer.experiments import correction
from explorer.experiments.correction import OPTIONS, Correction
from explorer.experiments.jackknife import FOLDS
from explorer.experiments.parser_output import Parses, file_parses, pcfg_parses
from explorer.treebank.files import from_path

_RULES_SHOWN, _WARNINGS_SHOWN = 15, 10


@with_treebank
def correct(
    options: TreebankOptions,
    parses: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="A parser's trees for the sentences of PATH, none of which it was trained on. "
            "By default, our PCFG parses them.",
            readable=False,
        ),
    ] = None,
    steps: Steps = None,
    folds: Annotated[
        int, typer.Option(min=2, help="The PCFG parses each fold of training after the others.")
    ] = FOLDS,
    min_gain: Annotated[
        int, typer.Option(min=1, help="Stop when no rule gains this much.")
    ] = OPTIONS.min_gain,
    scoring: Annotated[
        Literal["non-crossing", "matched", "mixed"] | None,
        typer.Option(help=f"Which brackets earn points. By default, {OPTIONS.scoring}."),
    ] = None,
    threads: Annotated[
        int | None, typer.Option(min=1, help="The most cores to use. By default, all.")
    ] = None,
    trees: Annotated[
        bool, typer.Option("--trees", help="Print the corrected trees, in place of the report.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Learn bracketing rules that correct a parser, and score it before and after."""
    spec, split = spec_of(steps), options.split()
    if trees and as_json:
        raise ExplorerError("Choose --trees or --json, not both.")
    if parses and steps:
        raise ExplorerError("-t chooses our PCFG's pipeline, so it does not go with --parses.")
    if parses and folds != FOLDS:
        raise ExplorerError("--folds is for our PCFG, so it does not go with --parses.")
    if parses:
        options.warn_of_unused(PREPARATION, "with --parses")
        found = _from_file(options, parses)
    else:
        treebank = options.load()
        with progress_bar() as progress:
            found = pcfg_parses(treebank, spec, split, folds, threads, progress)
    learning = replace(OPTIONS, min_gain=min_gain, scoring=scoring or OPTIONS.scoring)
    with progress_bar() as progress:
        result = correction.correct(found, learning, progress)
    if as_json:
        print_json(result.summary())
    elif trees:
        for sentence in result.sentences.values():
            print(sentence.corrected or "(())")
    else:
        _report(result, split.score_on)


def _from_file(options: TreebankOptions, parses: Path) -> Parses:
    gold, *others = options.paths or [SAMPLE]
    if others:
        raise ExplorerError("With --parses, the gold trees are one file, folder or zip.")
    reading = reading_of(
        options.encoding, options.kinds, options.notation, options.always, options.never
    )
    with progress_bar() as progress:
        sources = from_path(gold), from_path(parses)
        found = file_parses(*sources, options.split(), reading, progress)
    for warning in found.warnings[:_WARNINGS_SHOWN]:
        note(f"Warning: {warning}")
    if (more := len(found.warnings) - _WARNINGS_SHOWN) > 0:
        note(f"Warning: {more:,} more problems; `score --json` lists them all.")
    return found


def _report(result: Correction, part: str) -> None:
    rows = [[title, *(f"{n:.2f}" for n in pair)] for title, pair in result.figures().items()]
    print_table(["", "Parser", "Corrected"], rows)
    groups = result.groups()
    print(
        f"\n{result.verdict()}\nLearned from {result.trained_on:,} parses. Of "
        f"{len(result.sentences):,} {part} sentences, {len(groups['helped']):,} are helped and "
        f"{len(groups['harmed']):,} harmed."
    )
    if rules := result.rules():
        print()
        shown = [[text, *(f"{n:,}" for n in gains)] for text, *gains in rules[:_RULES_SHOWN]]
        print_table(["Rule", "Gain in training", f"Gain on {part}"], shown)
    if (more := len(rules) - _RULES_SHOWN) > 0:
        print(f" And {more:,} more rules; --json lists them all.")
