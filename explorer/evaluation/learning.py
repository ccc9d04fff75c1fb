"""Learning curves: the same held-out sentences, parsed by grammars from more and more trees."""

import random
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from explorer.evaluation.decoding import Decoding
from explorer.evaluation.evaluate import Evaluation, evaluate
from explorer.evaluation.registry import System
from explorer.runtime.progress import Progress, quiet
from explorer.scoring.brackets import Score, percent, score
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.wording import count

SEEN_SENTENCES = 100
_HALVINGS = 6
_FEWEST_TREES = 10


class Point(NamedTuple):
    transform: str
    trees: int
    f1: float
    seen_f1: float | None
    """F1 on up to `SEEN_SENTENCES` of its own training sentences, or None if all are too long."""
    unparsed_percent: float
    rules: int | None


def sizes(training: int) -> list[int]:
    """
    >>> sizes(100)
    [12, 25, 50, 100]
    """
    halves = [training >> times for times in range(_HALVINGS, 0, -1)]
    return [*(size for size in halves if size >= _FEWEST_TREES), training]


def drawn(treebank: Treebank, split: Split, size: int) -> list[int]:
    """Take the start of one fixed shuffle of the training set, so that the sizes are nested.

    In reading order, a small size would be one or two documents.
    """
    training = split.parts(len(treebank)).train
    return random.Random(0).sample(training, len(training))[:size]


def evaluate_at(
    treebank: Treebank,
    name: str,
    size: int,
    split: Split = Split(),
    decoding: Decoding = Decoding(),
    progress: Progress = quiet,
) -> Evaluation:
    train_on = sorted(drawn(treebank, split, size))
    model, transform = System.read(name)
    return evaluate(
        treebank,
        transform,
        model=model,
        split=split,
        decoding=decoding.fit_for(model),
        train_on=train_on,
        progress=progress,
    )


def point(
    treebank: Treebank,
    column: Evaluation,
    size: int,
    split: Split = Split(),
    progress: Progress = quiet,
) -> Point:
    """Measure a column that was trained on `size` trees."""
    short = (i for i in drawn(treebank, split, size) if treebank.lengths[i] <= split.max_length)
    seen = [treebank.trees[index] for index in islice(short, SEEN_SENTENCES)]
    sentences = [column.pipeline.retag(tree.tokens()) for tree in seen]
    parses = column.parser.parse_all(sentences, None, progress)
    trees = [column.pipeline.undo(parse.tree) if parse else None for parse in parses]
    seen_f1 = sum(map(score, seen, trees), Score()).f1 if seen else None
    unparsed = percent(column.unparsed, column.sentences)
    return Point(column.name, size, column.f1, seen_f1, unparsed, column.rules)


def verdict(curves: Mapping[str, Sequence[Point]]) -> str:
    """Say where each curve last crosses the first. All have the same sizes, smallest first."""
    (base_name, base), *others = curves.items()
    if len(base) == 1:
        return f"With {count(base[0].trees, 'training tree')}, there are too few to draw a curve."
    if not others:
        first, last = base[0], base[-1]
        return (
            f"From {first.trees:,} to {last.trees:,} trees, "
            f"the F1 of {base_name} goes from {first.f1:.1f} to {last.f1:.1f}."
        )
    courses = {name: _course(curve, base, base_name) for name, curve in others}
    return f"In held-out F1, {'; '.join(f'{name} {text}' for name, text in courses.items())}."


def _course(curve: Sequence[Point], base: Sequence[Point], base_name: str) -> str:
    gaps = {own.trees: own.f1 - other.f1 for own, other in zip(curve, base, strict=True)}
    if max(map(abs, gaps.values())) < 1:  # such curves cross by chance, and often
        return f"stays within a point of {base_name}"
    sides = [(trees, gap > 0) for trees, gap in gaps.items() if gap]
    ends_above = sides[-1][1]
    before = [trees for trees, is_above in sides if is_above != ends_above]
    if not before:
        return f"is never {'below' if ends_above else 'above'} {base_name}"
    after = next(trees for trees, _ in sides if trees > before[-1])
    direction = "overtakes" if ends_above else "falls behind"
    return f"{direction} {base_name} between {before[-1]:,} and {after:,} trees"
