"""Dependency trees, and how head rules read one off a phrase-structure tree."""

from collections.abc import Iterator
from typing import NamedTuple

from explorer.treebank.profiles.heads import head_child
from explorer.trees.tree import Node, Sentence, Tree, word_of

NO_HEAD = -1
"""The head of the word that hangs from ROOT."""
LEFT, RIGHT = SIDES = 0, 1
SIDE_NAMES = "left", "right"


class Word(NamedTuple):
    text: str
    tag: str
    """Empty for a bare word."""

    def __str__(self) -> str:
        return f"{self.text}/{self.tag}" if self.tag else self.text


class Dependencies(NamedTuple):
    words: tuple[Word, ...]
    heads: tuple[int, ...]
    """The position of each word's head, from 0."""

    @property
    def root(self) -> int:
        return self.heads.index(NO_HEAD)

    def dependents(self) -> list[tuple[list[int], list[int]]]:
        """Return each word's left dependents and right dependents, the nearest first."""
        found: list[tuple[list[int], list[int]]] = [([], []) for _ in self.heads]
        for position, head in enumerate(self.heads):
            if head > position:
                found[head][LEFT].insert(0, position)
            elif head != NO_HEAD:
                found[head][RIGHT].append(position)
        return found

    def bottom_up(self) -> Iterator[int]:
        """Yield every position, dependents before their heads."""
        dependents, order = self.dependents(), [self.root]
        for head in order:  # the list grows as it is read
            order += dependents[head][LEFT] + dependents[head][RIGHT]
        return reversed(order)


def words_of(sentence: Sentence) -> tuple[Word, ...]:
    return tuple(
        Word(word_of(token), "" if isinstance(token, str) else token.label) for token in sentence
    )


def dependencies_of(tree: Tree) -> Dependencies:
    """Make the head words of each phrase's other children depend on that of its head child.

    >>> from explorer import parse_tree
    >>> dependencies_of(parse_tree("(S (NP (DT the) (NN owl)) (VP (VBD flew)))")).heads
    (1, 2, -1)
    """
    heads: list[int] = []
    finished: list[int] = []  # the head word of each subtree whose parent is still open
    waiting: list[tuple[Node, bool]] = [(tree, False)]
    while waiting:
        node, is_closing = waiting.pop()
        if isinstance(node, str) or node.is_tag:
            finished.append(len(heads))
            heads.append(NO_HEAD)
        elif is_closing:
            children = finished[-len(node.children) :]
            head = children[head_child(node)]
            for child in children:
                heads[child] = NO_HEAD if child == head else head
            finished[-len(children) :] = [head]
        else:
            waiting.append((node, True))
            waiting += [(child, False) for child in reversed(node.children)]
    return Dependencies(words_of(tree.tokens()), tuple(heads))
