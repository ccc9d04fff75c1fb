"""A parser's output on sentences that it did not see: our PCFG's, or that in a file."""

from collections.abc import Sequence
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.evaluation.evaluate import evaluate
from explorer.evaluation.file_scores import score_sources
from explorer.evaluation.jackknife import FOLDS, unseen_parses
from explorer.evaluation.pcfg import train_pcfg
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, part, quiet
from explorer.treebank.files import Source
from explorer.treebank.reading import Reading
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree


class Parsed(NamedTuple):
    position: int
    """The sentence's index in its treebank or file."""
    gold: Tree
    parse: Tree | None


class Parses(NamedTuple):
    """A parser's output on sentences that it did not see."""

    training: Sequence[Parsed]
    scored: Sequence[Parsed]
    warnings: Sequence[str] = ()


def pcfg_parses(
    treebank: Treebank,
    transform: str = "id",
    split: Split = Split(),
    folds: int = FOLDS,
    threads: int | None = None,
    progress: Progress = quiet,
    scored_only: bool = False,
) -> Parses:
    """The training sentences by a jackknife, and the scored ones as `evaluate` parses them."""
    first = part(progress, 0, 1 if scored_only else 0.1)
    whole = evaluate(treebank, transform, split=split, threads=threads, progress=first)
    scored = [Parsed(one.index, one.gold, one.parse) for one in whole.outcomes]
    if scored_only:
        return Parses([], scored)
    golds = split.training(treebank)
    with building_trees():
        parses = unseen_parses(
            golds,
            train_pcfg,
            transform,
            folds,
            max_length=split.max_length,
            threads=threads,
            progress=part(progress, 0.1, 1),
        )
    training = list(map(Parsed, range(len(golds)), golds, parses))
    return Parses(training, scored)


def file_parses(
    gold: Source,
    parses: Source,
    split: Split = Split(),
    reading: Reading = Reading(),
    progress: Progress = quiet,
) -> Parses:
    """Line the files up as `score` does, and divide their sentences as a treebank's would be."""
    files = score_sources(gold, parses, reading, progress=progress)
    found = [Parsed(n - 1, *pair) for n, pair in zip(files.numbers, files.pairs, strict=True)]
    require_tags([one.parse for one in found], parses.name)
    training, scored = (
        [found[at] for at in indices if len(found[at].gold.tokens()) <= split.max_length]
        for indices in (split.parts(len(found)).train, split.held_out(len(found)))
    )
    if not (training and scored):
        raise ExplorerError(
            f"{parses.name}: too few sentences. Of {len(found):,}, the split and the limit of "
            f"{split.max_length} tokens leave {len(training):,} to learn from and {len(scored):,} "
            "to score."
        )
    return Parses(training, scored, [*files.warnings, *map(str, files.problems)])


def require_tags(parses: Sequence[Tree | None], name: str) -> None:
    tokens = [token for parse in parses if parse for token in parse.tokens()]
    if 2 * sum(isinstance(token, str) for token in tokens) > len(tokens):
        raise ExplorerError(
            f"{name}: rules need part-of-speech tags, as in (NN owl), "
            "but most of its words have none."
        )
