"""Parsing with unlexicalised Markov rules, as the PCFG whose symbols are the chains' states.

A *stage* is a head child with the modifiers attached so far: the left ones, then the right ones.
Every stage holds its head, so the chart has none where no head could be.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TypeAlias

from explorer.papers.collins.model.chains import STOP, MarkovChains, State
from explorer.papers.collins.model.rules import LEFT, RIGHT
from explorer.parsing.forest.forest import ForestParser
from explorer.parsing.parser import Attempt, Parse, only_parse
from explorer.parsing.pcfg.grammar import ANY_ROOT, Grammar, Rule, Symbol, Terminal
from explorer.parsing.pcfg.viterbi import ViterbiParser
from explorer.runtime.progress import Progress, quiet
from explorer.transforms.editing import splice
from explorer.trees.labels import inserted, mark_outside
from explorer.trees.tree import Sentence, Tree

_Sources: TypeAlias = list[tuple[Symbol, float]]
"""The symbols that stand for a state, each with the probability that it has not yet paid."""

_DIGITS, _TOTAL_BITS = 16, 128
"""A `Grammar` takes counts and factorises them, so weights keep 16 binary digits, of 2¹²⁸."""
_DERIVATIONS_FOR_EACH_TREE = 20
_MAX_TOKENS = 120
"""Every cell has room for thousands of stages, so a chart of this length takes some 700 MB."""


class ChainParser:
    """Finds the most probable derivation, and gives its tree's probability over all of them."""

    def __init__(self, model: MarkovChains) -> None:
        self.model = model
        self._mark = mark_outside("§¶", model.heads)
        self._stages: dict[State, str] = {}
        counts = {rule: _as_count(weight) for rule, weight in self._weighted_rules()}
        totals = {rule.lhs: 2**_TOTAL_BITS for rule in counts}
        grammar = Grammar(counts, model.start, totals)
        # Ties go to the likeliest step. On dev that gains 3.8 F1 over the PCFG's tie-break.
        self._viterbi = ViterbiParser(grammar, rule_order=grammar.rules)
        self._viterbi.max_length = min(self._viterbi.max_length, _MAX_TOKENS)

    @property
    def rule_count(self) -> int:
        return self.model.parameter_count

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None = None, progress: Progress = quiet
    ) -> list[Attempt]:
        parses = self._viterbi.parse_all(sentences, threads, progress)
        return [self._visible(parse.tree) if parse else parse for parse in parses]

    def k_best(self, sentence: Sentence, k: int) -> list[Parse]:
        """Return up to k different trees, in the order of their best derivations."""
        best = only_parse(self.parse_all([sentence], 1))
        found = {str(best.tree): best} if best else {}
        derivations = self._forests.parse(sentence).derivations()
        for derivation in islice(derivations, _DERIVATIONS_FOR_EACH_TREE * k):
            if len(found) >= k:
                break
            parse = self._visible(derivation.tree)
            found.setdefault(str(parse.tree), parse)
        return list(found.values())[:k]

    def log_probabilities(self, trees: Sequence[Tree]) -> list[float]:
        return list(map(self.model.log_probability, trees))

    @cached_property
    def _forests(self) -> ForestParser:
        return ForestParser(self._viterbi.grammar)

    def _visible(self, derivation: Tree) -> Parse:
        tree = splice(derivation, lambda label: label.endswith(self._mark))
        return Parse(tree, self.model.log_probability(tree))

    def _weighted_rules(self) -> Iterator[tuple[Rule, float]]:
        for parent, heads in self.model.heads.items():
            for head in heads:
                ends: _Sources = [(head, self.model.head_probability(parent, head))]
                for side in LEFT, RIGHT:
                    sources, ends = ends, []
                    yield from self._side(State(parent, head, side), sources, ends)
                for symbol, weight in ends:
                    # A node over one bare word would be a tag.
                    if parent == ANY_ROOT or not (isinstance(symbol, Terminal) and symbol.is_word):
                        yield Rule(parent, (symbol,)), weight

    def _side(
        self, first: State, sources: _Sources, ends: _Sources
    ) -> Iterator[tuple[Rule, float]]:
        """Yield the rules that attach one side's modifiers, and add to `ends` where it may stop."""
        waiting = [(first, sources)]
        for state, sources in waiting:  # The list grows as it is read.
            counts = self.model.chains[state]
            total = counts.total()
            for modifier, count in counts.items():
                paid = [(source, weight * count / total) for source, weight in sources]
                if modifier is STOP:
                    ends += paid
                    continue
                following = self.model.after(state, modifier)
                if following not in self._stages:
                    self._stages[following] = inserted(str(len(self._stages)), self._mark)
                    waiting.append((following, [(self._stages[following], 1.0)]))
                for source, weight in paid:
                    body = (modifier, source) if state.side == LEFT else (source, modifier)
                    yield Rule(self._stages[following], body), weight


def _as_count(weight: float) -> int:
    fraction, exponent = math.frexp(weight)
    return round(math.ldexp(fraction, _DIGITS)) << (_TOTAL_BITS - _DIGITS + exponent)
