"""Trees as lists of lexicalised rules, each of which is stored once."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from explorer.papers.collins.model.symbols import UNKNOWN, Symbols
from explorer.treebank.profiles.heads import head_child
from explorer.trees.tree import Node, Token, Tree

Headed: TypeAlias = tuple[int, int, int]
"""A phrase's label or a tag, then the tag and the word at its head."""
NO_PARENT = -1
"""Of the rule that chooses the root."""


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
        """The numbers of a tree's rules: children before parents, and the root's choice last."""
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
