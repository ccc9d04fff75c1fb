"""Inside and outside sums over all derivations, through Goodman's reduction (Goodman 1996).

A derivation copies a training node. At each child it either *keeps* copying, or *cuts* and *begins*
again at any node of the child's label. So an item, a label over some words, has one value for each
training node of its label: how well a copy that arrives at that node explains the words.

Values are relative to the item's inside probability, which is kept as a logarithm, so no sentence
underflows. An edge costs one step for each training node that has its rule. These vectors of values
are why the PCFG's inside–outside in `parsing/` cannot serve here.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.parsing.forest.states import Floats
from explorer.parsing.pcfg.tables import Ints
from explorer.runtime.compiled import kernel, unsigned


class Nodes(NamedTuple):
    """The different training subtrees, in order of symbol and then of rule."""

    symbol_first: Ints
    rule_first: Ints
    left: NDArray[np.uint32]
    """[node] Its left child's place among the nodes of the child's symbol."""
    right: NDArray[np.uint32]
    begin: Floats
    """[node] The chance that a fragment with its symbol is copied from here."""
    keep: Floats
    """[node] The chance that a copy of its parent goes on into it."""
    cut: Floats


class Hypergraph(NamedTuple):
    """Items, children before parents, and the edges that build each. Item 0 is a missing child."""

    symbol: Ints
    first_edge: Ints
    first_value: Ints
    rule: Ints
    left: Ints
    right: Ints
    novel: Floats
    """[edge] Its probability as a fragment of one rule that is copied from nowhere."""


@kernel
def inside(nodes: Nodes, graph: Hypergraph, values: Floats, log_inside: Floats) -> None:
    """Fill `values` and `log_inside`, which start as zeros."""
    values[0] = 1
    for item in range(1, len(graph.symbol)):
        edges = range(graph.first_edge[item], graph.first_edge[item + 1])
        scale = -math.inf
        for edge in edges:
            scale = max(scale, log_inside[graph.left[edge]] + log_inside[graph.right[edge]])
        log_inside[item] = -math.inf
        if scale == -math.inf:
            continue

        first, last = (
            nodes.symbol_first[graph.symbol[item]],
            nodes.symbol_first[graph.symbol[item] + 1],
        )
        shift, total = graph.first_value[item] - first, 0.0
        for edge in edges:
            left, right, rule = graph.left[edge], graph.right[edge], graph.rule[edge]
            weight = math.exp(log_inside[left] + log_inside[right] - scale)
            total += weight * graph.novel[edge]
            lefts, rights = values[graph.first_value[left] :], values[graph.first_value[right] :]
            for signed in range(nodes.rule_first[rule], nodes.rule_first[rule + 1]):
                node = unsigned(signed)
                copied = weight * lefts[nodes.left[node]] * rights[nodes.right[node]]
                values[unsigned(signed + shift)] += copied
                total += nodes.begin[node] * copied
        if total > 0:
            log_inside[item], share = scale + math.log(total), 1 / total
            for signed in range(first, last):
                node, place = unsigned(signed), unsigned(signed + shift)
                values[place] = nodes.cut[node] + nodes.keep[node] * values[place] * share


@kernel
def outside(
    nodes: Nodes,
    graph: Hypergraph,
    values: Floats,
    log_inside: Floats,
    around: Floats,
    cuts: Floats,
    posteriors: Floats,
) -> None:
    """Take the steps of `inside` backwards, from the last item. The last three arrays start as 0.

    `cuts` gets each item's chance of being a fragment's root, and `posteriors` each edge's chance.
    """
    cuts[-1] = 1
    for item in range(len(graph.symbol) - 1, 0, -1):
        if log_inside[item] == -math.inf:
            continue
        first, last = (
            nodes.symbol_first[graph.symbol[item]],
            nodes.symbol_first[graph.symbol[item] + 1],
        )
        shift, cut = graph.first_value[item] - first, cuts[item]
        for signed in range(first, last):
            cut += around[unsigned(signed + shift)] * nodes.cut[unsigned(signed)]
        cuts[item] = cut

        for edge in range(graph.first_edge[item], graph.first_edge[item + 1]):
            left, right, rule = graph.left[edge], graph.right[edge], graph.rule[edge]
            weight = math.exp(log_inside[left] + log_inside[right] - log_inside[item])
            posterior = weight * cut * graph.novel[edge]
            cuts[left] += posterior
            cuts[right] += posterior
            lefts, rights = unsigned(graph.first_value[left]), unsigned(graph.first_value[right])
            for signed in range(nodes.rule_first[rule], nodes.rule_first[rule + 1]):
                node = unsigned(signed)
                arriving = around[unsigned(signed + shift)] * nodes.keep[node]
                above = weight * (arriving + cut * nodes.begin[node])
                one, other = lefts + nodes.left[node], rights + nodes.right[node]
                around[one] += above * values[other]
                around[other] += above * values[one]
                posterior += above * values[one] * values[other]
            posteriors[edge] = posterior
