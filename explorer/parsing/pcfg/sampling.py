"""Random trees from a grammar."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from random import Random
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.parsing.pcfg.grammar import Grammar, Rule, Symbol, Terminal, TreeBuilder
from explorer.trees.tree import Token, Tree
from explorer.wording import count

MAX_PHRASES = 1000
"""A limit on words alone would not stop a long run of unary rules."""
MAX_TRIES = 1000


class Sample(NamedTuple):
    tree: Tree
    log_probability: float
    """Only its rules count towards this, and not the choice of words."""
    discarded: int
    """How many trees before it grew past the limit."""
    rules: list[Rule]
    """They cannot always be read off the tree, where a rule such as N → “owl” looks like a tag."""


class Sampler:
    """Draws trees by their probability, and a token for each terminal from its `tokens`."""

    def __init__(self, grammar: Grammar, tokens: Mapping[Terminal, Sequence[Token]]) -> None:
        self._start, self._tokens = grammar.start, tokens
        self._rules = [rule for rules in grammar.expansions.values() for rule in rules]
        self._builder = TreeBuilder(grammar, self._rules)
        self._has_empty_rules = not all(rule.rhs for rule in self._rules)
        self._choices: dict[str, tuple[range, list[int]]] = {}
        first = 0
        for label, rules in grammar.expansions.items():
            running_counts = list(accumulate(grammar.counts[rule] for rule in rules))
            self._choices[label] = range(first, first := first + len(rules)), running_counts

    def sample(self, random: Random, max_words: int) -> Sample:
        """Start afresh whenever a tree grows too large, which keeps the odds among the others."""
        for discarded in range(MAX_TRIES):
            if found := self._derive(random, max_words):
                derivation, terminals = found
                sentence = [random.choice(self._tokens[terminal]) for terminal in terminals]
                tree, log_probability = self._builder.parse(derivation, sentence)
                rules = [self._rules[number] for number in derivation]
                return Sample(tree, log_probability or 0.0, discarded, rules)
        raise ExplorerError(
            f"{MAX_TRIES:,} random trees in a row grew past {count(max_words, 'word')} or "
            f"{MAX_PHRASES:,} phrases. Allow more words."
        )

    def _derive(self, random: Random, max_words: int) -> tuple[list[int], list[Terminal]] | None:
        derivation: list[int] = []
        terminals: list[Terminal] = []
        waiting: list[Symbol] = [self._start]
        while waiting:
            symbol = waiting.pop()
            if isinstance(symbol, Terminal):
                terminals.append(symbol)
                continue
            numbers, running_counts = self._choices[symbol]
            derivation += random.choices(numbers, cum_weights=running_counts)
            waiting += self._rules[derivation[-1]].rhs[::-1]
            # With no empty rules, each symbol that waits will need a word at least.
            least = len(terminals) + (0 if self._has_empty_rules else len(waiting))
            if least > max_words or len(derivation) > MAX_PHRASES:
                return None
        return (derivation, terminals) if len(terminals) <= max_words else None
