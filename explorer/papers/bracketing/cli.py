"""The commands `brackets` and `correct`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from explorer.cli.files import check_output, read_text
from explorer.cli.options import (
    Json,
    Steps,
    TreebankOptions,
    file_option,
    panel_option,
    spec_of,
    warn_of_unused,
)
from explorer.cli.output import note, print_json, print_table, progress_bar
from explorer.errors import ExplorerError
from explorer.evaluation.jackknife import FOLDS
from explorer.evaluation.sentence import TextReader
from explorer.papers.bracketing.experiments import correction
from explorer.papers.bracketing.experiments.correction import (
    OPTIONS,
    Correction,
    Parses,
    file_parses,
    pcfg_parses,
    require_tags,
)
from explorer.papers.bracketing.experiments.learning import (
    BEST,
    Brackets,
    Setup,
    bracket,
    learn_brackets,
    score_rules,
    unknown_tags,
)
from explorer.papers.bracketing.model.notation import RuleList, read_rules, write_rules
from explorer.papers.bracketing.model.options import Options
from explorer.runtime.progress import reporting
from explorer.runtime.writing import write_file
from explorer.tagging.tagger import with_bare_words
from explorer.treebank.files import Source, from_path
from explorer.treebank.reading import Reading
from explorer.treebank.slots import read_slots
from explorer.treebank.treebank import Treebank, sample_source
from explorer.trees.reader import BracketReader, plain_newlines
from explorer.trees.tree import Sentence
from explorer.wording import count

if TYPE_CHECKING:
    from explorer.papers.bracketing.model.corrector import Corrector

_RULES_SHOWN, _CORRECTIONS_SHOWN, _TAGS_SHOWN, _WARNINGS_SHOWN = 20, 15, 10, 10


def brackets(
    setup: Annotated[Setup, "Sentences"],  # It comes first, so that it explains --max-length.
    options: TreebankOptions,
    best: Annotated[
        bool,
        panel_option("Learning", "Use the options chosen on WSJ dev. Implies --test.", "--best"),
    ] = False,
    save: Annotated[Path | None, file_option("Write the rule list here.")] = None,
    rules_file: Annotated[
        Path | None, file_option("Use this list, and learn none.", "--rules")
    ] = None,
    sentence: Annotated[
        str | None,
        typer.Option("--sentence", "-s", help="Bracket plain text. Write duck/VB to choose a tag."),
    ] = None,
    text: Annotated[
        Path | None, file_option("Bracket each line of a file; - is standard input.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Learn bracketing rules (Brill 1993) and score them on dev and test, or bracket new text."""
    if best:
        if setup.options != Options():
            raise typer.BadParameter("--best sets every option of Learning, so give no other.")
        setup = replace(
            setup,
            options=BEST.options,
            train_max_length=setup.train_max_length or BEST.train_max_length,
            test_alone=setup.test_alone or not options.dev,
        )
    if rules_file and setup.options != Options(scoring=setup.options.scoring):
        raise typer.BadParameter("--rules learns nothing, so of Learning it takes only --scoring.")
    if setup.options.seed and setup.options.start != "random":
        raise typer.BadParameter("--seed is for --start random.")
    if options.dev and setup.test_alone:
        raise typer.BadParameter("Give --dev or --test; with neither, both sets are scored.")
    if text and sentence is not None:
        raise typer.BadParameter("Give --sentence or --text, not both.")
    if text and rules_file and text == rules_file:
        raise typer.BadParameter("--rules and --text cannot read the same input.")
    split = options.split
    rules = read_rules(read_text(rules_file), str(rules_file)) if rules_file else None
    content = read_text(text) if text else sentence
    treebank = options.load()
    if save:
        check_output(save, options, treebank, text, rules_file)
    lines = None if content is None else _tagged(content, text, TextReader(treebank, split))

    found = None
    with progress_bar() as progress:
        if rules is None:
            found = learn_brackets(treebank, setup, split, progress)
            rules = found.rule_list()
        elif lines is None:
            found = score_rules(treebank, rules, setup, split, progress)
    _warn_of_idle_rules(treebank, rules, found)
    if save:
        write_file(save, write_rules(rules))
        note(f"Wrote the rule list to {save}.")

    summary = _summary(found) if found else {}
    if lines is not None:
        made = iter(bracket([tokens for tokens in lines if tokens], rules))
        trees = [str(next(made)) if tokens else None for tokens in lines]
        if as_json:
            print_json({**summary, "trees": trees})
        else:
            print("\n".join(tree or "" for tree in trees))
    elif as_json:
        print_json(summary)
    elif found:
        _print_scores(
            found, "dev" if options.dev else "test" if setup.test_alone else "dev and test"
        )


def _tagged(content: str, file: Path | None, reader: TextReader) -> list[Sentence]:
    """Tag each line. A blank one stays, with no tokens, so the output lines up with the file."""

    def tokens(line: str) -> Sentence:
        return with_bare_words(reader.read(line).tokens, reader.tagger.bare)

    if file is None:
        return [tokens(content)]
    if not content.strip():
        raise ExplorerError(f"{file}: there is no text to bracket.")
    lines: list[Sentence] = []
    with progress_bar() as progress:
        for line in reporting(plain_newlines(content).rstrip().split("\n"), "Tagging", progress):
            try:
                lines.append(tokens(line) if line.strip() else [])
            except ExplorerError as error:
                raise ExplorerError(f"{file}, line {len(lines) + 1}: {error}") from None
    return lines


def _warn_of_idle_rules(treebank: Treebank, rules: RuleList, found: Brackets | None) -> None:
    if tags := unknown_tags(treebank, rules.rules):
        more = f" and {len(tags) - _TAGS_SHOWN:,} more" if len(tags) > _TAGS_SHOWN else ""
        shown = " ".join(tags[:_TAGS_SHOWN])
        note(f"Warning: rules name tags that the treebank lacks: {shown}{more}")
    if off := len(rules.entries) - len(rules.rules):
        note(f"Switched off: {off:,} of {count(len(rules.entries), 'rule')}.")
    if found and (size := len(found.training_indices)) < (found.setup.train_size or 0):
        note(f"Warning: the length range holds only {size:,} of the training sentences.")


def _summary(found: Brackets) -> dict[str, object]:
    test = found.test
    return {
        "training_sentences": len(found.training_indices),
        "sentences": len(found.test_indices),
        "brackets": test.brackets,
        "crossing": sum(test.crossings),
        "baseline": found.baseline,
        "accuracy": found.accuracy,
        "training_accuracy": found.training.accuracy,
        "within_crossings": [test.percent_within(most) for most in range(3)],
        "rules": [
            {"text": str(rule), "gain": gain, "fixed": fixed, "broken": broken, "accuracy": after}
            for (rule, gain, fixed, broken), after in zip(found.rules, test.curve[1:], strict=True)
        ],
    }


def _print_scores(found: Brackets, scored_on: str) -> None:
    rules, test, start = found.rules, found.test, found.setup.options.start
    rows = [
        [f"{number:>2}. {rule}", *(f"{n:,}" for n in counts), f"{test.curve[number]:.2f}"]
        for number, (rule, *counts) in enumerate(rules[:_RULES_SHOWN], 1)
    ]
    if rows:
        print_table(["Rule", "Gain", "Fixed", "Broken", "Accuracy"], rows)
        more = len(rules) - len(rows)
        print(f"… and {more:,} more, which --json and --save list.\n" if more else "")
    within = " / ".join(f"{test.percent_within(most):.1f}" for most in range(3))
    summary = {
        "Rules": f"{len(rules):,}",
        "Training sentences": f"{len(found.training_indices):,}",
        f"Sentences scored, from {scored_on}": f"{len(found.test_indices):,}",
        f"Non-crossing brackets at the {start} start, %": f"{test.baseline:.2f}",
        "Non-crossing brackets after the rules, %": f"{test.accuracy:.2f}",
        "Sentences with 0 / ≤ 1 / ≤ 2 crossings, %": within,
    }
    print_table(None, list(summary.items()))


def correct(
    options: TreebankOptions,
    parses: Annotated[
        Path | None,
        file_option(
            "A parser's trees for the sentences of PATH, none of which it was trained on. "
            "By default, our PCFG parses them."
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
    # Numba is slow to import.
    from explorer.papers.bracketing.model.corrector import from_json, to_json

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
        _print_correction(result, split.score_on)


def _apply(corrector: "Corrector", source: Source, reading: Reading) -> None:
    """Print corrected parses. A line with no tree stays, so the output lines up with the file."""
    with progress_bar() as progress:
        found = read_slots(source, reading, BracketReader(), progress)
    parses = [slot.tree for slot in found.slots]
    require_tags(parses, source.name)
    _show_warnings([*found.notes, *map(str, found.problems)])
    for slot, tree in zip(found.slots, correction.apply_corrector(corrector, parses), strict=True):
        print(tree or ("" if slot.is_blank else "(())"))


def _from_file(options: TreebankOptions, parses: Path) -> Parses:
    if len(options.paths or ()) > 1:
        raise ExplorerError("With --parses, the gold trees are one file, folder or zip.")
    with progress_bar() as progress:
        gold = from_path(options.paths[0]) if options.paths else sample_source()
        sources = gold, from_path(parses)
        found = file_parses(*sources, options.split, options.reading, progress)
    _show_warnings(found.warnings)
    return found


def _show_warnings(warnings: Sequence[str]) -> None:
    for warning in warnings[:_WARNINGS_SHOWN]:
        note(f"Warning: {warning}")
    if (more := len(warnings) - _WARNINGS_SHOWN) > 0:
        note(f"Warning: {count(more, 'more problem')}; `score --json` lists them all.")


def _print_correction(result: Correction, part: str) -> None:
    rows = [[title, *(f"{n:.2f}" for n in pair)] for title, pair in result.scores().items()]
    print_table(["", "Parser", "Corrected"], rows)
    groups = result.groups()
    learned = f"Learned from {count(result.trained_on, 'parse')}. " if result.trained_on else ""
    print(
        f"\n{result.verdict()}\n{learned}Of {count(len(result.sentences), part + ' sentence')}, "
        f"the rules help {len(groups['helped']):,} and harm {len(groups['harmed']):,}."
    )
    if rules := result.rules():
        print()
        shown = [[text, *(f"{n:,}" for n in gains)] for text, *gains in rules[:_CORRECTIONS_SHOWN]]
        print_table(["Rule", "Gain in training", f"Gain on {part}"], shown)
    if (more := len(rules) - _CORRECTIONS_SHOWN) > 0:
        print(f" And {count(more, 'more rule')}; --json lists them all.")
