"""The most probable parse of each sentence: Python's side of the chart kernel."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate, pairwise

import numpy as np

from explorer.errors import ExplorerError
from explorer.parser import MAX_LENGTH, Parse
from explorer.pcfg.chart import best_derivations
from explorer.pcfg.derivations import Builder
from explorer.pcfg.grammar import Grammar, Rule, terminal_of
from explorer.pcfg.tables import longest_sentence, number_symbols, pack
from explorer.progress import Progress, quiet
from explorer.trees.tree import Sentence

_UNKNOWN_TAG = -1
_BATCH_WORK = 400_000
"""The sum of cubed lengths in one call of the kernel: some hundredths of a second."""


class ViterbiParser:
    """An exact parser. Of equally probable parses it picks one by a fixed rule.

    From the top down, each node takes the rarest of its tied rules (the last in `grammar.rules`),
    and then makes its children as short as it can, from the left. `reverse_ties` makes each
    opposite choice, so the two parsers differ on a sentence exactly when its best parse is tied.
    With a `rule_order`, the earliest of the tied rules in it wins instead.
    """

    def __init__(
        self, grammar: Grammar, reverse_ties: bool = False, rule_order: Sequence[Rule] = ()
    ) -> None:
        self.grammar = grammar
        self._reverse_ties = reverse_ties
        rules = rule_order or (grammar.rules if reverse_ties else grammar.rules[::-1])
        self._numbers = number_symbols(grammar)
        self._tables = pack(grammar, rules, self._numbers)
        self._builder = Builder(grammar, rules)
        self.max_length = min(MAX_LENGTH, longest_sentence(self._tables))

    @property
    def rule_count(self) -> int:
        return len(self.grammar)

    def compile(self) -> None:
        """Compile the kernel, or load it from the cache, rather than on the first parse."""
        self._parse_batch([])

    def parse(self, sentence: Sentence) -> Parse | None:
        return self.parse_all([sentence], threads=1)[0]

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None = None, progress: Progress = quiet
    ) -> list[Parse | None]:
        """Each sentence's best parse, or None. By default every core is used."""
        for number, sentence in enumerate(sentences, start=1):
            if not 1 <= len(sentence) <= self.max_length:
                raise ExplorerError(
                    f"Sentence {number} has {len(sentence)} tokens; "
                    f"the parser takes 1 to {self.max_length}."
                )
        batches = _batches(sentences)
        if len(batches) <= 1:
            return self._parse_batch(sentences)
        parses: list[Parse | None] = []
        pool = ThreadPoolExecutor(threads or available_cores())
        try:
            for batch in pool.map(self._parse_batch, batches):
                parses += batch
                progress("Parsing", len(parses) / len(sentences))
        finally:
            pool.shutdown(cancel_futures=True)
        return parses

    def _parse_batch(self, sentences: Sequence[Sentence]) -> list[Parse | None]:
        terminals = (terminal_of(token) for sentence in sentences for token in sentence)
        tags = np.fromiter((self._numbers.get(tag, _UNKNOWN_TAG) for tag in terminals), np.int64)
        bounds = np.fromiter(accumulate(map(len, sentences), initial=0), np.int64)
        rules, rule_bounds = best_derivations(self._tables, tags, bounds, self._reverse_ties)
        return [
            self._builder.parse(rules[first:last].tolist(), sentence) if first < last else None
            for sentence, (first, last) in zip(sentences, pairwise(rule_bounds), strict=True)
        ]


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _batches(sentences: Sequence[Sentence]) -> list[list[Sentence]]:
    batches: list[list[Sentence]] = []
    work = _BATCH_WORK
    for sentence in sentences:
        if work >= _BATCH_WORK:
            batches.append([])
            work = 0
        batches[-1].append(sentence)
        work += len(sentence) ** 3
    return batches
