"""Consistency: how much probability the finite trees have between them."""

import math
from collections.abc import Iterator, Sequence

from explorer.papers.wgrammars.model.equations import least_solution
from explorer.papers.wgrammars.model.grammar import Rule, Symbol, Terminal, WGrammar


def total_mass(grammar: WGrammar) -> float:
    """Return the sum of the finite trees' probabilities: exactly 1 if the grammar is consistent.

    The rest goes to derivations that never end.
    """
    rules = grammar.rules
    if not grammar.is_excerpt:  # 0.3333333333 is meant as a third, and loses nothing
        sums = {
            lhs: math.fsum(r.probability for r in own) for lhs, own in grammar.expansions.items()
        }
        rules = tuple(r._replace(probability=r.probability / sums[r.lhs]) for r in rules)
    return masses(rules).get(grammar.start, 0.0)


def describe_mass(grammar: WGrammar, mass: float) -> str:
    """Say in a sentence what the grammar's total mass means."""
    if grammar.is_excerpt:
        return f"Its rules give finite trees a mass of {mass:.6g}."
    if mass == 1:
        return "Consistent: the finite trees have mass 1."
    written = f"{mass:.6g}" if mass < 0.999999 else f"1 − {1 - mass:.1g}"
    return f"Inconsistent: the finite trees have mass {written}."


def masses(rules: Sequence[Rule]) -> dict[Symbol, float]:
    """Return the sum over each symbol's finite derivations by these rules, if it has any."""
    rules = [rule for rule in rules if rule.probability]
    numbers = {symbol: number for number, symbol in enumerate(_productive(rules))}
    system: list[list[tuple[float, list[int]]]] = [[] for _ in numbers]
    for rule in rules:
        if all(symbol in numbers for symbol in _rewritten(rule)):
            factors = [numbers[symbol] for symbol in _rewritten(rule)]
            system[numbers[rule.lhs]].append((math.log(rule.probability), factors))
    logs = least_solution(system) if system else []
    return {symbol: math.exp(min(log, 0)) for symbol, log in zip(numbers, logs, strict=True)}


def mass_by_depth(grammar: WGrammar) -> Iterator[float]:
    """Yield the mass of the derivations at most 1, 2, 3… rules deep, by plain iteration."""
    mass: dict[Symbol, float] = dict.fromkeys(grammar.expansions, 0.0)
    while True:
        mass = {
            lhs: math.fsum(
                rule.probability * math.prod(mass.get(symbol, 0) for symbol in _rewritten(rule))
                for rule in rules
            )
            for lhs, rules in grammar.expansions.items()
        }
        yield mass.get(grammar.start, 0)


def _rewritten(rule: Rule) -> list[Symbol]:
    return [symbol for symbol in rule.body if not isinstance(symbol, Terminal)]


def _productive(rules: Sequence[Rule]) -> list[Symbol]:
    """Return the symbols that have a finite derivation. Newton's method needs the others gone."""
    missing = [set(_rewritten(rule)) for rule in rules]
    users: dict[Symbol, list[int]] = {}
    for index, symbols in enumerate(missing):
        for symbol in symbols:
            users.setdefault(symbol, []).append(index)
    found: dict[Symbol, None] = {}
    ready = [index for index, symbols in enumerate(missing) if not symbols]
    for index in ready:  # the list grows as it is read
        if (lhs := rules[index].lhs) not in found:
            found[lhs] = None
            for user in users.get(lhs, ()):
                missing[user].remove(lhs)
                if not missing[user]:
                    ready.append(user)
    return list(found)
