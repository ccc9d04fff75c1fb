"""The tree with the most brackets expected to be right (after Goodman 1996).

Each bracket earns its posterior less a threshold, and the best set of brackets that do not cross
is found exactly. With a threshold of ½ that tree has the fewest expected errors; a lower one trades
precision for recall. The grammar need not be able to derive the tree.
"""

from collections import defaultdict
from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from explorer.parsing.forest.forest import Forest
from explorer.parsing.forest.projection import Projection
from explorer.trees.tree import Node, Span, Tree

THRESHOLD = 0.4
"""Chosen on the WSJ sample's dev set, for the mean F1 of `id`, `parent` and `best`."""
_NEGLIGIBLE = 1e-9

_Extent: TypeAlias = tuple[int, int]


def bracket_posteriors(forest: Forest, projection: Projection) -> dict[Span, float]:
    """Summed over all the annotated forms of each label. Negligible ones are left out."""
    symbols, starts, ends, _, _, posteriors = forest.entries
    kept = np.flatnonzero(posteriors > _NEGLIGIBLE)
    summed: defaultdict[Span, float] = defaultdict(float)
    columns = (column[kept].tolist() for column in (symbols, starts, ends, posteriors))
    for symbol, start, end, posterior in zip(*columns, strict=True):
        for label in projection.plain[symbol]:
            summed[label, start, end] += posterior
    return {span: min(posterior, 1) for span, posterior in summed.items()}


def best_brackets(posteriors: Mapping[Span, float], threshold: float = THRESHOLD) -> list[Span]:
    """
    >>> best_brackets({("A", 0, 2): 0.45, ("B", 1, 3): 0.55, ("S", 0, 3): 1, ("C", 0, 1): 0.1})
    [('B', 1, 3), ('S', 0, 3)]
    """
    worthwhile = [span for span, posterior in posteriors.items() if posterior > threshold]
    gain: defaultdict[_Extent, float] = defaultdict(float)
    for span in worthwhile:
        gain[span[1:]] += posteriors[span] - threshold
    length = max((end for _, end in gain), default=0)

    # For each extent, shortest first: the best gain with it and within it, and the extents used.
    best: dict[_Extent, tuple[float, list[_Extent]]] = {}
    for extent in sorted({*gain, (0, length)}, key=lambda pair: (pair[1] - pair[0], pair)):
        start, end = extent
        up_to = {start: (gain[extent], [extent])}
        for right in range(start + 1, end + 1):
            up_to[right] = up_to[right - 1]
            for left in range(start, right):
                if inner := best.get((left, right)):
                    before, used = up_to[left]
                    if before + inner[0] > up_to[right][0]:
                        up_to[right] = before + inner[0], used + inner[1]
        best[extent] = up_to[end]
    chosen = set(best[0, length][1])
    return [span for span in worthwhile if span[1:] in chosen]


def expected_brackets_tree(
    forest: Forest, projection: Projection, threshold: float = THRESHOLD
) -> Tree | None:
    """Its labels are the treebank's. Its tokens are the forest's."""
    if not forest.has_parse:
        return None
    posteriors, whole = bracket_posteriors(forest, projection), (0, len(forest.sentence))
    labels: defaultdict[_Extent, list[str]] = defaultdict(list)
    for label, start, end in best_brackets(posteriors, threshold):
        labels[start, end].append(label)
    if whole not in labels:  # a tree needs a top, however unsure
        tops = [span for span in posteriors if span[1:] == whole]
        if not tops:
            return next(forest.derivations()).tree
        labels[whole] = [max(tops, key=posteriors.__getitem__)[0]]

    starting_at: list[Node | None] = list(forest.sentence)
    for start, end in sorted(labels, key=lambda extent: extent[1] - extent[0]):
        children = tuple(node for node in starting_at[start:end] if node is not None)
        for label in reversed(projection.outermost_first(labels[start, end])):
            children = (tree := Tree(label, children),)
        starting_at[start:end] = [tree, *[None] * (end - start - 1)]
    return tree
