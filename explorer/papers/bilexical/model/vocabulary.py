"""The finite set of tagged words that a grammar generates."""

from collections import Counter
from collections.abc import Iterable
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from explorer.treebank.dependencies import Word

Numbers: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]

UNKNOWN = "UNKNOWN"
"""Stands for any rare word, and any unseen tag. Real entries are in lower case."""


class Vocabulary:
    """Numbered entries, each with a numbered tag."""

    def __init__(self, entries: Iterable[Word]) -> None:
        self.entries = list(entries)
        self.tags = list(dict.fromkeys(entry.tag for entry in self.entries))
        tag_numbers = {tag: number for number, tag in enumerate(self.tags)}
        self.tag_of: Numbers = np.array([tag_numbers[entry.tag] for entry in self.entries])
        self._numbers = {entry: number for number, entry in enumerate(self.entries)}

    @classmethod
    def learn(cls, words: Iterable[Word], least_count: int) -> Self:
        """The words seen often enough, and an unknown word for each tag."""
        counts = Counter((text.lower(), tag) for text, tag in words)
        tags = dict.fromkeys([*(tag for _, tag in counts), UNKNOWN])
        common = [Word(*word) for word, count in counts.items() if count >= least_count]
        return cls([*common, *(Word(UNKNOWN, tag) for tag in tags)])

    def __len__(self) -> int:
        return len(self.entries)

    def knows(self, word: Word) -> bool:
        return (word.text.lower(), word.tag) in self._numbers

    def number(self, word: Word) -> int:
        """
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
