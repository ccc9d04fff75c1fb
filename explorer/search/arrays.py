"""Many trees as a few arrays, so that one NumPy operation asks a question of every node."""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from explorer.trees.tree import Node, Tree

Numbers: TypeAlias = NDArray[np.int32]
Mask: TypeAlias = NDArray[np.bool_]
"""A set of nodes: one truth value for each."""
NOWHERE = -1


class TreeArrays:
    """Nodes are numbered tree after tree, in the order of `Tree.nodes`. Words are nodes too.

    >>> arrays = TreeArrays([Tree("S", ("owls", Tree("V", ("hoot",))))])
    >>> arrays.parent.tolist(), arrays.place.tolist(), arrays.left_sister.tolist()
    ([-1, 0, 0, 2], [0, 1, 2, 1], [-1, -1, 1, -1])
    """

    def __init__(self, trees: Iterable[Tree]) -> None:
        labels, parents = _flatten(trees)
        self.vocabulary = {label: number for number, label in enumerate(dict.fromkeys(labels))}
        """The number of each distinct label or word."""
        self.label = np.array([self.vocabulary[label] for label in labels], np.int32)
        self.parent = np.array(parents, np.int32)
        self.roots = np.flatnonzero(self.parent == NOWHERE)

        # Sorted by parent, sisters stand side by side. Roots come first, and are nobody's sisters.
        children = np.argsort(self.parent, kind="stable")[len(self.roots) :]
        family = self.parent[children]
        sizes = np.bincount(family, minlength=len(labels))
        older = np.arange(len(children)) - (np.cumsum(sizes) - sizes)[family]
        self.place = np.zeros_like(self.parent)
        """1 for a first child, 2 for a second; 0 for a root."""
        self.place[children] = older + 1
        self.place_from_end = np.zeros_like(self.parent)
        """-1 for a last child, -2 for the one before; 0 for a root."""
        self.place_from_end[children] = older - sizes[family]
        self.left_sister = np.full_like(self.parent, NOWHERE)
        self.left_sister[children] = np.where(older > 0, np.roll(children, 1), NOWHERE)

    def __len__(self) -> int:
        return len(self.parent)

    def locate(self, nodes: Mask) -> tuple[Numbers, Numbers]:
        """Return the tree that each node is in, and its index in that tree's `nodes`."""
        numbers = np.flatnonzero(nodes)
        trees = np.searchsorted(self.roots, numbers, side="right") - 1
        return trees.astype(np.int32), (numbers - self.roots[trees]).astype(np.int32)


def _flatten(trees: Iterable[Tree]) -> tuple[list[str], list[int]]:
    """Return each node's label, and the number of its parent."""
    labels: list[str] = []
    parents: list[int] = []
    unfinished: list[tuple[int, Iterator[Node]]] = [(NOWHERE, iter(trees))]
    while unfinished:
        parent, waiting = unfinished[-1]
        for node in waiting:
            parents.append(parent)
            if isinstance(node, str):
                labels.append(node)
            else:
                unfinished.append((len(labels), iter(node.children)))
                labels.append(node.label)
                break
        else:
            unfinished.pop()
    return labels, parents
