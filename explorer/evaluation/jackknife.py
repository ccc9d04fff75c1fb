"""A model's output on its own training sentences, each from a copy that never saw it.

A parser does far better on sentences that it was trained on. Whatever learns from its mistakes,
such as correcting rules or a reranker, must see the mistakes that it makes on new ones.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeVar

from explorer.errors import ExplorerError
from explorer.parsing.parser import Parser
from explorer.runtime.progress import Progress, part, quiet, reporting
from explorer.transforms import spec
from explorer.treebank.split import Split
from explorer.trees.tree import Tree
from explorer.wording import count

_Tree = TypeVar("_Tree")
"""A tree, or its index."""
_Output = TypeVar("_Output")

FOLDS = 5


def jackknife(
    trees: Sequence[_Tree],
    run: Callable[[Sequence[_Tree], Sequence[_Tree], Progress], Sequence[_Output]],
    folds: int = FOLDS,
    progress: Progress = quiet,
) -> list[_Output]:
    """Call `run(training, held_out, progress)` on each fold, and join the held-out outputs.

    Folds are runs of neighbours, so that the sentences of one document seldom inform each other.

    >>> jackknife("abcde", lambda seen, new, _: [f"{x} from {''.join(seen)}" for x in new], 2)
    ['a from cde', 'b from cde', 'c from ab', 'd from ab', 'e from ab']
    """
    if not 2 <= folds <= len(trees):
        raise ExplorerError(
            f"A jackknife needs at least 2 folds and a tree for each, but it was given "
            f"{count(folds, 'fold')} and {count(len(trees), 'training tree')}."
        )
    outputs: list[_Output] = []
    edges = [len(trees) * fold // folds for fold in range(folds + 1)]
    for fold, (start, end) in enumerate(pairwise(edges)):
        stage = part(progress, fold / folds, (fold + 1) / folds, f"Fold {fold + 1} of {folds}: ")
        outputs += run([*trees[:start], *trees[end:]], trees[start:end], stage)
    return outputs


def unseen_parses(
    trees: Sequence[Tree],
    train: Callable[[Sequence[Tree], Progress], Parser],
    transform: str = "id",
    folds: int = FOLDS,
    *,
    max_length: int = Split.max_length,
    threads: int | None = None,
    progress: Progress = quiet,
) -> list[Tree | None]:
    """Parse each tree's gold tags by jackknifing. None stands for no parse, or too long a tree.

    The pipeline is fitted again in each fold, since it too learns from trees.
    """

    def run(seen: Sequence[Tree], new: Sequence[Tree], progress: Progress) -> list[Tree | None]:
        pipeline = spec.pipeline(transform).fit(seen)
        transforming = reporting(seen, "Transforming", part(progress, 0, 0.2))
        parser = train(list(map(pipeline.apply, transforming)), part(progress, 0.2, 0.3))
        sentences = [tree.tokens() for tree in new]
        short = [at for at, tokens in enumerate(sentences) if len(tokens) <= max_length]
        retagged = [pipeline.retag(sentences[at]) for at in short]
        parses = parser.parse_all(retagged, threads, part(progress, 0.3, 1))
        found = {at: pipeline.undo(one.tree) for at, one in zip(short, parses, strict=True) if one}
        return [found.get(at) for at in range(len(new))]

    return jackknife(trees, run, folds, progress)
