"""A bilexical grammar counted from trees, and smoothed from words to tags."""

from collections.abc import Sequence

import numpy as np

from explorer.papers.bilexical.model.grammar import (
    NO_DEPENDENT,
    START,
    BilexicalGrammar,
    Floats,
    Numbers,
    Steps,
    Vocabulary,
)
from explorer.parsing.smoothing import Context, WittenBell
from explorer.runtime.progress import Progress, quiet, reporting
from explorer.treebank.dependencies import Dependencies

# All three were chosen on the WSJ sample's dev set.
_MIN_COUNT = 2
"""A word seen less often with its tag counts as unknown."""
_MOVE_MULTIPLIER, _WORD_MULTIPLIER = 4, 8
"""The Witten–Bell multipliers for an automaton's moves, and for dependent words."""


class LearnedGrammar(BilexicalGrammar):
    """A smoothed grammar, which gives every projective tree over any tagged words some chance."""

    def __init__(self, trees: Sequence[Dependencies], progress: Progress = quiet) -> None:
        words = (word for tree in trees for word in tree.words)
        super().__init__(Vocabulary.learn(words, _MIN_COUNT))
        tag_of = self.vocabulary.tag_of
        self._share_of_tag = 1 / np.bincount(tag_of)[tag_of]

        self.counted = steps = self.steps(reporting(trees, "Counting dependents", progress))
        # A tree of n words takes 2n steps that stop, and n − 1 that read.
        self._tree_ends = np.cumsum([3 * len(tree.words) - 1 for tree in trees])
        moves = self.state_after[steps.dependents]
        self._moves = WittenBell(self._move_contexts(*steps[:3]), moves, _MOVE_MULTIPLIER)

        # ROOT is one more head, whose words are smoothed with all the others.
        roots = self.vocabulary.numbers(tree.words[tree.root] for tree in trees)
        self._root_tags = WittenBell([[np.zeros_like(roots)]], tag_of[roots], _MOVE_MULTIPLIER)
        reads = steps.dependents != NO_DEPENDENT
        arcs = zip(steps, self._from_root(roots), strict=True)
        read = Steps(*(np.append(column[reads], more) for column, more in arcs))
        self._words = WittenBell(self._word_contexts(read), read.dependents, _WORD_MULTIPLIER)

    def trees_taking(self, head: int, side: int, state: int, move: int | None = None) -> Numbers:
        """Return a training tree's index for each time that this move, or any, left the state."""
        heads, sides, states, dependents = self.counted
        found = np.flatnonzero((heads == head) & (sides == side) & (states == state))
        if move is not None:
            found = found[self.state_after[dependents[found]] == move]
        return np.searchsorted(self._tree_ends, found, side="right")

    def _move_contexts(self, heads: Numbers, sides: Numbers, states: Numbers) -> list[Context]:
        tags, is_first = self.state_after[heads], np.asarray(states == START, np.int64)
        return [
            (sides, is_first),
            (sides, is_first, tags),
            (sides, states, tags),
            (sides, states, heads),
        ]

    def _word_contexts(self, steps: Steps) -> list[Context]:
        heads, sides, states, dependents = steps
        tags, head_tags = self.state_after[dependents], self.state_after[heads]
        return [
            (tags,),
            (tags, sides, head_tags),
            (tags, sides, head_tags, states),
            (tags, sides, heads),
        ]

    def _from_root(self, words: Numbers) -> Steps:
        zeros = np.zeros_like(words)
        return Steps(zeros + len(self.vocabulary), zeros, zeros, words)

    def root_probabilities(self, words: Numbers) -> Floats:
        uniform = np.array(1 / len(self.vocabulary.tags))
        tags = self._root_tags([[np.zeros_like(words)]], self.vocabulary.tag_of[words], uniform)
        return tags * self.word_probabilities(self._from_root(words))

    def move_probabilities(
        self, heads: Numbers, sides: Numbers, states: Numbers, moves: Numbers
    ) -> Floats:
        uniform = np.array(1 / (len(self.vocabulary.tags) + 1))
        return self._moves(self._move_contexts(heads, sides, states), moves, uniform)

    def word_probabilities(self, steps: Steps) -> Floats:
        uniform = self._share_of_tag[steps.dependents]
        return self._words(self._word_contexts(steps), steps.dependents, uniform)
