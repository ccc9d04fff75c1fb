"""How a treebank grammar grows with its corpus. New rules keep coming."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from explorer.parsing.pcfg.grammar import Rule, rules_of
from explorer.runtime.progress import Progress, quiet, reporting
from explorer.trees.tree import Tree

_POINTS = 50


class Growth(NamedTuple):
    """The grammar of the first `trees` trees."""

    trees: int
    rules: int
    seen_once: int


def rule_growth(trees: Sequence[Tree], progress: Progress = quiet) -> list[Growth]:
    """The grammar's size at evenly spaced points in reading order, the last tree included."""
    step = -(-len(trees) // _POINTS)
    counts: Counter[Rule] = Counter()
    points = []
    for start in reporting(range(0, len(trees), step), "Counting rules", progress):
        for tree in trees[start : start + step]:
            counts.update(rules_of(tree))
        seen_once = list(counts.values()).count(1)
        points.append(Growth(min(start + step, len(trees)), len(counts), seen_once))
    return points
