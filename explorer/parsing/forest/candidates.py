"""One sentence's best parses in the treebank's own terms, as arrays.

Fifty parses of a sentence are nearly alike. `packed` gives each different subtree once, so that
whatever reads them shares its work too.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from explorer.parsing.forest.states import Floats
from explorer.parsing.pcfg.tables import Ints
from explorer.trees.tree import ROOT_LABELS, Node, Sentence, Span, Tree


class Packed(NamedTuple):
    """Nodes are numbered: the tokens first, then the `phrases`, children before parents."""

    phrases: list[tuple[str, list[int]]]
    """Each one's label and children."""
    nodes: list[int]
    """The node at each row of `Candidates.spans`."""


@dataclass(frozen=True, eq=False)
class Candidates:
    """
    >>> from explorer import parse_tree
    >>> texts = "(S (NP (N we)) (VP (V go)))", "(S (NP (N we)) (V go))"
    >>> found = Candidates.of([parse_tree(text) for text in texts], [-1, -2])
    >>> found.packed().phrases
    [('NP', [0]), ('S', [2, 1]), ('VP', [1]), ('S', [2, 4])]
    >>> print(found.trees()[1])
    (S (NP (N we)) (V go))
    """

    tokens: Sentence
    labels: Sequence[str]
    spans: Ints
    """[phrase, (label, start, end)] Each parse's phrases in preorder."""
    bounds: Ints
    """Where each parse begins in `spans`, and where the last ends."""
    log_probabilities: Floats
    """The greatest first."""

    @classmethod
    def of(cls, trees: Sequence[Tree], log_probabilities: Sequence[float]) -> Self:
        spans = [tree.spans() for tree in trees]
        labels: dict[str, int] = {}
        rows = [(labels.setdefault(x, len(labels)), *span) for one in spans for x, *span in one]
        return cls(
            trees[0].tokens(),
            list(labels),
            np.array(rows, np.int64).reshape(-1, 3),
            np.cumsum([0, *map(len, spans)]),
            np.array(log_probabilities, np.float64),
        )

    def __len__(self) -> int:
        return len(self.log_probabilities)

    @property
    def owners(self) -> Ints:
        """The parse that each row of `spans` belongs to."""
        return np.repeat(np.arange(len(self)), np.diff(self.bounds))

    def packed(self) -> Packed:
        n = len(self.tokens)
        # In preorder starts never fall, so a subtree ends at the first row that starts after it.
        shift = self.owners * n
        after = np.searchsorted(self.spans[:, 1] + shift, self.spans[:, 2] + shift).tolist()
        labels, starts, ends = self.spans.T.tolist()
        text, size = self.spans.tobytes(), 3 * self.spans.itemsize
        phrases: list[tuple[str, list[int]]] = []
        nodes, numbers = [0] * len(after), dict[bytes, int]()
        for row in reversed(range(len(after))):
            subtree = text[size * row : size * after[row]]
            if (node := numbers.get(subtree)) is None:
                children: list[int] = []
                position, child = starts[row], row + 1
                while child < after[row]:
                    children += range(position, starts[child])
                    children.append(nodes[child])
                    position, child = ends[child], after[child]
                children += range(position, ends[row])
                node = numbers[subtree] = n + len(phrases)
                phrases.append((self.labels[labels[row]], children))
            nodes[row] = node
        return Packed(phrases, nodes)

    def trees(self) -> list[Tree]:
        """Equal subtrees are one object, so work on them can be remembered by `id`."""
        phrases, nodes = self.packed()
        built: list[Node] = list(self.tokens)
        for label, children in phrases:
            built.append(Tree(label, tuple([built[child] for child in children])))
        # A parse with no phrase is one tag.
        roots = (built[nodes[a] if a < b else 0] for a, b in pairwise(self.bounds.tolist()))
        return [root for root in roots if isinstance(root, Tree)]

    def brackets(self, gold: Sequence[Span]) -> tuple[Ints, Ints]:
        """For each parse, how many of its brackets are among the gold ones, and how many it has."""
        width = len(self.tokens) + 1
        numbers = {label: number for number, label in enumerate(self.labels)}
        counted = np.ones(len(self.spans), np.bool_)
        tops = self.bounds[:-1][np.diff(self.bounds) > 0]
        counted[tops] = [self.labels[top] not in ROOT_LABELS for top in self.spans[tops, 0]]
        codes, owners = self.spans[counted] @ [width * width, width, 1], self.owners[counted]
        wanted = Counter(
            (numbers.get(x, -1) * width + start) * width + end for x, start, end in gold
        )
        rows, columns = np.nonzero(codes[:, None] == np.array(list(wanted), np.int64))
        found = np.zeros((len(self), len(wanted)), np.int64)
        np.add.at(found, (owners[rows], columns), 1)
        matched = np.minimum(found, np.array(list(wanted.values()), np.int64)).sum(axis=1)
        return matched, np.bincount(owners, minlength=len(self))
