"""The probability of one derivation, or of two, opened into their rules."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

from explorer.app.components.table import Cell, show_table
from explorer.app.numbers import probability
from explorer.parsing.pcfg.grammar import Grammar, Rule


def show_factors(grammar: Grammar, derivations: Mapping[str, Sequence[Rule]], key: str) -> None:
    """A column for each derivation. The rules that set them apart come first, and are lit."""
    uses = [Counter(rules) for rules in derivations.values()]
    logs = {rule: math.log(grammar.probability(rule)) for rule in uses[0] | uses[-1]}

    def differs(rule: Rule) -> bool:
        return uses[0][rule] != uses[-1][rule]

    rows = [
        [
            Cell(str(rule), hint=str(rule), style="words current" if differs(rule) else "words"),
            Cell(f"{grammar.counts[rule]:,} / {grammar.totals[rule.lhs]:,}"),
            *(Cell(_repeated(probability(logs[rule]), used[rule])) for used in uses),
        ]
        for rule in sorted(logs, key=differs, reverse=True)
    ]
    products = [probability(math.fsum(map(logs.__getitem__, used.elements()))) for used in uses]
    rows.append([Cell("Product", style="words best"), Cell("")])
    rows[-1] += [Cell(product, style="best") for product in products]
    header = [Cell("Rule", style="words"), Cell("As a fraction"), *map(Cell, derivations)]
    show_table(header, rows, key=key, style="list")


def _repeated(factor: str, times: int) -> str:
    return " × ".join([factor] * times) if times < 3 else f"{factor}, {times} times"
