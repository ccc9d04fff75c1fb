"""Trees as one table of binary nodes, in which equal subtrees are stored once."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from explorer.trees.labels import category, intermediate
from explorer.trees.tree import Node, Tree


class Intermediate(NamedTuple):
    """A node over the rest of a long rule's children. It remembers a few siblings before them."""

    phrase: str
    before: tuple[str, ...]


class Bare(NamedTuple):
    """A word with no tag."""

    word: str


Symbol: TypeAlias = str | Intermediate | Bare
NOTHING = 0
"""The number of the node, symbol and item that stand for a missing child."""


class Row(NamedTuple):
    symbol: Symbol
    left: int = NOTHING
    right: int = NOTHING
    word: str | None = None


def token_row(token: Node) -> Row:
    if isinstance(token, str):
        return Row(Bare(token), word=token)
    return Row(token.label, word=str(token.children[0]))


def name_of(symbol: Symbol) -> str:
    if isinstance(symbol, Intermediate):
        return intermediate(symbol.phrase, "@", "".join(f"_{name}" for name in symbol.before))
    return symbol.word if isinstance(symbol, Bare) else symbol


class NodeTable:
    """The different subtrees as rows, in which children come before their parents.

    This binarizes as `markov` does, but once for each different subtree, not for each tree.

    >>> from explorer import parse_tree
    >>> table = NodeTable(order=1)
    >>> print(table.tree(table.add(parse_tree("(NP (JJ old) (JJ old) (NN owl))"))), len(table.rows))
    (NP (JJ old) (@NP_JJ (JJ old) (NN owl))) 5
    """

    def __init__(self, order: int) -> None:
        self.order = order
        self.rows = [Row(Bare(""))]
        self._numbers: dict[Row, int] = {}
        self._whole: dict[tuple[object, ...], int] = {}
        """It finds a node by its label and its children's numbers, or by its tag and its word."""

    def add(self, tree: Tree) -> int:
        """Add a tree's subtrees, and return the number of its top node."""
        known = self._whole
        waiting: Iterator[Node] = iter((tree,))
        label = ""
        done: list[int] = []
        ancestors = []
        while True:
            for node in waiting:
                if isinstance(node, str):
                    done.append(self._number(token_row(node)))
                elif len(below := node.children) == 1 and isinstance(below[0], str):
                    if not (number := known.get((node.label, below[0]))):
                        number = known[node.label, below[0]] = self._number(token_row(node))
                    done.append(number)
                else:
                    ancestors.append((label, waiting, done))
                    label, waiting, done = node.label, iter(below), []
                    break
            else:
                if not ancestors:
                    return done[0]
                if not (number := known.get(key := (label, *done))):
                    number = known[key] = self._binarize(label, done)
                label, waiting, done = ancestors.pop()
                done.append(number)

    def tree(self, top: int) -> Node:
        """Return a node as a binarized tree."""
        trees: list[Node] = []
        for symbol, left, right, word in self.rows[: top + 1]:
            below = (word,) if word else tuple(trees[child] for child in (left, right) if child)
            trees.append(symbol.word if isinstance(symbol, Bare) else Tree(name_of(symbol), below))
        return trees[top]

    def _binarize(self, label: str, children: Sequence[int]) -> int:
        rest = children[-1] if len(children) > 1 else NOTHING
        for place in range(len(children) - 2, 0, -1):
            before = children[max(place - self.order, 0) : place]
            names = tuple([category(name_of(self.rows[child].symbol)) for child in before])
            rest = self._number(Row(Intermediate(label, names), children[place], rest))
        return self._number(Row(label, children[0], rest))

    def _number(self, row: Row) -> int:
        number = self._numbers.setdefault(row, len(self.rows))
        if number == len(self.rows):
            self.rows.append(row)
        return number
