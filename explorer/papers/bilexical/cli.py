"""The command `dependencies`."""

from typing import TYPE_CHECKING, Annotated, Literal

import typer

from explorer.cli.options import Json, TreebankOptions
from explorer.cli.output import note, print_json, print_table, progress_bar
from explorer.evaluation.evaluate import evaluate
from explorer.evaluation.sentence import TextReader
from explorer.export.conllu import conllu_file, to_conllu
from explorer.runtime.progress import part
from explorer.treebank.dependencies import dependencies_of
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank

if TYPE_CHECKING:  # NumPy is slow to import, so each function imports what it needs
    from explorer.papers.bilexical.experiments import AttachmentScores


def dependencies(
    options: TreebankOptions,
    conllu: Annotated[
        Literal["all", "gold", "parsed"] | None,
        typer.Option(help="Print CoNLL-U: all the trees, or the scored ones, as gold or parsed."),
    ] = None,
    sentence: Annotated[
        str | None,
        typer.Option("--sentence", "-s", help="Parse plain text. Write duck/VB to choose a tag."),
    ] = None,
    baselines: Annotated[
        bool,
        typer.Option("--baselines", "--rivals", help="Also score a PCFG and a next-word baseline."),
    ] = False,
    as_json: Json = False,
) -> None:
    """Learn a split bilexical grammar and score its dependencies, or print them as CoNLL-U."""
    if conllu and sentence is not None:
        raise typer.BadParameter("--sentence prints CoNLL-U already, so it takes no --conllu.")
    if conllu and as_json:
        raise typer.BadParameter("Choose one format: --conllu or --json.")
    if baselines and (conllu or sentence is not None):
        raise typer.BadParameter("--baselines adds scores, so it takes no --conllu or --sentence.")
    split, treebank = options.split, options.load()
    if sentence is not None:
        _print_parse(treebank, split, sentence, as_json)
    elif conllu == "parsed":
        [found] = _scores(treebank, split, baselines=False)
        print(conllu_file({index: one.parse for index, one in found.outcomes.items()}), end="")
    elif conllu:
        for index in range(len(treebank)) if conllu == "all" else split.scored(treebank):
            print(to_conllu(dependencies_of(treebank.trees[index]), index + 1), end="")
    elif as_json:
        print_json([found.summary() for found in _scores(treebank, split, baselines)])
    else:
        _print_scores(_scores(treebank, split, baselines), split)


def _scores(treebank: Treebank, split: Split, baselines: bool) -> list["AttachmentScores"]:
    from explorer.papers.bilexical import experiments

    with progress_bar() as progress:
        grammar = experiments.train(treebank, split, part(progress, 0, 0.4))
        found = [experiments.score_bilexical(grammar, treebank, split, part(progress, 0.4, 1))]
        if baselines:
            pcfg = evaluate(treebank, experiments.BASELINE_PIPELINE, split=split, progress=progress)
            found += [experiments.score_phrases(pcfg), experiments.score_next_word(treebank, split)]
    return found


def _print_scores(systems: list["AttachmentScores"], split: Split) -> None:
    from explorer.papers.bilexical.experiments import MEASURES

    rows = [[title, *(one.printed(name) for one in systems)] for name, title in MEASURES.items()]
    rows.append(["Unparsed sentences", *(f"{one.unparsed:,}" for one in systems)])
    print_table(["% with the right head", *(one.name for one in systems)], rows)
    sentences, words = len(systems[0].outcomes), systems[0].score().gold
    print(
        f"\nThe {split.score_on} set, with gold tags. Sentences: {sentences:,}; words: {words:,}."
    )


def _print_parse(treebank: Treebank, split: Split, text: str, as_json: bool) -> None:
    from explorer.papers.bilexical.experiments import read_words, train
    from explorer.papers.bilexical.model.parser import parse

    words = read_words(TextReader(treebank, split), text)
    with progress_bar() as progress:
        tree, log_probability = parse(train(treebank, split, progress), words)
    if as_json:
        texts, tags = zip(*words, strict=True)
        heads = [head + 1 for head in tree.heads]
        print_json(
            {"words": texts, "tags": tags, "heads": heads, "log_probability": log_probability}
        )
    else:
        note(f"Log probability: {log_probability:.4f}")
        print(to_conllu(tree), end="")
