"""A weighted split bilexical grammar whose automata are bigrams over dependents.

A word's automaton reads its dependents on one side, nearest first. Its state is the tag of the
last one read. From each state it stops, or chooses a tag and then a word with that tag.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from explorer.treebank.dependencies import SIDES, Dependencies, Word

Numbers: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]

UNKNOWN = "UNKNOWN"
"""This stands for any rare word, and any unseen tag. Real entries are in lower case."""
START = STOP = 0
"""State t + 1 follows a dependent with tag t, and move t + 1 reads one. Stopping is move 0."""
NO_DEPENDENT = -1


class Vocabulary:
    """The finite set of tagged words that a grammar generates. Words and tags are numbered."""

    def __init__(self, entries: Iterable[Word]) -> None:
        self.entries = list(entries)
        self.tags = list(dict.fromkeys(entry.tag for entry in self.entries))
        tag_numbers = {tag: number for number, tag in enumerate(self.tags)}
        self.tag_of: Numbers = np.array([tag_numbers[entry.tag] for entry in self.entries])
        self._numbers = {entry: number for number, entry in enumerate(self.entries)}

    @classmethod
    def learn(cls, words: Iterable[Word], min_count: int) -> Self:
        """Keep the words that are seen often enough, and add an unknown word for each tag."""
        counts = Counter((text.lower(), tag) for text, tag in words)
        tags = dict.fromkeys([*(tag for _, tag in counts), UNKNOWN])
        common = [Word(*word) for word, count in counts.items() if count >= min_count]
        return cls([*common, *(Word(UNKNOWN, tag) for tag in tags)])

    def __len__(self) -> int:
        return len(self.entries)

    def knows(self, word: Word) -> bool:
        return (word.text.lower(), word.tag) in self._numbers

    def number(self, word: Word) -> int:
        """Return a word's number, or that of the unknown word that stands for it.

        >>> known = Vocabulary.learn([Word("owl", "N"), Word("Owl", "N"), Word("elk", "N")], 2)
        >>> words = Word("OWL", "N"), Word("elk", "N"), Word("owl", "V")
        >>> [str(known.entries[known.number(word)]) for word in words]
        ['owl/N', 'UNKNOWN/N', 'UNKNOWN/UNKNOWN']
        """
        for entry in (word.text.lower(), word.tag), (UNKNOWN, word.tag):
            if entry in self._numbers:
                return self._numbers[entry]
        return self._numbers[Word(UNKNOWN, UNKNOWN)]

    def numbers(self, words: Iterable[Word]) -> Numbers:
        return np.fromiter(map(self.number, words), np.int64)


class Steps(NamedTuple):
    """Steps of automata, as arrays that broadcast together. Words are vocabulary numbers."""

    heads: Numbers
    sides: Numbers
    states: Numbers
    dependents: Numbers
    """This is `NO_DEPENDENT` where the automaton stops."""


class BilexicalGrammar(ABC):
    """A subclass gives the three distributions from which a tree's probability follows."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        # The last item is the one that NO_DEPENDENT picks.
        self.state_after: Numbers = np.append(vocabulary.tag_of + 1, STOP)

    @abstractmethod
    def root_probabilities(self, words: Numbers) -> Floats:
        """Return the probability that each word is ROOT's one dependent."""

    @abstractmethod
    def move_probabilities(
        self, heads: Numbers, sides: Numbers, states: Numbers, moves: Numbers
    ) -> Floats:
        """Return the probability of each move: the next dependent's tag, or stopping."""

    @abstractmethod
    def word_probabilities(self, steps: Steps) -> Floats:
        """Return the probability of each step's dependent, given its tag. No step is a stop."""

    def probabilities(self, steps: Steps) -> Floats:
        heads, sides, states, dependents = steps
        moves = self.move_probabilities(heads, sides, states, self.state_after[dependents])
        words = self.word_probabilities(steps._replace(dependents=np.maximum(dependents, 0)))
        return moves * np.where(dependents == NO_DEPENDENT, 1, words)

    def steps(self, trees: Iterable[Dependencies]) -> Steps:
        """Return the steps that generate the trees: word by word, left before right."""
        numbers = (number for tree in trees for step in self._steps(tree) for number in step)
        return Steps(*np.fromiter(numbers, np.int64).reshape(-1, len(Steps._fields)).T)

    def _steps(self, tree: Dependencies) -> Iterator[tuple[int, int, int, int]]:
        numbers = self.vocabulary.numbers(tree.words)
        words, states = numbers.tolist(), self.state_after[numbers].tolist()
        for head, dependents in zip(words, tree.dependents(), strict=True):
            for side in SIDES:
                state = START
                for position in dependents[side]:
                    yield head, side, state, words[position]
                    state = states[position]
                yield head, side, state, NO_DEPENDENT

    def log_probability(self, tree: Dependencies) -> float:
        root = self.root_probabilities(self.vocabulary.numbers([tree.words[tree.root]]))
        return float(logs(np.append(root, self.probabilities(self.steps([tree])))).sum())


def logs(probabilities: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.log(probabilities)
