"""What a list of bracketing rules does to one sentence, and where one rule helps or harms."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from explorer.papers.bracketing.experiments.learning import Brackets
from explorer.papers.bracketing.model.bracketing import Bracket, Bracketing, Move
from explorer.papers.bracketing.model.options import Options
from explorer.papers.bracketing.model.rules import Rule
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Sentence, Tree

_LEGIBLE = range(9, 16)
"""At these lengths a whole class can read the tree."""


class State(NamedTuple):
    """A state is a sentence's brackets after `step` rules, the last of which made `moves`."""

    step: int
    bracketing: Bracketing
    moves: Sequence[Move]
    crossing: Sequence[Bracket]


class Affected(NamedTuple):
    """This is what a rule won and lost in the tree whose index is `tree`."""

    tree: int
    fixed: int
    broken: int


def replay_sentence(
    tokens: Sentence, rules: Sequence[Rule], options: Options, gold: Tree | None = None
) -> list[State]:
    """Return the initial state, and one for each rule that fires. Without `gold`, none crosses."""
    bracketing = options.first_bracketing(tokens)
    found = [State(0, bracketing, [], bracketing.crossing(gold) if gold else [])]
    for step, rule in enumerate(rules, 1):
        bracketing, moves = bracketing.apply(rule, tokens)
        if moves:
            found.append(State(step, bracketing, moves, bracketing.crossing(gold) if gold else []))
    return found


def state_at(states: Sequence[State], step: int) -> State:
    return next(state for state in reversed(states) if state.step <= step)


def good_example(treebank: Treebank, brackets: Brackets) -> int:
    """Return the index of a held-out tree that several rules correct, with few useless moves."""
    effects = brackets.test.effects
    fired = Counter(at for effect in effects for at in effect.sentences.tolist())
    helped = Counter(change.sentence for effect in effects for change in effect.helped())

    def merit(at: int) -> tuple[bool, bool, bool, int]:
        is_legible = treebank.lengths[brackets.test_indices[at]] in _LEGIBLE
        is_correct = not brackets.test.crossings[at]
        return helped[at] > 2, is_legible, is_correct, 4 * helped[at] - fired[at]

    return brackets.test_indices[max(range(len(brackets.test_indices)), key=merit)]


def helped_and_harmed(
    treebank: Treebank, brackets: Brackets, position: int, held_out: bool
) -> tuple[list[Affected], list[Affected]]:
    """List the trees that one rule helps and harms: greatest change first, then shortest tree."""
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
