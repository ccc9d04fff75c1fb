"""A tree's most probable derivation under a model of all fragments.

A fragment's probability is a sum over the training nodes that it can be copied from, so the best
single copy need not be the best fragment. This search keeps, for each node, the best few fragments
that start there, each with its weight at every training node. It is exact until that beam fills.
"""

import math
from typing import NamedTuple

import numpy as np

from explorer.papers.dop.model.fragments import cut_at
from explorer.papers.dop.model.nodes import Bare, NodeTable
from explorer.papers.dop.model.reduction import Reduction
from explorer.papers.dop.model.stsg import log
from explorer.parsing.forest.states import Floats
from explorer.parsing.pcfg.tables import Ints
from explorer.trees.tree import Tree

BEAM = 40


class Use(NamedTuple):
    """A fragment in a derivation."""

    top: int
    """Its position among the tree's inner nodes."""
    log_probability: float
    copied_from: Ints
    """The training nodes that have the fragment. With none, it is a new rule or word."""


class BestDerivation(NamedTuple):
    tree: Tree
    """The tree is binarized, as the model sees it."""
    fragments: tuple[Tree, ...]
    uses: tuple[Use, ...]
    log_probability: float


class _Beam(NamedTuple):
    size: int
    """The number of inner nodes at and under this one."""
    nodes: Ints
    """The training nodes that have its rule."""
    weights: Floats
    """[fragment, node] The chance that a copy which begins at the node is the fragment."""
    below: list[tuple[Use, ...]]
    """[fragment] The best derivations of its sites."""
    best: tuple[Use, ...]


def best_derivation(model: Reduction, tree: Tree, beam: int = BEAM) -> BestDerivation:
    table = NodeTable(model.options.order)
    top = table.add(tree)
    graph, begin, rule_first = model.graph_of(table), model.nodes.begin, model.nodes.rule_first
    beams: list[_Beam | None] = []
    for item, row in enumerate(table.rows):
        if isinstance(row.symbol, Bare):
            beams.append(None)
            continue
        nodes = np.arange(*rule_first[graph.rule[item] :][:2])
        left, right = beams[row.left], beams[row.right]
        first = model.nodes.symbol_first[graph.symbol[[row.left, row.right]]]
        left_size, right_size = (child.size if child else 0 for child in (left, right))
        lefts, befores = _cut_or_kept(model, left, first[0] + model.nodes.left[nodes], 1)
        rights, afters = _cut_or_kept(
            model, right, first[1] + model.nodes.right[nodes], 1 + left_size
        )

        own = (lefts * begin[nodes]) @ rights.T
        own[0, 0] += graph.novel[item]
        with np.errstate(divide="ignore"):
            scores = np.log(own) + np.add.outer(*([*map(_total, s)] for s in (befores, afters)))
        ranked = np.argsort(-scores, axis=None, kind="stable")[:beam]
        i, j = np.unravel_index(ranked[: max(np.isfinite(scores).sum(), 1)], scores.shape)
        weights = lefts[i] * rights[j]
        below = [befores[one] + afters[other] for one, other in zip(i, j, strict=True)]
        best = Use(0, log(own[i[0], j[0]]), nodes[weights[0] > 0]), *below[0]
        beams.append(_Beam(1 + left_size + right_size, nodes, weights, below, best))

    whole, binarized = beams[top], table.tree(top)
    assert whole
    assert isinstance(binarized, Tree)
    fragments = cut_at(binarized, {use.top for use in whole.best})
    as_root = log(model.roots.get(graph.symbol[top], 0))
    return BestDerivation(binarized, fragments, whole.best, as_root + _total(whole.best))


def _cut_or_kept(
    model: Reduction, child: _Beam | None, arrivals: Ints, offset: int
) -> tuple[Floats, list[tuple[Use, ...]]]:
    """Weigh a cut, and then each fragment in the child's beam, at the nodes where copies arrive."""
    if child is None:
        return np.ones((1, len(arrivals))), [()]
    weights = np.zeros((1 + len(child.below), len(arrivals)))
    weights[0] = model.nodes.cut[arrivals]
    fits = np.isin(arrivals, child.nodes)
    kept = child.weights[:, np.searchsorted(child.nodes, arrivals[fits])]
    weights[1:, fits] = kept * model.nodes.keep[arrivals[fits]]
    return weights, [
        tuple(use._replace(top=use.top + offset) for use in uses)
        for uses in (child.best, *child.below)
    ]


def _total(uses: tuple[Use, ...]) -> float:
    return math.fsum(use.log_probability for use in uses)
