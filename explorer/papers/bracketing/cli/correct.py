from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from explorer.bundled import SAMPLE
from explorer.cli.files import check_output, read_text
from explorer.cli.options import (
    Json,
    Steps,
    TreebankOptions,
    file_option,
    spec_of,
    warn_of_unused,
)
from explorer.cli.output import note, print_json, print_table, progress_bar
from explorer.errors import ExplorerError
from explorer.evaluation.jackknife import FOLDS
from explorer.papers.bracketing.experiments import correction
from explorer.papers.bracketing.experiments.correction import OPTIONS, Correction
from explorer.papers.bracketing.experiments.parser_output import (
    Parses,
    file_parses,
    pcfg_parses,
    require_tags,
)
from explorer.runtime.writing import write_file
from explorer.treebank.files import Source, from_path
from explorer.treebank.reading import Reading
from explorer.treebank.slots import read_slots
from explorer.trees.reader import BracketReader

if TYPE_CHECKING:
    from explorer.papers.bracketing.model.corrector import Corrector

_RULES_SHOWN, _WARNINGS_SHOWN = 15, 10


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
    save: Annotated[Path | None, file_option("Write the rules here.")] = None,
    rules_file: Annotated[
        Path | None, file_option("Use saved rules, and learn none.", "--rules")
    ] = None,
    apply: Annotated[
        Path | None,
        file_option("Print these parses as --rules corrects them. It needs no gold trees."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Learn bracketing rules that correct a parser, and score it before and after."""
    from explorer.papers.bracketing.model.storage import (  # Numba is slow to import
        from_json,
        to_json,
    )

    spec, split = spec_of(steps), options.split
    learning = replace(OPTIONS, min_gain=min_gain, scoring=scoring or OPTIONS.scoring)
    if trees and as_json:
        raise ExplorerError("Choose --trees or --json, not both.")
    if parses and steps:
        raise ExplorerError("-t chooses our PCFG's pipeline, so it does not go with --parses.")
    if parses and folds != FOLDS:
        raise ExplorerError("--folds is for our PCFG, so it does not go with --parses.")
    if rules_file and (save or learning != OPTIONS or folds != FOLDS):
        raise ExplorerError(
            "--rules learns nothing, so it takes no --save, --min-gain, --scoring or --folds."
        )
    if apply and (not rules_file or options.paths or parses or steps or as_json):
        raise ExplorerError("--apply needs --rules, and takes no PATH, --parses, -t or --json.")
    saved = from_json(read_text(rules_file), str(rules_file)) if rules_file else None
    if saved and apply:
        warn_of_unused(options.preparation, "with --apply")
        _apply(saved, from_path(apply), options.reading)
        return

    treebank = None if parses else options.load()
    if save:
        check_output(save, options, treebank, parses)
    if parses:
        warn_of_unused(options.preparation, "with --parses")
        found = _from_file(options, parses)
    elif treebank is not None:
        with progress_bar() as progress:
            found = pcfg_parses(treebank, spec, split, folds, threads, progress, bool(saved))
    with progress_bar() as progress:
        if saved:
            result = correction.score_corrector(saved, found)
        else:
            result = correction.correct(found, learning, progress)
    if save:
        write_file(save, to_json(result.corrector))
        note(f"Wrote the rules to {save}.")
    if as_json:
        print_json(result.summary())
    elif trees:
        for sentence in result.sentences.values():
            print(sentence.corrected or "(())")
    else:
        _report(result, split.score_on)


def _apply(corrector: "Corrector", source: Source, reading: Reading) -> None:
    """A line with no tree stays, so that the output lines up with the file."""
    with progress_bar() as progress:
        found = read_slots(source, reading, BracketReader(), progress)
    parses = [slot.tree for slot in found.slots]
    require_tags(parses, source.name)
    _warn([*found.notes, *map(str, found.problems)])
    for slot, tree in zip(found.slots, correction.apply_corrector(corrector, parses), strict=True):
        print(tree or ("" if slot.is_blank else "(())"))


def _from_file(options: TreebankOptions, parses: Path) -> Parses:
    gold, *others = options.paths or [SAMPLE]
    if others:
        raise ExplorerError("With --parses, the gold trees are one file, folder or zip.")
    with progress_bar() as progress:
        sources = from_path(gold), from_path(parses)
        found = file_parses(*sources, options.split, options.reading, progress)
    _warn(found.warnings)
    return found


def _warn(warnings: Sequence[str]) -> None:
    for warning in warnings[:_WARNINGS_SHOWN]:
        note(f"Warning: {warning}")
    if (more := len(warnings) - _WARNINGS_SHOWN) > 0:
        note(f"Warning: {more:,} more problems; `score --json` lists them all.")


def _report(result: Correction, part: str) -> None:
    rows = [[title, *(f"{n:.2f}" for n in pair)] for title, pair in result.figures().items()]
    print_table(["", "Parser", "Corrected"], rows)
    groups = result.groups()
    learned = f"Learned from {result.trained_on:,} parses. " if result.trained_on else ""
    print(
        f"\n{result.verdict()}\n{learned}Of "
        f"{len(result.sentences):,} {part} sentences, {len(groups['helped']):,} are helped and "
        f"{len(groups['harmed']):,} harmed."
    )
    if rules := result.rules():
        print()
        shown = [[text, *(f"{n:,}" for n in gains)] for text, *gains in rules[:_RULES_SHOWN]]
        print_table(["Rule", "Gain in training", f"Gain on {part}"], shown)
    if (more := len(rules) - _RULES_SHOWN) > 0:
        print(f" And {more:,} more rules; --json lists them all.")
