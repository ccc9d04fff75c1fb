"""Trees as Collins's model reads them: lists of lexicalised rules, over numbered symbols."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from explorer.parsing.pcfg.tables import Ints
from explorer.treebank.profiles.heads import head_child
from explorer.trees.labels import category, lowest_category
from explorer.trees.tree import Node, Token, Tree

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
    """What the model needs to know of each symbol, as columns that the chart kernel can read."""

    phrases: int
    kind: Ints
    has_verb: Ints
    """Whether it is a verb's tag, or a label that nearly always has a verb below it."""
    is_base: Ints
    """Whether it is the label of a base noun phrase, which has only words below it."""


class Symbols:
    """Phrase labels are numbered from 0, with the unknown one last, and tags after them."""

    def __init__(self, trees: Sequence[Tree], rare: int) -> None:
        """A word seen at most `rare` times is unknown."""
        uses: Counter[str] = Counter()
        with_verb: Counter[str] = Counter()
        with_phrase: set[str] = set()
        tokens: Counter[Token] = Counter()
        self.longest_chain = 1
        """The most phrases that any training tree has over the same words."""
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
        """Return the numbers of a token's tag and word."""
        tag = self.tags.get(_tag_of(token), self.tags[UNKNOWN])
        return tag, self.words.get(_word_of(token), 0)


def _is_verb(tag: str) -> bool:
    return tag.startswith(("VB", "MD", "AUX"))


def _tag_of(token: Token) -> str:
    return BARE if isinstance(token, str) else token.label


def _word_of(token: Token) -> str:
    return (token if isinstance(token, str) else str(token.children[0])).lower()


Headed: TypeAlias = tuple[int, int, int]
"""A phrase's label or a tag, then the tag and the word at its head."""
NO_PARENT = -1
"""This is the parent of the rule that chooses the root."""


class HeadedRule(NamedTuple):
    parent: int
    children: tuple[Headed, ...]
    head: int
    """The head child's position."""

    @property
    def top(self) -> Headed:
        return self.parent, *self.children[self.head][1:]


class RuleIndex:
    """Numbers the different rules in many trees. A sentence's parses share most of theirs."""

    def __init__(self, symbols: Symbols) -> None:
        self.symbols = symbols
        self.rules: list[HeadedRule] = []
        self._known: dict[tuple[str | None, tuple[Headed, ...]], tuple[int, Headed]] = {}
        self._tokens: dict[tuple[str, Node] | str, Headed] = {}

    def read(self, tree: Tree) -> list[int]:
        """Return a tree's rule numbers: children before parents, and the root's choice last."""
        numbers, known, tokens = [], self._known, self._tokens
        phrase: Tree | None = None
        waiting: Iterator[Node] = iter((tree,))
        done: list[Headed] = []
        ancestors = []
        while True:
            for node in waiting:
                if isinstance(node, str):
                    done.append(self._token(node))
                elif len(below := node.children) == 1 and isinstance(below[0], str):
                    done.append(tokens.get((node.label, below[0])) or self._token(node))
                else:
                    ancestors.append((phrase, waiting, done))
                    phrase, waiting, done = node, iter(below), []
                    break
            else:
                key = phrase.label if phrase else None, tuple(done)
                number, top = known.get(key) or known.setdefault(key, self._add(phrase, key[1]))
                numbers.append(number)
                if not ancestors:
                    return numbers
                phrase, waiting, done = ancestors.pop()
                done.append(top)

    def _token(self, token: Token) -> Headed:
        tag, word = self.symbols.numbers(token)
        key = token if isinstance(token, str) else (token.label, token.children[0])
        return self._tokens.setdefault(key, (tag, tag, word))

    def _add(self, phrase: Tree | None, children: tuple[Headed, ...]) -> tuple[int, Headed]:
        if phrase is None:
            rule = HeadedRule(NO_PARENT, children, 0)
        else:
            parent = self.symbols.labels.get(phrase.label, self.symbols.labels[UNKNOWN])
            rule = HeadedRule(parent, children, head_child(phrase))
        self.rules.append(rule)
        return len(self.rules) - 1, rule.top
