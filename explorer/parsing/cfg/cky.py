"""CKY as textbooks give it, for a grammar in Chomsky normal form. The kernels are tested on it.

The cell [i, j] holds the labels that derive the words between positions i and j. Recognising,
counting, the best parse and the inside probability are one algorithm: they differ only in how they
"add" alternatives and "multiply" parts. Such a pair of operations is a *semiring*.
"""

import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from explorer.parsing.pcfg.grammar import Grammar, Rule, Symbol, Terminal

Chart: TypeAlias = defaultdict[tuple[int, int], dict[Symbol, Any]]


class BackPointer(NamedTuple):
    """A rule that builds its label in [i, j], from [i, k] and [k, j]. A word's rule has no k."""

    rule: Rule
    i: int
    k: int | None
    j: int


class Semiring(NamedTuple):
    add: Callable[[Any, Any], Any]
    multiply: Callable[[Any, Any], Any]
    weigh: Callable[[Fraction], Any]
    """This turns a rule's probability into the rule's value."""


SEMIRINGS = {
    "recognise": Semiring(operator.or_, operator.and_, lambda _: True),
    "count": Semiring(operator.add, operator.mul, lambda _: 1),
    "best": Semiring(max, operator.mul, lambda probability: probability),
    "inside": Semiring(operator.add, operator.mul, lambda probability: probability),
}


def cky(grammar: Grammar, words: Sequence[Terminal]) -> Iterator[BackPointer]:
    """Yield every way to build a label, the shortest spans first. It takes O(n³ |G|) time."""
    binary = [rule for rule in grammar.counts if len(rule.rhs) == 2]
    labels: defaultdict[tuple[int, int], set[Symbol]] = defaultdict(set)
    for i, word in enumerate(words):
        for rule in grammar.counts:
            if rule.rhs == (word,):
                labels[i, i + 1].add(rule.lhs)
                yield BackPointer(rule, i, None, i + 1)
    for width in range(2, len(words) + 1):
        for i in range(len(words) - width + 1):
            j = i + width
            for k in range(i + 1, j):
                for rule in binary:
                    if rule.rhs[0] in labels[i, k] and rule.rhs[1] in labels[k, j]:
                        labels[i, j].add(rule.lhs)
                        yield BackPointer(rule, i, k, j)


def fill(grammar: Grammar, pointers: Iterable[BackPointer], semiring: Semiring) -> Chart:
    """Give each label in each cell its value: the sum of the products of its back-pointers."""
    chart: Chart = defaultdict(dict)
    for pointer in pointers:
        cell, label = chart[pointer.i, pointer.j], pointer.rule.lhs
        value = product(grammar, chart, pointer, semiring)
        cell[label] = semiring.add(cell[label], value) if label in cell else value
    return chart


def product(grammar: Grammar, chart: Chart, pointer: BackPointer, semiring: Semiring) -> Any:
    """Multiply a rule's own value by those of its two parts."""
    rule, i, k, j = pointer
    value = semiring.weigh(grammar.fraction(rule))
    if k is None:
        return value
    left, right = chart[i, k][rule.rhs[0]], chart[k, j][rule.rhs[1]]
    return semiring.multiply(value, semiring.multiply(left, right))
