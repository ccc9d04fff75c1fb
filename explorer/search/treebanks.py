"""Search a treebank's original, prepared or transformed trees."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate, groupby
from typing import NamedTuple

import numpy as np

from explorer.errors import ExplorerError
from explorer.runtime.progress import Progress, quiet
from explorer.search import MAX_SECONDS
from explorer.search.arrays import Numbers, TreeArrays
from explorer.search.matcher import Matcher, literals
from explorer.search.query import Query
from explorer.transforms.spec import pipeline
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Node, Tree, label_of
from explorer.wording import count

CHUNK = 1000
"""Trees are flattened and searched this many at a time, so the first matches come at once."""
COLUMNS = ("tree", "file", "line", "label", "words", "subtree")


class View:
    """One form of a treebank's trees. It keeps their arrays for the next search."""

    def __init__(
        self, treebank: Treebank, original: bool = False, spec: str = "id", split: Split = Split()
    ) -> None:
        if original and spec != "id":
            raise ExplorerError("Search the original trees or the transformed ones, not both.")
        self.treebank = treebank
        self._original = original
        self._pipeline = pipeline(spec).fit(split.training(treebank))
        self._arrays: dict[range, TreeArrays] = {}

    def tree(self, index: int) -> Tree:
        if self._original:
            return self.treebank.original(index)
        return self._pipeline.apply(self.treebank.trees[index])

    def arrays(self, indices: range) -> TreeArrays:
        if indices not in self._arrays:
            self._arrays[indices] = TreeArrays(map(self.tree, indices))
        return self._arrays[indices]


class Match(NamedTuple):
    tree: int
    """The index in the treebank."""
    file: str
    line: int
    """Where the tree begins."""
    node: Node
    """A subtree, or a word."""
    start: int
    """How many of the tree's words come before it."""

    @property
    def words(self) -> str:
        return self.node if isinstance(self.node, str) else " ".join(self.node.words())

    def row(self) -> tuple[str | int, ...]:
        """Return the values of `COLUMNS`. Here trees count from 1, as on the pages."""
        return self.tree + 1, self.file, self.line, label_of(self.node), self.words, str(self.node)


@dataclass(frozen=True, eq=False, repr=False)
class Matches:
    """The nodes that match, each once, in reading order. Subtrees are fetched as they are read."""

    view: View
    query: Query
    tree_indices: Numbers
    node_indices: Numbers
    """The index of each match in its tree's `nodes`."""
    unseen: list[str]
    """Labels and words that the query spells out and no tree has: probably misspelt."""

    def __len__(self) -> int:
        return len(self.tree_indices)

    def __repr__(self) -> str:
        return f"<Matches: {len(self):,} in {count(len(self.trees), 'tree')}>"

    def __iter__(self) -> Iterator[Match]:
        return self.between(0, None)

    def between(self, start: int, stop: int | None) -> Iterator[Match]:
        pairs = zip(self.tree_indices[start:stop], self.node_indices[start:stop], strict=True)
        for index, in_tree in groupby(pairs, key=lambda pair: int(pair[0])):
            nodes, place = list(self.view.tree(index).nodes()), self.view.treebank.place(index)
            starts = list(accumulate((isinstance(node, str) for node in nodes), initial=0))
            for _, node in in_tree:
                yield Match(index, place.file, place.line, nodes[node], starts[node])

    @cached_property
    def trees(self) -> list[int]:
        """Return the indices of the trees with a match."""
        return [int(index) for index in np.unique(self.tree_indices)]

    def highlighted(self, index: int) -> frozenset[int]:
        """Return a tree's matches and their named nodes, by index in `Tree.nodes`."""
        if index not in self.tree_indices:
            return frozenset()
        nodes = Matcher(self.query.condition()).highlighted(TreeArrays([self.view.tree(index)]))
        return frozenset(np.flatnonzero(nodes).tolist())


def find_in(
    view: View,
    query: Query,
    progress: Progress = quiet,
    seconds: float = MAX_SECONDS,
    first_chunk_only: bool = False,
) -> Matches:
    condition, lengths = query.condition(), query.lengths()
    matcher, unseen = Matcher(condition, seconds), list(dict.fromkeys(literals(condition)))
    everything = range(len(view.treebank))
    found = []
    for start in [0] if first_chunk_only else everything[::CHUNK]:
        progress("Searching", start / len(everything))
        arrays = view.arrays(everything[start : start + CHUNK])
        trees, nodes = arrays.locate(matcher.matches(arrays))
        found.append((trees + start, nodes))
        unseen = [text for text in unseen if text not in arrays.vocabulary]
    trees, nodes = map(np.concatenate, zip(*found, strict=True))
    if lengths is not None:
        tokens = np.array(view.treebank.lengths)[trees]
        wanted = (lengths.start <= tokens) & (tokens < lengths.stop)
        trees, nodes = trees[wanted], nodes[wanted]
    return Matches(view, query, trees, nodes, unseen)


_last_view = lru_cache(maxsize=1)(View)


def find(
    treebank: Treebank,
    pattern: str,
    *,
    by: str = "pattern",
    length: str = "",
    original: bool = False,
    transform: str = "id",
    split: Split = Split(),
    seconds: float = MAX_SECONDS,
    progress: Progress = quiet,
) -> Matches:
    """Find the nodes that match a Tregex pattern; or search `by` word, label, rule or length.

    >>> from explorer import load_text
    >>> treebank = load_text("(S (NP (NNS Owls)) (VP (VBP eat) (NP (NNS mice))))")
    >>> [match.words for match in find(treebank, "NP $+ VP")]
    ['Owls']
    """
    query = Query(pattern, by, length)
    return find_in(_last_view(treebank, original, transform, split), query, progress, seconds)
