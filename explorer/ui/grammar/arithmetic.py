"""A derivation's probability, opened into its rules."""

import math
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from explorer.pcfg.grammar import Grammar, Rule
from explorer.ui.components.table import Cell, show_table


def probability_text(log_probability: float) -> str:
    """
    >>> probability_text(math.log(0.25)), probability_text(-1000)
    ('0.25', '5.08 × 10⁻⁴³⁵')
    """
    if log_probability > math.log(1e-4):
        return f"{math.exp(log_probability):.3g}"
    digits, exponent = f"{Decimal(log_probability).exp():.2e}".split("e")  # a float may underflow
    return f"{digits} × 10{exponent.translate(str.maketrans('-0123456789', '⁻⁰¹²³⁴⁵⁶⁷⁸⁹'))}"


def show_factors(grammar: Grammar, rules: Sequence[Rule], key: str) -> None:
    rows = [
        [
            Cell(str(rule), hint=str(rule), style="words"),
            Cell(f"{grammar.counts[rule]:,} ÷ {grammar.totals[rule.lhs]:,}"),
            Cell(f"{grammar.probability(rule):.3g}"),
            Cell(str(uses)),
        ]
        for rule, uses in Counter(rules).items()
    ]
    header = [Cell("Rule", style="words"), *map(Cell, ("Counts", "Probability", "Uses"))]
    show_table(header, rows, key=key, style="list")
