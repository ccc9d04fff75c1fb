"""Random derivations from a W-grammar, whether it is consistent or not."""

from collections.abc import Iterator
from itertools import accumulate
from random import Random

from explorer.errors import ExplorerError
from explorer.papers.wgrammars.model.derivation import Derivation
from explorer.papers.wgrammars.model.grammar import Rule, Symbol, Terminal, WGrammar

MAX_RULES = 1000
"""A limit on words would not stop a derivation that grows without writing any."""


def samples(grammar: WGrammar, seed: int = 0) -> Iterator[Derivation | None]:
    """Endless draws. One that is unfinished after `MAX_RULES` rules is stopped, and is None."""
    if grammar.is_excerpt:
        raise ExplorerError("This grammar is an excerpt, with rules missing, so it cannot sample.")
    random = Random(seed)
    running_sums = {
        lhs: list(accumulate(rule.probability for rule in rules))
        for lhs, rules in grammar.expansions.items()
    }
    while True:
        rules: list[Rule] = []
        waiting: list[Symbol] = [grammar.start]
        # Each symbol that waits will need a rule at least.
        while waiting and len(rules) + len(waiting) <= MAX_RULES:
            symbol = waiting.pop()
            rules += random.choices(grammar.expansions[symbol], cum_weights=running_sums[symbol])
            waiting += [s for s in reversed(rules[-1].body) if not isinstance(s, Terminal)]
        yield None if waiting else Derivation(tuple(rules))
