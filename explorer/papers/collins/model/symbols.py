"""The labels, tags and words of Collins's model as numbers, and what it needs to know of each."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from explorer.parsing.pcfg.tables import Ints
from explorer.trees.labels import category, lowest_category
from explorer.trees.tree import Token, Tree

UNKNOWN = "(unknown)"
"""Stands for any rare word, and any unseen tag or phrase label."""
BARE = "(no tag)"
KINDS = ("the head", "a conjunction", "punctuation", "another modifier")
"""What a modifier can come after."""
AFTER_HEAD, AFTER_CONJUNCTION, AFTER_PUNCTUATION, AFTER_OTHER = range(len(KINDS))
_KIND_OF = {"CC": AFTER_CONJUNCTION, "CONJP": AFTER_CONJUNCTION}
_KIND_OF |= dict.fromkeys(", :".split(), AFTER_PUNCTUATION)
_NOUN_PHRASES = "NP", "NML"


class Traits(NamedTuple):
    """Columns with a row for each symbol, in the form that the chart kernel reads."""

    phrases: int
    kind: Ints
    has_verb: Ints
    """A verb's tag, or a label that nearly always has a verb below it."""
    is_base: Ints
    """A noun phrase's label that has only words below it."""


class Symbols:
    """Phrase labels are numbered from 0, with the unknown one last, and tags after them."""

    def __init__(self, trees: Sequence[Tree], rare: int) -> None:
        """A word seen at most `rare` times is unknown."""
        uses: Counter[str] = Counter()
        with_verb: Counter[str] = Counter()
        with_phrase: set[str] = set()
        tokens: Counter[Token] = Counter()
        self.longest_chain = 1
        """Of phrases over the same words."""
        for tree in trees:
            tokens.update(tree.tokens())
            below: dict[int, tuple[bool, int]] = {}
            for phrase in reversed(list(tree.phrases())):
                has_verb, chain = False, 0
                for child in phrase.children:
                    if known := below.get(id(child)):
                        with_phrase.add(phrase.label)
                        has_verb, chain = has_verb or known[0], known[1]
                    elif not isinstance(child, str) and _is_verb(child.label):
                        has_verb = True
                chain = chain + 1 if len(phrase.children) == 1 else 1
                below[id(phrase)] = has_verb, chain
                self.longest_chain = max(self.longest_chain, chain)
                uses[phrase.label] += 1
                with_verb[phrase.label] += has_verb

        words: Counter[str] = Counter()
        for token, count in tokens.items():
            words[_word_of(token)] += count
        labels, tags = [*sorted(uses), UNKNOWN], sorted({UNKNOWN, *map(_tag_of, tokens)})
        self.names = [*labels, *tags]
        self.labels = {label: number for number, label in enumerate(labels)}
        self.tags = {tag: number for number, tag in enumerate(tags, len(labels))}
        self.word_names = [UNKNOWN, *sorted({w for w in words if words[w] > rare} - {UNKNOWN})]
        self.words = {word: number for number, word in enumerate(self.word_names)}

        is_verbal = [with_verb[label] >= 0.9 * uses[label] > 0 for label in labels]
        is_base = [
            lowest_category(label) in _NOUN_PHRASES and label not in with_phrase for label in labels
        ]
        columns = (
            [_KIND_OF.get(category(name), AFTER_OTHER) for name in self.names],
            [*is_verbal, *map(_is_verb, tags)],
            is_base + [False] * len(tags),
        )
        self.traits = Traits(len(labels), *(np.array(column, np.int64) for column in columns))

    def numbers(self, token: Token) -> tuple[int, int]:
        """Of its tag and its word."""
        tag = self.tags.get(_tag_of(token), self.tags[UNKNOWN])
        return tag, self.words.get(_word_of(token), 0)


def _is_verb(tag: str) -> bool:
    return tag.startswith(("VB", "MD", "AUX"))


def _tag_of(token: Token) -> str:
    return BARE if isinstance(token, str) else token.label


def _word_of(token: Token) -> str:
    return (token if isinstance(token, str) else str(token.children[0])).lower()
