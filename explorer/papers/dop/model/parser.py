"""The parser of all fragments: prune with a PCFG, sum over derivations, decode the posteriors."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from explorer.papers.dop.model import decoding
from explorer.papers.dop.model.decoding import Pruned
from explorer.papers.dop.model.inside_outside import outside
from explorer.papers.dop.model.nodes import NOTHING, NodeTable, Row, token_row
from explorer.papers.dop.model.reduction import Reduction
from explorer.parsing.forest.states import Floats
from explorer.parsing.parser import Attempt, Parse, chart_too_large, check_length
from explorer.parsing.pcfg.tables import Ints
from explorer.parsing.pruning import MISSING, CoarseGrammar, CoarseRule
from explorer.parsing.threads import best_parses
from explorer.runtime.progress import Progress, quiet
from explorer.trees.tree import Sentence, Tree

_MAX_VALUES = 25_000_000
"""One sentence's chart may have this many values, of 16 bytes each."""
_BATCH_VALUES = 8_000_000
"""The trees that are scored together need at most this many values."""
_ATTEMPTS = 5


class DopParser:
    """A parse's log probability is its tree's, words included, summed over all derivations."""

    def __init__(self, reduction: Reduction) -> None:
        self.reduction = reduction
        self._kinds = decoding.bracket_kinds(reduction.symbols)

    @property
    def rule_count(self) -> int:
        """Count the different training subtrees, each of which the reduction stores as one rule."""
        return len(self.reduction.counts) - 1

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None = None, progress: Progress = quiet
    ) -> list[Attempt]:
        return best_parses(self, sentences, threads, progress)

    def k_best(self, sentence: Sentence, k: int) -> list[Parse]:
        """Return up to k parses in the decoder's order, which need not be that of probability."""
        if k < 1 or not (found := self.posteriors(sentence)):
            return []
        pruned, posteriors = found
        brackets = decoding.brackets_of(pruned, self._kinds)
        if self.reduction.options.decoder == "rules":
            scores = decoding.rule_scores(posteriors)
        else:
            scores = decoding.bracket_scores(posteriors, brackets)
        trees = decoding.best_trees(pruned, scores, brackets, self.reduction.symbols, sentence, k)
        return list(map(Parse, trees, self.log_probabilities(trees)))

    def posteriors(self, sentence: Sentence) -> tuple[Pruned, Floats] | None:
        """Return the edges that survive pruning, and the chance that the true tree has each."""
        check_length(sentence)
        threshold = 10.0**-self.reduction.options.prune
        for _ in range(_ATTEMPTS):
            if not (pruned := self._prune(sentence, threshold)):
                return None
            graph = pruned.graph
            if graph.first_value[-1] > _MAX_VALUES:
                threshold *= 4
                continue
            values, log_inside = self.reduction.inside(graph)
            if log_inside[-1] > -math.inf:
                around, cuts = np.zeros(len(values)), np.zeros(len(log_inside))
                posteriors = np.zeros(len(graph.rule))
                outside(self.reduction.nodes, graph, values, log_inside, around, cuts, posteriors)
                return pruned, posteriors
            threshold /= 10  # The edges that were left made no whole tree.
        if graph.first_value[-1] > _MAX_VALUES:
            raise chart_too_large(len(sentence), _MAX_VALUES, "values")
        return None

    def log_probabilities(self, trees: Sequence[Tree]) -> list[float]:
        """Score trees. Neighbours in the list share the work on the subtrees that they share."""
        model, found = self.reduction, list[float]()
        most_nodes = _BATCH_VALUES // np.diff(model.nodes.symbol_first).max()
        while len(found) < len(trees):
            table, tops = NodeTable(model.options.order), list[int]()
            for index in range(len(found), len(trees)):
                tops.append(table.add(trees[index]))
                if len(table.rows) > most_nodes:
                    break
            graph = model.graph_of(table)
            _, log_inside = model.inside(graph)
            for top in tops:
                as_root = model.roots.get(graph.symbol[top])
                found.append(math.log(as_root) + float(log_inside[top]) if as_root else -math.inf)
        return found

    def _prune(self, sentence: Sentence, threshold: float) -> Pruned | None:
        """Return the edges that the PCFG finds likely, or None if it has no parse."""
        model, (grammar, numbers) = self.reduction, self._coarse
        leaves = model.local_trees([Row(model.symbols[NOTHING]), *map(token_row, sentence)])[1:]
        if not (chart := grammar.prune([leaf.symbol for leaf in leaves], threshold)):
            return None
        rules = numbers[chart.rule]
        rules[chart.rule == MISSING] = model.rule_numbers(leaves)
        graph = model.hypergraph(chart.symbol, chart.parent, rules, chart.left, chart.right)
        return Pruned(graph, chart.start, chart.end)

    @cached_property
    def _coarse(self) -> tuple[CoarseGrammar, Ints]:
        """Return the PCFG of the same binary trees, and the reduction's number for each rule."""
        model = self.reduction
        shares = model.rule_counts / model.symbol_counts[[rule.symbol for rule in model.rules]]
        rules, numbers = [], []
        for (parent, left, right, _), number in model.rules.items():
            # A unary rule that goes down the order of symbols would close a cycle.
            if right != NOTHING or NOTHING < left < parent:
                rules.append(CoarseRule(parent, left, right or MISSING, shares[number]))
                numbers.append(number)
        rules += [CoarseRule(model.start, top, MISSING, p) for top, p in model.roots.items()]
        numbers += [len(model.rules)] * len(model.roots)
        return CoarseGrammar(rules, model.start + 1, model.start), np.array(numbers, np.int64)
