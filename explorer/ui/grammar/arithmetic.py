"""A derivation's probability, opened into its rules."""

from collections import Counter
from collections.abc import Sequence

from explorer.pcfg.grammar import Grammar, Rule
from explorer.ui.components.table import Cell, show_table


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
