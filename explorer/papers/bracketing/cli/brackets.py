from pathlib import Path
from typing import Annotated

import typer

from explorer.cli.files import check_output, read_text
from explorer.cli.options import Json, TreebankOptions, file_option, panel_option
from explorer.cli.output import note, print_json, progress_bar
from explorer.errors import ExplorerError
from explorer.evaluation.sentence import TextReader
from explorer.papers.bracketing.cli.report import figures_of, print_scores, warn
from explorer.papers.bracketing.experiments.learning import (
    BEST,
    Setup,
    bracket,
    learn_brackets,
    score_rules,
)
from explorer.papers.bracketing.model.notation import read_rules, write_rules
from explorer.papers.bracketing.model.options import SCORINGS, STARTS, Options
from explorer.runtime.progress import reporting
from explorer.runtime.writing import write_file
from explorer.tagging.tagger import with_bare_words
from explorer.trees.reader import plain_newlines
from explorer.trees.tree import Sentence


def brackets(
    options: TreebankOptions,
    min_length: Annotated[int, panel_option("Sentences", "The shortest used.")] = Setup.min_length,
    train_size: Annotated[
        int | None, panel_option("Sentences", "Learn from the first so many in the length range.")
    ] = None,
    train_max_length: Annotated[
        int | None, panel_option("Sentences", "The longest that trains; by default, --max-length.")
    ] = None,
    test_alone: Annotated[
        bool, panel_option("Sentences", "Score the test set without the dev set.", "--test")
    ] = False,
    best: Annotated[
        bool,
        panel_option("Learning", "Use the options chosen on WSJ dev. Implies --test.", "--best"),
    ] = False,
    start: Annotated[str, panel_option("Learning", f"{' or '.join(STARTS)}.")] = Options.start,
    seed: Annotated[int, panel_option("Learning", "The seed of the random start.")] = Options.seed,
    min_gain: Annotated[int, panel_option("Learning", "Stop below this gain.")] = Options.min_gain,
    max_rules: Annotated[int | None, panel_option("Learning", "Stop at so many rules.")] = None,
    prune_percent: Annotated[
        int, panel_option("Learning", "Hold out this share, and drop the rules that harm it.")
    ] = Options.prune_percent,
    repeats: Annotated[
        bool, panel_option("Learning", "Try rules that repeat.", "--repeats")
    ] = False,
    words: Annotated[bool, panel_option("Learning", "Try triggers on words.", "--words")] = False,
    wide: Annotated[bool, panel_option("Learning", "Try two tags on a side.", "--wide")] = False,
    scoring: Annotated[
        str, panel_option("Learning", f"What a gain counts: {', '.join(SCORINGS)}.")
    ] = Options.scoring,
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
    learning = Options(
        start, seed, min_gain, max_rules, prune_percent, repeats, words, wide, scoring
    )
    if best:
        if learning != Options():
            raise typer.BadParameter("--best sets every option of Learning, so give no other.")
        learning, test_alone = BEST.options, test_alone or not options.dev
        train_max_length = BEST.train_max_length if train_max_length is None else train_max_length
    if rules_file and learning != Options(scoring=scoring):
        raise typer.BadParameter("--rules learns nothing, so of Learning it takes only --scoring.")
    if seed and start != "random":
        raise typer.BadParameter("--seed is for --start random.")
    if options.dev and test_alone:
        raise typer.BadParameter("Give --dev or --test; with neither, both sets are scored.")
    if text and sentence is not None:
        raise typer.BadParameter("Give --sentence or --text, not both.")
    if text and rules_file and text == rules_file:
        raise typer.BadParameter("--rules and --text cannot read the same input.")
    setup = Setup(
        min_length, options.split.max_length, train_size, learning, train_max_length, test_alone
    )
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
    warn(treebank, rules, found)
    if save:
        write_file(save, write_rules(rules))
        note(f"Wrote the rule list to {save}.")

    figures = figures_of(found) if found else {}
    if lines is not None:
        made = iter(bracket([tokens for tokens in lines if tokens], rules))
        trees = [str(next(made)) if tokens else None for tokens in lines]
        if as_json:
            print_json({**figures, "trees": trees})
        else:
            print("\n".join(tree or "" for tree in trees))
    elif as_json:
        print_json(figures)
    elif found:
        print_scores(found, "dev" if options.dev else "test" if test_alone else "dev and test")


def _tagged(content: str, file: Path | None, reader: TextReader) -> list[Sentence]:
    """A blank line stays, as no tokens, so that the output lines up with the file."""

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
