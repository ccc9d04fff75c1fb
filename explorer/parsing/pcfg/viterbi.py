"""The most probable parse of each sentence: Python's side of the chart kernel."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from explorer.parsing.parser import Attempt, Parse, TooLong, check_length, only_parse
from explorer.parsing.pcfg.chart import best_derivations
from explorer.parsing.pcfg.grammar import Grammar, Rule, TreeBuilder, terminal_of
from explorer.parsing.pcfg.tables import longest_sentence, number_symbols, pack, threads_for
from explorer.parsing.threads import parse_each
from explorer.runtime.progress import Progress, quiet
from explorer.trees.tree import Sentence

_UNKNOWN_TAG = -1
_BATCH_WORK = 400_000
"""The sum of the cubed lengths in one call of the kernel, which takes hundredths of a second."""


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
        self._builder = TreeBuilder(grammar, rules)
        self.max_length = longest_sentence(self._tables)

    @property
    def rule_count(self) -> int:
        return len(self.grammar)

    def compile(self) -> None:
        """Compile the kernel, or load it from the cache, rather than on the first parse."""
        self._parse_batch([])

    def parse(self, sentence: Sentence) -> Parse | None:
        return only_parse(self.parse_all([sentence], threads=1))

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None = None, progress: Progress = quiet
    ) -> list[Attempt]:
        """Return each sentence's best parse, if it has one. By default every core is used."""
        batches = _batches(sentences, self.max_length)
        threads = threads_for(self._tables, sentences, self.max_length, threads)
        parses: list[Attempt] = []
        for batch in parse_each(self._parse_batch, batches, threads, progress):
            parses += [batch] if isinstance(batch, TooLong) else batch
        return parses

    def _parse_batch(self, sentences: Sequence[Sentence]) -> list[Parse | None]:
        for sentence in sentences:
            check_length(sentence, self.max_length)
        terminals = (terminal_of(token) for sentence in sentences for token in sentence)
        tags = np.fromiter((self._numbers.get(tag, _UNKNOWN_TAG) for tag in terminals), np.int64)
        bounds = np.fromiter(accumulate(map(len, sentences), initial=0), np.int64)
        rules, rule_bounds = best_derivations(self._tables, tags, bounds, self._reverse_ties)
        return [
            self._builder.parse(rules[first:last].tolist(), sentence) if first < last else None
            for sentence, (first, last) in zip(sentences, pairwise(rule_bounds), strict=True)
        ]


def _batches(sentences: Sequence[Sentence], longest: int) -> list[list[Sentence]]:
    """Group the sentences into batches of like work. One that is too long is left to fail alone."""
    batches: list[list[Sentence]] = []
    work = _BATCH_WORK
    for sentence in sentences:
        is_too_long = len(sentence) > longest
        if work >= _BATCH_WORK or is_too_long:
            batches.append([])
            work = 0
        batches[-1].append(sentence)
        work += _BATCH_WORK if is_too_long else len(sentence) ** 3
    return batches
