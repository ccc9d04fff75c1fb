"""Parsing with Collins's model: Python's side of the chart kernel."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.collins.model.chart import (
    COMPLETE,
    HEAD_WORD,
    LABEL,
    NEXT_IN_SPAN,
    NONE,
    STAGE,
    Chart,
    Input,
    edges_into,
    empty_chart,
    fill,
)
from explorer.papers.collins.model.collins import Collins
from explorer.papers.collins.model.lexicalised import BARE, NO_PARENT, HeadedRule
from explorer.papers.collins.model.pruning import Pruner, allowed_items
from explorer.papers.collins.model.rules import LEFT
from explorer.parsing.forest.states import Floats
from explorer.parsing.kbest import Hyperedge, derivations_in_order
from explorer.parsing.parser import Attempt, Parse, chart_too_large, check_length
from explorer.parsing.pcfg.grammar import Grammar
from explorer.parsing.threads import best_parses
from explorer.runtime.progress import Progress, quiet
from explorer.treebank.profiles.heads import head_child
from explorer.trees.tree import MAX_LENGTH, Node, Sentence, Tree


class Search(NamedTuple):
    posterior: float
    """The least posterior that the PCFG must give a label over a span. With 0, it is not asked."""
    beam: float
    """How many nats an item may be below the best of its span."""
    fine: bool = False
    """Whether the PCFG tells a label's annotated forms apart. It prunes more, and parses less."""


SEARCHES = Search(1e-3, 9, fine=True), Search(1e-3, 6), Search(1e-4, 8), Search(0, 5), Search(0, 2)
"""Each is tried if those before it find no parse, or run out of room."""
_MAX_EDGES = 3_000_000
"""Each takes up to 128 bytes."""
_MAX_POSTERIORS = 100_000_000
"""Each label over each span has one of 8 bytes, and as much again while they are gathered."""
_MAX_SYMBOLS = 6_000
"""This limits the labels and tags together, since each pair has a prior."""
_PATIENCE = 100
"""How many derivations in a row may have heads that the head rules would not pick."""
_GOAL = -2
"""The item above every root."""


class Analysis(NamedTuple):
    tree: Node
    log_probability: float
    heads: list[tuple[Tree, int]]
    """Each phrase, with the position of its head child."""


class CollinsParser:
    def __init__(
        self, model: Collins, trees: Sequence[Tree], searches: Sequence[Search] = SEARCHES
    ) -> None:
        """The trees are the model's. Their PCFG is read only when there is something to parse."""
        self.model, self._trees, self._searches = model, trees, searches
        self.max_length = min(MAX_LENGTH, math.isqrt(_MAX_POSTERIORS // model.phrases))

    @property
    def rule_count(self) -> int:
        return self.model.backoff.parameter_count

    def log_probabilities(self, trees: Sequence[Tree]) -> list[float]:
        return self.model.log_probabilities(trees)

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None = None, progress: Progress = quiet
    ) -> list[Attempt]:
        return best_parses(self, sentences, threads, progress)

    def k_best(self, sentence: Sentence, k: int) -> list[Parse]:
        check_length(sentence, self.max_length)
        if (size := len(self.model.symbols.names)) > _MAX_SYMBOLS:
            raise ExplorerError(
                f"These trees have {size:,} labels and tags, and Collins's parser takes "
                f"{_MAX_SYMBOLS:,}. Use a simpler pipeline."
            )
        analyses: Iterator[Analysis] | None = iter(())
        for search in self._searches:
            pruner = self._pruners[search.fine] if search.posterior else None
            posteriors = pruner.posteriors(sentence) if pruner else None
            if posteriors is not None or not search.posterior:
                del analyses  # It holds the last search's chart.
                analyses = self._analyses(sentence, search, posteriors)
                if analyses and (parses := list(islice(self._with_standard_heads(analyses), k))):
                    return parses
        if analyses is None:
            raise chart_too_large(len(sentence), _MAX_EDGES, "edges")
        return []

    @cached_property
    def _pruners(self) -> dict[bool, Pruner]:
        grammar = Grammar.estimate(self._trees)
        return {fine: Pruner(grammar, self.model.symbols, fine) for fine in (True, False)}

    @cached_property
    def _label_priors(self) -> Floats:
        """Return log P(symbol, head tag) by [tag, symbol], to make a span's items comparable."""
        size = len(self.model.symbols.names)
        counts = np.full((size, size), 0.1)
        for number, rule in enumerate(self.model.rules):
            for label, tag, _ in rule.children:
                counts[tag, label] += self.model.rule_counts[number]
        logs: Floats = np.log(counts / counts.sum())
        return logs

    def _analyses(
        self, sentence: Sentence, search: Search, posteriors: Floats | None
    ) -> Iterator[Analysis] | None:
        """Fill a chart and return its derivations, best first, or None if it ran out of room."""
        model, symbols, length = self.model, self.model.symbols, len(sentence)
        tags, words = np.array([symbols.numbers(token) for token in sentence]).T.copy()
        if posteriors is None:
            posteriors = np.zeros((length + 1, length + 1, model.phrases - 1))
        given = Input(
            tags,
            words,
            symbols.tags.get(BARE, NONE),
            allowed_items(posteriors >= search.posterior),
            self._label_priors[tags] + np.log(model.word_priors(tags, words))[:, None],
            float(search.beam),
            symbols.longest_chain,
        )
        chart = empty_chart(length, len(symbols.names), _MAX_EDGES)
        if not fill(model.backoff.tables, symbols.traits, given, chart):
            return None
        return _best_first(chart, self._roots(chart, given), sentence, symbols.names)

    def _roots(self, chart: Chart, given: Input) -> dict[int, float]:
        rules, item = {}, int(chart.first[COMPLETE, 0, -1])
        while item != NONE:
            label, word = chart.items[item, [LABEL, HEAD_WORD]]
            root = int(label), int(given.tags[word]), int(given.words[word])
            if root[0] in self.model.roots:
                rules[item] = HeadedRule(NO_PARENT, (root,), 0)
            item = int(chart.items[item, NEXT_IN_SPAN])
        logs = self.model.rule_log_probabilities(list(rules.values()))
        return dict(zip(rules, logs.tolist(), strict=True))

    def _with_standard_heads(self, analyses: Iterator[Analysis]) -> Iterator[Parse]:
        """Keep the derivations that follow the head rules, for a tree's probability is theirs."""
        best, misses, has_found = None, 0, False
        for tree, log_probability, heads in analyses:
            if isinstance(tree, str):
                continue
            best = best or tree
            if all(head_child(phrase) == head for phrase, head in heads):
                misses, has_found = 0, True
                yield Parse(tree, log_probability)
            elif (misses := misses + 1) > _PATIENCE:
                break
        if best and not has_found:
            yield Parse(best, self.log_probabilities([best])[0])


def _best_first(
    chart: Chart, roots: dict[int, float], sentence: Sentence, names: Sequence[str]
) -> Iterator[Analysis]:
    """Yield a chart's derivations. `roots` has the log probability of choosing each as the root."""

    def incoming(item: int) -> list[Hyperedge[int, tuple[int, int]]]:
        if item == _GOAL:
            costs = sorted((-float(chart.scores[root]) - log, root) for root, log in roots.items())
            return [Hyperedge(cost, None, (root,)) for cost, root in costs]
        edges: list[Hyperedge[int, tuple[int, int]]] = []
        for cost, _, base, added in sorted(edges_into(chart, item)):
            children = () if base == NONE else (base,) if added == NONE else (base, added)
            edges.append(Hyperedge(cost, (item, len(children)), children))
        return edges

    for cost, steps in derivations_in_order(_GOAL, incoming):
        heads = []
        built: list[tuple[list[Node], int]] = []  # Each is a row of children, and its head's place.
        for item, arity in reversed(steps):
            row = chart.items[item].tolist()
            if arity == 0:
                built.append(([sentence[row[HEAD_WORD]]], 0))
            elif arity == 2:
                (nodes, head), (modifier, _) = built.pop(), built.pop()
                is_left = row[STAGE] == LEFT
                built.append((modifier + nodes, head + 1) if is_left else (nodes + modifier, head))
            elif row[STAGE] == COMPLETE:
                nodes, head = built.pop()
                heads.append((Tree(names[row[LABEL]], tuple(nodes)), head))
                built.append(([heads[-1][0]], 0))
        yield Analysis(built[0][0][0], -cost, heads)
