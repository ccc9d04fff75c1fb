"""What a list of bracketing rules does to one sentence, and where one rule helps or harms."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from explorer.papers.bracketing.experiments.learning import Brackets, Setup
from explorer.papers.bracketing.model.bracketing import Bracket, Bracketing, Move
from explorer.papers.bracketing.model.options import Options
from explorer.papers.bracketing.model.rules import Rule
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Sentence, Tree

_LEGIBLE = range(9, 16)
"""Lengths at which a whole class can read the tree."""
_TOKENS_A_SECOND = 25_000


class Frame(NamedTuple):
    """A sentence's brackets after `step` rules, the last of which made `moves`."""

    step: int
    bracketing: Bracketing
    moves: Sequence[Move]
    crossing: Sequence[Bracket]


class Affected(NamedTuple):
    """What a rule won and lost in the treebank's tree with the index `tree`."""

    tree: int
    fixed: int
    broken: int


def expected_seconds(treebank: Treebank, setup: Setup, split: Split = Split()) -> float:
    """A rough guess at how long learning takes."""
    lengths = (treebank.lengths[index] for index in split.parts(len(treebank)).train)
    in_range = [n for n in lengths if setup.min_length <= n <= setup.longest_trained]
    extras = setup.options.repeats + setup.options.words + setup.options.wide
    return sum(in_range[: setup.train_size]) * (1 + extras / 2) / _TOKENS_A_SECOND


def frames(
    tokens: Sentence, rules: Sequence[Rule], options: Options, gold: Tree | None = None
) -> list[Frame]:
    """The start, and a frame for each rule that fires. With no gold tree nothing crosses."""
    bracketing = options.first_bracketing(tokens)
    found = [Frame(0, bracketing, [], bracketing.crossing(gold) if gold else [])]
    for step, rule in enumerate(rules, 1):
        bracketing, moves = bracketing.apply(rule, tokens)
        if moves:
            found.append(Frame(step, bracketing, moves, bracketing.crossing(gold) if gold else []))
    return found


def frame_at(film: Sequence[Frame], step: int) -> Frame:
    return next(frame for frame in reversed(film) if frame.step <= step)


def good_example(treebank: Treebank, brackets: Brackets) -> int:
    """The index of a held-out tree that several rules mend, with few idle moves between."""
    effects = brackets.test.effects
    fired = Counter(at for effect in effects for at in effect.sentences.tolist())
    helped = Counter(change.sentence for effect in effects for change in effect.helped())

    def merit(at: int) -> tuple[bool, bool, bool, int]:
        is_legible = treebank.lengths[brackets.test_indices[at]] in _LEGIBLE
        is_mended = not brackets.test.crossings[at]
        return helped[at] > 2, is_legible, is_mended, 4 * helped[at] - fired[at]

    return brackets.test_indices[max(range(len(brackets.test_indices)), key=merit)]


def helped_and_harmed(
    treebank: Treebank, brackets: Brackets, position: int, held_out: bool
) -> tuple[list[Affected], list[Affected]]:
    """For the rule at a position. The greatest change comes first, and then the shortest tree."""
    effect = (brackets.test if held_out else brackets.training).effects[position]
    indices = brackets.test_indices if held_out else brackets.training_indices
    helped, harmed = (
        sorted(
            (Affected(indices[at], fixed, broken) for at, fixed, broken in changes),
            key=lambda one: (-abs(one.fixed - one.broken), treebank.lengths[one.tree]),
        )
        for changes in (effect.helped(), effect.harmed())
    )
    return helped, harmed
