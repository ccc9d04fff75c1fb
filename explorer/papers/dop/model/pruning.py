"""The rules worth trying, and where: those that the PCFG of the same binary trees finds likely.

`forest/` gives the posteriors of constituents. This pass gives those of rules over split spans,
which are what the fragments' cost grows with.
"""

from typing import NamedTuple

import numpy as np

from explorer.papers.dop.model.inside_outside import Floats, Hypergraph, Ints
from explorer.papers.dop.model.nodes import NOTHING, Row, token_row
from explorer.papers.dop.model.reduction import Reduction
from explorer.parsing.parser import TooLongError
from explorer.runtime.compiled import kernel, unsigned
from explorer.trees.tree import Sentence

_MAX_ENTRIES = 40_000_000
"""In the PCFG's chart, at 16 bytes each."""
_MAX_EDGES = 200_000
_TOKEN_WEIGHT = 10.0
"""Keeps a long sentence from underflowing, and cancels in a posterior."""


class _Rules(NamedTuple):
    number: Ints
    parent: Ints
    left: Ints
    right: Ints
    probability: Floats


class Pruned(NamedTuple):
    graph: Hypergraph
    """Its last item is the start symbol over the whole sentence."""
    start: Ints
    end: Ints


class Pruner:
    def __init__(self, reduction: Reduction) -> None:
        self.reduction = model = reduction
        shares = model.rule_counts / model.symbol_counts[[rule.symbol for rule in model.rules]]
        rules = [(number, *rule[:3], shares[number]) for rule, number in model.rules.items()]
        rules += [
            (len(model.rules), model.start, top, NOTHING, p) for top, p in model.roots.items()
        ]
        # A unary rule that goes down the order of symbols would close a cycle.
        self._unary = _columns([one for one in rules if not one[3] and NOTHING < one[2] < one[1]])
        self._binary = _columns(sorted((one for one in rules if one[3]), key=lambda one: one[2:4]))
        self._lefts, firsts = np.unique(self._binary.left, return_index=True)
        self._firsts = np.append(firsts, len(self._binary.left))

    def prune(self, sentence: Sentence, threshold: float) -> Pruned | None:
        """None if the PCFG has no parse."""
        model, n, size = self.reduction, len(sentence), self.reduction.start + 1
        # Cells are numbered by width and then by start, so children come before their parents.
        widths, starts = np.nonzero(np.add.outer(np.arange(n), np.arange(n)) < n)
        if len(starts) * size > _MAX_ENTRIES:
            raise TooLongError(
                f"A sentence of {n} tokens is too long for a grammar of {size:,} labels. "
                "Shorten it, or use a simpler pipeline."
            )
        ends = starts + widths + 1
        cells = np.zeros((n + 1, n + 1), np.int64)
        cells[starts, ends] = np.arange(len(starts))
        leaves = model.local_trees([Row(model.symbols[NOTHING]), *map(token_row, sentence)])[1:]
        tags = np.array([leaf.symbol for leaf in leaves])
        inside, outside = np.zeros((2, len(starts), size))
        inside[np.arange(n), tags] = _TOKEN_WEIGHT
        edges = np.empty((_MAX_EDGES, 4), np.int64)
        grammar = self._unary, self._binary, self._lefts, self._firsts
        found = _likely_edges(*grammar, starts, ends, cells, inside, outside, threshold, edges)
        if not found:
            return None

        words = np.zeros((n, 4), np.int64)
        words[:, 0], words[:, 3] = np.arange(n) * size + tags, model.rule_numbers(leaves)
        edges = np.concatenate((words, edges[:found]))
        edges = edges[np.argsort(edges[:, 0], kind="stable")]
        entries, items = np.unique(edges[:, :3], return_inverse=True)
        head, left, right = np.ascontiguousarray(items.reshape(-1, 3).T)
        cell, symbol = np.divmod(entries, size)
        graph = model.hypergraph(symbol, head, edges[:, 3].copy(), left, right)
        return Pruned(graph, starts[cell], ends[cell])


def _columns(rules: list[tuple[int, int, int, int, float]]) -> _Rules:
    number, parent, left, right = (np.array([r[i] for r in rules], np.int64) for i in range(4))
    return _Rules(number, parent, left, right, np.array([rule[4] for rule in rules], float))


@kernel
def _likely_edges(
    unary: _Rules,
    binary: _Rules,
    lefts: Ints,
    firsts: Ints,
    starts: Ints,
    ends: Ints,
    cells: Ints,
    inside: Floats,
    outside: Floats,
    threshold: float,
    edges: Ints,
) -> int:
    """Inside-outside. An edge is three chart entries, the parent's first, and a rule's number."""
    size = inside.shape[1]
    for cell in range(len(starts)):
        start, end, here = starts[cell], ends[cell], inside[cell]
        for middle in range(start + 1, end):
            before, after = inside[cells[start, middle]], inside[cells[middle, end]]
            for group in range(len(lefts)):
                first = before[lefts[group]]
                if first > 0:
                    for signed in range(firsts[group], firsts[group + 1]):
                        at = unsigned(signed)
                        both = first * after[unsigned(binary.right[at])]
                        here[unsigned(binary.parent[at])] += binary.probability[at] * both
        for rule in range(len(unary.parent)):
            here[unary.parent[rule]] += unary.probability[rule] * here[unary.left[rule]]
    if inside[-1, -1] == 0:
        return 0

    outside[-1, -1], found = 1 / inside[-1, -1], 0
    for cell in range(len(starts) - 1, -1, -1):
        start, end, here, around = starts[cell], ends[cell], inside[cell], outside[cell]
        for rule in range(len(unary.parent) - 1, -1, -1):
            parent, child = unary.parent[rule], unary.left[rule]
            above = around[parent] * unary.probability[rule]
            around[child] += above
            if above * here[child] > threshold and found < len(edges):
                edges[found, 0], edges[found, 1] = cell * size + parent, cell * size + child
                edges[found, 2], edges[found, 3] = NOTHING, unary.number[rule]
                found += 1
        for rule in range(len(binary.parent)):
            parent, left, right = binary.parent[rule], binary.left[rule], binary.right[rule]
            if around[parent] * here[parent] <= threshold:
                continue
            above = around[parent] * binary.probability[rule]
            for middle in range(start + 1, end):
                one, other = cells[start, middle], cells[middle, end]
                if inside[one, left] == 0:
                    continue
                outside[one, left] += above * inside[other, right]
                outside[other, right] += above * inside[one, left]
                posterior = above * inside[one, left] * inside[other, right]
                if posterior > threshold and found < len(edges):
                    edges[found, 0], edges[found, 1] = cell * size + parent, one * size + left
                    edges[found, 2], edges[found, 3] = other * size + right, binary.number[rule]
                    found += 1
    return found
