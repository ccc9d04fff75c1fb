"""Sums over derivations that use no word: those of the empty string, and chains of unary rules.

A cycle makes such derivations endless, so their probabilities come from equations, not from lists.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from math import prod
from typing import TypeVar

from explorer.errors import ExplorerError
from explorer.parsing.pcfg.grammar import Grammar, Rule, Symbol, Terminal

_Unknown = TypeVar("_Unknown", bound=Hashable)
_Number = TypeVar("_Number", Fraction, Decimal)

_NEWTON_STEPS = 200
"""Even in the worst case a step gains one bit, and the 28 digits of a Decimal need half of 94."""
_CLOSE = Decimal("1e-26")
_LEAST = Decimal("1e-300")
_SIMPLE_DENOMINATOR = 10**6


def solve(
    equations: Mapping[_Unknown, Mapping[_Unknown | None, _Number]],
) -> dict[_Unknown, dict[_Unknown | None, _Number]]:
    """Solve x = Σ coefficient × term for each x, by Gaussian elimination.

    A term with no equation stays in the answers, and None is the constant term. It is quickest if
    each equation comes after those that it uses.

    >>> solve({"x": {"x": Fraction(1, 2), None: Fraction(1)}})
    {'x': {None: Fraction(2, 1)}}
    """
    places = {unknown: place for place, unknown in enumerate(equations)}
    solved: dict[_Unknown, dict[_Unknown | None, _Number]] = {}

    def substituted(terms: Mapping[_Unknown | None, _Number]) -> dict[_Unknown | None, _Number]:
        terms = dict(terms)
        # An answer so far mentions only later unknowns, so the earliest goes first.
        while known := [term for term in terms if term is not None and term in solved]:
            first = min(known, key=places.__getitem__)
            factor = terms.pop(first)
            for term, coefficient in solved[first].items():
                terms[term] = terms.get(term, 0) + factor * coefficient
        return terms

    for unknown, given in equations.items():
        terms = substituted(given)
        if (loop := terms.pop(unknown, 0)) >= 1:
            raise ExplorerError(
                "Some rules that use no word form a cycle whose probability is 1 or more, so "
                "their sum is infinite. Make each label's probabilities sum to at most 1."
            )
        solved[unknown] = {term: value / (1 - loop) for term, value in terms.items()}
    for unknown in reversed(places):
        solved[unknown] = substituted(solved[unknown])
    return solved


def deriving(rules: Iterable[Rule], *, words: bool) -> dict[Symbol, None]:
    """Return the labels that derive the empty string or, with `words`, any string at all.

    Each comes after the labels that its shortest derivation uses.
    """
    missing: dict[Rule, set[Symbol]] = {}
    users: defaultdict[Symbol, list[Rule]] = defaultdict(list)
    for rule in rules:
        missing[rule] = {one for one in rule.rhs if not (words and isinstance(one, Terminal))}
        for symbol in missing[rule]:
            users[symbol].append(rule)
    found: dict[Symbol, None] = {}
    ready = [rule for rule, symbols in missing.items() if not symbols]
    for rule in ready:  # the list grows as it is read
        found[rule.lhs] = None
        for user in users.pop(rule.lhs, ()):
            missing[user].remove(rule.lhs)
            if not missing[user]:
                ready.append(user)
    return found


def empty_probabilities(grammar: Grammar) -> dict[Symbol, Fraction]:
    """Return the probability that each nullable label derives the empty string.

    S → S S | ε makes the equations quadratic, so Newton's method solves them, from 0 upwards.
    A simple fraction is exact; any other value has about 25 correct digits.
    """
    nullable = deriving(grammar.counts, words=False)
    rules = [rule for rule in grammar.counts if all(one in nullable for one in rule.rhs)]
    values = dict.fromkeys(nullable, Decimal(0))
    for _ in range(_NEWTON_STEPS):
        slopes: dict[Symbol, dict[Symbol | None, Decimal]] = {
            label: defaultdict(Decimal, {None: -value}) for label, value in values.items()
        }
        for rule in rules:
            parts, weight = [values[one] for one in rule.rhs], grammar.decimal(rule)
            slopes[rule.lhs][None] += prod(parts, start=weight)
            for at, symbol in enumerate(rule.rhs):
                slopes[rule.lhs][symbol] += prod([*parts[:at], *parts[at + 1 :]], start=weight)
        if all(abs(slopes[label][None]) <= _CLOSE * value for label, value in values.items()):
            break
        values = {label: values[label] + step[None] for label, step in solve(slopes).items()}

    if tiny := [label for label, value in values.items() if value < _LEAST]:
        raise ExplorerError(f"The probability that {tiny[0]} is empty is below {_LEAST:e}.")
    near = {label: Fraction(value) for label, value in values.items()}
    simple = {label: value.limit_denominator(_SIMPLE_DENOMINATOR) for label, value in near.items()}
    sums = dict.fromkeys(nullable, Fraction(0))
    for rule in rules:
        sums[rule.lhs] += prod((simple[one] for one in rule.rhs), start=grammar.fraction(rule))
    return simple if sums == simple else near
