"""From the posteriors of edges to trees.

The most probable tree is NP-hard to find, and the most probable derivation is a poor stand-in.
Posteriors sum over all derivations, so a decoder picks the tree whose parts are likeliest.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from explorer.papers.dop.model.inside_outside import Hypergraph
from explorer.papers.dop.model.nodes import NOTHING, Symbol
from explorer.parsing.forest.states import Floats
from explorer.parsing.pcfg.tables import Ints
from explorer.trees.labels import Derived, category
from explorer.trees.tree import Node, Sentence, Tree

BRACKET_COST = 0.5
"""A bracket is worth having if it is more likely right than wrong."""
RULE_WEIGHT = 0.02
_BackPointer: TypeAlias = tuple[float, int, int, int]
"""A derivation's score, its last edge, and the ranks of its two children's derivations."""


class Pruned(NamedTuple):
    graph: Hypergraph
    """Its last item is the start symbol over the whole sentence."""
    start: Ints
    """[item]"""
    end: Ints


def rule_scores(posteriors: Floats) -> Floats:
    """Score edges for max-rule-product (Petrov and Klein 2007), which takes them as independent."""
    return np.log(np.maximum(posteriors, 1e-300))


def bracket_kinds(symbols: Sequence[Symbol]) -> Ints:
    """Give each symbol a number that its category's forms share, or 0 if it makes no bracket."""
    kinds: dict[str, int] = {}
    numbers = [
        kinds.setdefault(category(symbol), len(kinds) + 1)
        if isinstance(symbol, str) and not (isinstance(symbol, Derived) and symbol.role)
        else 0
        for symbol in symbols
    ]
    return np.array([*numbers, 0, 0])


def brackets_of(pruned: Pruned, kinds: Ints) -> Ints:
    """Give each edge a number for the category and span that it builds, or 0 if it builds none."""
    graph, start, end = pruned
    head = np.repeat(np.arange(len(graph.symbol)), np.diff(graph.first_edge))
    kind, width = kinds[graph.symbol[head]], end.max() + 1
    # A chain such as NP over NP makes one bracket twice, and must not gain twice.
    is_repeat = (graph.right == NOTHING) & (kinds[graph.symbol[graph.left]] == kind)
    builds = (kind > 0) & (graph.left != NOTHING) & ~is_repeat
    keys = ((kind * width + start[head]) * width + end[head]) * builds
    return np.unique(keys, return_inverse=True)[1]


def bracket_scores(posteriors: Floats, brackets: Ints) -> Floats:
    """Score edges for maximum constituents (Goodman 1996). The rules settle close calls."""
    gains = np.bincount(brackets, posteriors) - BRACKET_COST
    gains[0] = 0
    return gains[brackets] + RULE_WEIGHT * rule_scores(posteriors)


def best_trees(
    pruned: Pruned,
    scores: Floats,
    brackets: Ints,
    symbols: Sequence[Symbol],
    sentence: Sentence,
    k: int,
) -> list[Tree]:
    """Return the k trees whose edges' scores have the highest sums, no two with equal brackets."""
    ranked = _k_best(pruned.graph, scores, brackets.tolist(), k)
    return [_tree(pruned, ranked, rank, symbols, sentence) for rank in range(len(ranked[-1]))]


def _k_best(
    graph: Hypergraph, scores: Floats, brackets: list[int], k: int
) -> list[list[_BackPointer]]:
    """Return each item's k best derivations with different brackets, working from the bottom up.

    The lazy search of `parsing/kbest.py` can drop a repeat only once it is whole, and annotated
    forms of one tree multiply. With the `best` pipeline, it needed over 2,000 derivations to find
    20 trees for 22 of 25 WSJ sentences, and stopping there took seven times as long as this does.
    """
    lefts, rights, own = graph.left.tolist(), graph.right.tolist(), scores.tolist()
    ranked: list[list[_BackPointer]] = [[(0, 0, 0, 0)]]
    made = [[1]]  # Each derivation's brackets are the bits of a number.
    for first, last in pairwise(graph.first_edge[1:].tolist()):
        # A pair of ranks i and j, counted from 1, has i × j − 1 better pairs.
        candidates = [
            (own[edge] + one[0] + other[0], edge, i, j)
            for edge in range(first, last)
            for i, one in enumerate(ranked[lefts[edge]])
            for j, other in enumerate(ranked[rights[edge]][: k // (i + 1)])
        ]
        best: dict[int, _BackPointer] = {}
        for pointer in sorted(candidates, reverse=True):
            _, edge, i, j = pointer
            bits = made[lefts[edge]][i] | made[rights[edge]][j] | 1 << brackets[edge]
            best.setdefault(bits, pointer)
            if len(best) == k:
                break
        ranked.append(list(best.values()))
        made.append(list(best))
    return ranked


def _tree(
    pruned: Pruned,
    ranked: list[list[_BackPointer]],
    rank: int,
    symbols: Sequence[Symbol],
    words: Sentence,
) -> Tree:
    graph = pruned.graph
    _, edge, rank, _ = ranked[-1][rank]
    visits, first_child = [(graph.left[edge], rank)], []
    for item, rank in visits:  # The list grows as it is read.
        _, edge, i, j = ranked[item][rank]
        first_child.append(len(visits))
        visits += [pair for pair in ((graph.left[edge], i), (graph.right[edge], j)) if pair[0]]
    first_child.append(len(visits))

    built: list[tuple[Node, ...]] = [()] * len(visits)
    for visit in reversed(range(len(visits))):
        item = visits[visit][0]
        symbol = symbols[graph.symbol[item]]
        children = sum(built[first_child[visit] : first_child[visit + 1]], ())
        if not children:
            built[visit] = (words[pruned.start[item]],)
        else:  # An intermediate node leaves its children to its phrase.
            built[visit] = (Tree(symbol, children),) if isinstance(symbol, str) else children
    top = built[0][0]
    assert isinstance(top, Tree)
    return top
