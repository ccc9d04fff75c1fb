"""All of a treebank's fragments, with their probabilities, in space linear in the treebank."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np

from explorer.papers.dop.model.inside_outside import Hypergraph, Nodes, inside
from explorer.papers.dop.model.nodes import NOTHING, Bare, NodeTable, Row, Symbol
from explorer.papers.dop.model.options import Options
from explorer.parsing.forest.states import Floats
from explorer.parsing.pcfg.tables import Ints
from explorer.parsing.smoothing import backoff_weight
from explorer.trees.tree import Tree


class LocalTree(NamedTuple):
    """A rule over numbered symbols. A tag has a word, and no children."""

    symbol: int
    left: int
    right: int
    word: str


class Reduction:
    """Goodman's reduction: a PCFG with a symbol for each training node, which equals the STSG."""

    def __init__(self, trees: Iterable[Tree], options: Options) -> None:
        self.options = options
        table = NodeTable(options.order)
        tops: Counter[int] = Counter()
        sizes = []
        for tree in trees:
            tops[table.add(tree)] += 1
            sizes.append(len(table.rows))
        rows, counts = table.rows, _occurrences(table.rows, tops)

        self.symbols = _children_first(rows, counts)
        self.numbers = {symbol: number for number, symbol in enumerate(self.symbols)}
        self.unseen, self.start = len(self.symbols), len(self.symbols) + 1
        """Two more symbols, with no nodes: any that training lacks, and one above every root."""
        self.roots: defaultdict[int, float] = defaultdict(float)
        for top, count in tops.items():
            self.roots[self.numbers[rows[top].symbol]] += count / tops.total()

        local_trees = self.local_trees(rows)
        self.rules = {rule: number for number, rule in enumerate(sorted(set(local_trees)))}
        rule = np.array([self.rules[one] for one in local_trees])
        symbol = np.array([one.symbol for one in local_trees])
        self.rule_counts = np.bincount(rule, counts)
        self.symbol_counts = np.bincount(symbol, counts, self.start + 1).astype(float)
        self._set_smoothing()

        weigh = _dop1_weights if options.estimate == "dop1" else _decay_weights
        log_weight, keep, cut = weigh(rows, options)
        heaviest = np.zeros(self.start + 1)
        np.maximum.at(heaviest, symbol, log_weight)
        weight = np.array(counts) * np.exp(log_weight - heaviest[symbol])
        begin = weight / np.bincount(symbol, weight)[symbol] * (1 - self._novelty[symbol])

        order = np.argsort(rule, kind="stable")
        symbol_first = np.searchsorted(symbol[order], np.arange(self.start + 2))
        rule_first = np.searchsorted(rule[order], np.arange(len(self.rules) + 2))
        place = (np.argsort(order) - symbol_first[symbol]).astype(np.uint32)
        left, right = (place[[row[side] for row in rows]][order] for side in (1, 2))
        self.counts = np.array(counts)[order]
        self.sources = np.searchsorted(sizes, order, side="right")
        """[node] The position of the first training tree that has it."""
        self.nodes = Nodes(
            symbol_first, rule_first, left, right, begin[order], keep[order], cut[order]
        )

    def local_trees(self, rows: Sequence[Row]) -> list[LocalTree]:
        symbols = [self.numbers.get(row.symbol, self.unseen) for row in rows]
        return [
            LocalTree(symbol, symbols[left], symbols[right], word or "")
            for symbol, (_, left, right, word) in zip(symbols, rows, strict=True)
        ]

    def rule_numbers(self, local_trees: Iterable[LocalTree]) -> Ints:
        """Return each rule's number. An unseen rule gets one that has no nodes."""
        return np.array([self.rules.get(one, len(self.rules)) for one in local_trees], np.int64)

    def hypergraph(
        self, symbol: Ints, head: Ints, rule: Ints, left: Ints, right: Ints
    ) -> Hypergraph:
        """Build a hypergraph from each item's symbol, and the edges in order of their heads."""
        parent, one, other = symbol[head], symbol[left], symbol[right]
        over_phrases = self._as_phrase[parent] * self._as_child[one] * self._as_child[other]
        novel = np.where(left == NOTHING, self._as_tag[parent], over_phrases)
        tops = np.flatnonzero(parent == self.start)
        novel[tops] = [self.roots.get(root, 0) for root in one[tops].tolist()]
        first_edge = np.searchsorted(head, np.arange(len(symbol) + 1))
        first_value = np.append(0, np.cumsum(np.diff(self.nodes.symbol_first)[symbol]))
        return Hypergraph(symbol, first_edge, first_value, rule, left, right, novel)

    def graph_of(self, table: NodeTable) -> Hypergraph:
        """Build a hypergraph with one item and one edge for each node of the table."""
        local_trees = self.local_trees(table.rows)
        symbol = np.array([one.symbol for one in local_trees], np.int64)
        left, right = (np.array([row[side] for row in table.rows], np.int64) for side in (1, 2))
        rules = self.rule_numbers(local_trees)
        return self.hypergraph(symbol, np.arange(len(symbol)), rules, left, right)

    def inside(self, graph: Hypergraph) -> tuple[Floats, Floats]:
        values, log_inside = np.zeros(graph.first_value[-1]), np.zeros(len(graph.symbol))
        inside(self.nodes, graph, values, log_inside)
        return values, log_inside

    def _set_smoothing(self) -> None:
        """Smooth by Witten–Bell: a symbol is as open to a new rule as it has been so far.

        The new rule has any word, or one or two children drawn by their frequency.
        """
        size = self.start + 1
        kinds = np.bincount([rule.symbol for rule in self.rules], minlength=size)
        worded = np.bincount([rule.symbol for rule in self.rules if rule.word], minlength=size)
        self._novelty = backoff_weight(self.symbol_counts, kinds)
        self._novelty[[isinstance(one, Bare) for one in self.symbols] + [False, False]] = 0
        if not self.options.smooth:
            self._novelty[:] = 0
        word_share = (worded + 0.01) / (kinds + 0.02)
        words = len({rule.word for rule in self.rules})  # The empty one stands for all the unseen.
        self._as_tag = self._novelty * word_share / words
        self._as_phrase = self._novelty * (1 - word_share) / 2
        self._as_child = np.maximum(self.symbol_counts, 1) / self.symbol_counts.sum()
        self._as_child[NOTHING] = 1


def _occurrences(rows: Sequence[Row], tops: Counter[int]) -> list[int]:
    counts = [tops.get(number, 0) for number in range(len(rows))]
    for number in range(len(rows) - 1, NOTHING, -1):
        counts[rows[number].left] += counts[number]
        counts[rows[number].right] += counts[number]
    counts[NOTHING] = 1
    return counts


def _children_first(rows: Sequence[Row], counts: Sequence[int]) -> list[Symbol]:
    """Order the symbols so that unary rules go up, but for the rarest rule of each cycle."""
    unaries: Counter[tuple[Symbol, Symbol]] = Counter()
    for row, count in zip(rows, counts, strict=True):
        if row.left and not row.right:
            unaries[row.symbol, rows[row.left].symbol] += count
    below: dict[Symbol, list[Symbol]] = {row.symbol: [] for row in rows}
    for (parent, child), _ in unaries.most_common():
        reached = [child]
        for symbol in reached:  # The list grows as it is read.
            reached += [lower for lower in below[symbol] if lower not in reached]
        if parent not in reached:
            below[parent].append(child)
    return list(TopologicalSorter(below).static_order())


def _dop1_weights(rows: Sequence[Row], _: Options) -> tuple[Floats, Floats, Floats]:
    """Return each node's log weight, and its chances of being kept and of being cut.

    A node weighs as much as it has fragments. If it has n, it is cut once in n + 1 times.
    """
    log_fragments, log_ways = np.zeros(len(rows)), np.zeros(len(rows))
    for number, (symbol, left, right, _word) in enumerate(rows):
        if not isinstance(symbol, Bare):
            log_fragments[number] = log_ways[left] + log_ways[right]
            log_ways[number] = np.logaddexp(log_fragments[number], 0)
    is_bare = np.array([isinstance(row.symbol, Bare) for row in rows])
    return log_fragments, np.exp(log_fragments - log_ways), np.exp(-log_ways) * ~is_bare


def _decay_weights(rows: Sequence[Row], options: Options) -> tuple[Floats, Floats, Floats]:
    """Weigh every node the same, and let a coin decide each cut (after Bonnema and others 1999)."""
    percents = [
        100 if isinstance(row.symbol, Bare) else options.words if row.word else options.keep
        for row in rows
    ]
    keep = np.array(percents) / 100
    return np.zeros(len(rows)), keep, 1 - keep
