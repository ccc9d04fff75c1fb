"""The PCFG that underlies a W-grammar, in the form that the compiled charts take."""

import math
from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from itertools import product

from explorer.errors import ExplorerError
from explorer.papers.wgrammars.model.grammar import Rule, Symbol, Terminal, WGrammar
from explorer.papers.wgrammars.model.mass import masses
from explorer.parsing.pcfg import grammar as pcfg

_DIGITS = 6
"""A PCFG holds counts, which its parser factorises: a float's 17 digits would be slow."""
_MAX_OPTIONAL = 12
"""A rule may have so many symbols that can be empty, since each doubles its copies."""


def underlying_pcfg(grammar: WGrammar) -> pcfg.Grammar:
    """Return both kinds of rule as ordinary ones, to six digits. A label is a symbol as written.

    A chart needs every symbol to cover a word. So a symbol that may be empty is left out of a copy
    of each rule that has it, and otherwise stands for its other derivations. A sentence keeps its
    probability, given that it is not empty.
    """
    empty = masses([r for r in grammar.rules if not any(isinstance(s, Terminal) for s in r.body)])
    if empty.get(grammar.start) == 1:
        raise ExplorerError("The grammar derives no words, so it has no PCFG without empty rules.")
    found: defaultdict[pcfg.Rule, float] = defaultdict(float)
    for rule in grammar.rules:
        for body, probability in _versions(rule, empty):
            if body and probability and (covers := 1 - empty.get(rule.lhs, 0)):
                found[pcfg.Rule(str(rule.lhs), body)] += probability / covers
    rounded = {rule: Decimal(f"{min(p, 1):.{_DIGITS}g}") for rule, p in found.items()}
    totals: dict[str, int] = {}
    for (lhs, _), digits in rounded.items():
        totals[lhs] = max(totals.get(lhs, 1), 10 ** -int(digits.as_tuple().exponent))
    counts = {rule: int(digits * totals[rule.lhs]) for rule, digits in rounded.items()}
    return pcfg.Grammar(counts, str(grammar.start), totals)


def _versions(
    rule: Rule, empty: Mapping[Symbol, float]
) -> list[tuple[tuple[pcfg.Symbol, ...], float]]:
    """Return a rule's body with each choice of symbols left out, and each one's probability."""
    choices: list[list[tuple[pcfg.Symbol | None, float]]] = []
    for symbol in rule.body:
        kept = pcfg.Terminal(symbol.name, True) if isinstance(symbol, Terminal) else str(symbol)
        absence = empty.get(symbol, 0)
        choices.append([choice for choice in [(kept, 1 - absence), (None, absence)] if choice[1]])
    if sum(len(choice) > 1 for choice in choices) > _MAX_OPTIONAL:
        raise ExplorerError(
            f"A rule of {rule.lhs} has over {_MAX_OPTIONAL} symbols that may be empty, "
            "which is too many to spell out as a PCFG."
        )
    return [
        (
            tuple(symbol for symbol, _ in chosen if symbol is not None),
            rule.probability * math.prod(share for _, share in chosen),
        )
        for chosen in product(*choices)
    ]
