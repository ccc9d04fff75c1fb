"""The k best parses of many sentences under a pipeline, quickly enough to train on."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from explorer.papers.johnson.model.adjunction import ChomskyAdjunction
from explorer.papers.johnson.model.flatten import Flatten
from explorer.parsing.forest.candidates import Candidates
from explorer.parsing.forest.projection import plain_labels
from explorer.parsing.parser import TooLong, check_length
from explorer.parsing.pcfg.chart import fill_chart
from explorer.parsing.pcfg.derivations import Builder
from explorer.parsing.pcfg.grammar import Grammar, terminal_of
from explorer.parsing.pcfg.runners_up import Rules, runners_up
from explorer.parsing.pcfg.tables import (
    INFINITY,
    Ints,
    longest_sentence,
    number_symbols,
    pack,
    pack_backwards,
    threads_for,
)
from explorer.parsing.pcfg.threads import parse_each
from explorer.runtime.progress import Progress, quiet
from explorer.transforms.guard import Guarded
from explorer.transforms.pipeline import Pipeline
from explorer.trees.tree import MAX_LENGTH, Sentence, Tree

DERIVATIONS_FOR_EACH = 40
"""Several derivations may give one tree. The search for k trees ends after this many times k."""
_UNDONE_IN_CONTEXT = ChomskyAdjunction, Flatten, Guarded
"""Any other step is undone label by label, so its parses need never be built as trees."""
_PROBE = Tree("tag", ("word",))


class Listed(NamedTuple):
    candidates: Candidates
    derivations: Sequence[Ints]
    """Each one's rules, for `Lister.transformed`."""


class Lister:
    """Lists hold parses whose brackets differ once detransformed, the Viterbi parse first.

    >>> from explorer import parse_tree
    >>> tree = parse_tree("(S (S (a x)) (S (S (a y)) (S (a z))))")
    >>> listed = Lister(Grammar.estimate([tree]), Pipeline(())).best(tree.tokens(), k=50)
    >>> print(*listed.candidates.trees(), sep="\\n")
    (S (S (a x)) (S (S (a y)) (S (a z))))
    (S (S (S (a x)) (S (a y))) (S (a z)))
    """

    def __init__(self, grammar: Grammar, pipeline: Pipeline) -> None:
        self.grammar, self.pipeline = grammar, pipeline
        rules = grammar.rules[::-1]  # the Viterbi parser's order, so that ties fall alike
        self._numbers = numbers = number_symbols(grammar)
        self._tables = tables = pack(grammar, rules, numbers)
        self._builder = Builder(grammar, rules)
        self._log_probabilities = np.array([math.log(grammar.probability(rule)) for rule in rules])
        self._by_label = not any(isinstance(step, _UNDONE_IN_CONTEXT) for step in pipeline.steps)
        self.max_length = longest_sentence(tables)

        chains = [plain_labels(symbol, pipeline) for symbol in list(numbers)[: tables.phrases]]
        labels: dict[str, int] = {}
        plain = np.full((len(chains), max(map(len, chains))), -1)
        for row, chain in zip(plain, chains, strict=True):
            row[: len(chain)] = [labels.setdefault(label, len(labels)) for label in chain]
        self._labels = list(labels)
        self._plain = plain[[numbers[rule.lhs] for rule in rules]]
        """[rule] The labels that its phrase leaves behind, padded with −1."""

        random = np.random.default_rng(0)
        keys = np.append(random.integers(2**62, size=len(labels)) | 1, 0)[plain].sum(axis=1)
        self._span_keys = random.integers(2**62, size=(MAX_LENGTH + 1, MAX_LENGTH + 1))
        trie = pack_backwards(grammar, rules, numbers)
        roots = np.zeros(tables.phrases, np.int64)
        roots[trie.symbol[trie.depth == 1]] = np.flatnonzero(trie.depth == 1)
        self._rules = Rules(trie, roots, tables.start, tables.rule_mask, keys)

    def best(self, sentence: Sentence, k: int) -> Listed | None:
        """For a sentence as the pipeline retags it. None if it has no parse."""
        check_length(sentence, self.max_length)
        tags = np.array([self._numbers.get(terminal_of(one), -1) for one in sentence], np.int64)
        chart, top = fill_chart(self._tables, tags).phrases, self._tables.start
        if chart.first[top] > len(tags) or chart.cost[top, len(tags)] >= INFINITY:
            return None
        most = DERIVATIONS_FOR_EACH * k
        flat, bounds = runners_up(self._rules, chart, tags, self._span_keys, k, most)
        nodes, bounds = flat.reshape(-1, 3), bounds // 3
        rules = nodes[:, 0].copy()
        derivations = np.split(rules, bounds[1:-1])
        if not self._by_label or len(sentence) == 1:  # one tag may be a whole tree
            return self._undone(derivations, sentence)

        labels = self._plain[rules]
        rows, columns = np.nonzero(labels >= 0)
        spans = np.column_stack([labels[rows, columns], nodes[rows, 1:]])
        tokens = self.pipeline.undo(Tree("top", (*sentence, _PROBE))).tokens()[:-1]
        logs = np.add.reduceat(self._log_probabilities[rules], bounds[:-1])
        found = Candidates(tokens, self._labels, spans, np.searchsorted(rows, bounds), logs)
        return Listed(found, derivations)

    def best_of_each(
        self,
        sentences: Sequence[Sentence],
        k: int,
        threads: int | None = None,
        progress: Progress = quiet,
    ) -> Iterator[Listed | TooLong | None]:
        """Other threads parse ahead while the caller reads each list."""
        threads = threads_for(self._tables, sentences, self.max_length, threads)
        for done, listed in enumerate(
            parse_each(lambda one: self.best(one, k), sentences, threads)
        ):
            progress("Listing parses", done / len(sentences))
            yield listed

    def transformed(self, derivation: Ints, sentence: Sentence) -> Tree:
        return self._builder.parse(derivation.tolist(), sentence).tree

    def _undone(self, derivations: Sequence[Ints], sentence: Sentence) -> Listed:
        found: dict[str, tuple[Tree, float, Ints]] = {}
        for derivation in derivations:
            tree = self.pipeline.undo(self.transformed(derivation, sentence))
            log_probability = self._log_probabilities[derivation].sum()
            found.setdefault(str(tree), (tree, log_probability, derivation))
        trees, logs, kept = zip(*found.values(), strict=True)
        return Listed(Candidates.of(trees, logs), kept)
