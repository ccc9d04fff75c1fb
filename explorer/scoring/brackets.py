"""Labelled precision and recall (Johnson 1998, section 5.2)."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from explorer.trees.tree import ROOT_LABELS, Span, Tree


@dataclass(frozen=True, slots=True)
class Score:
    """Counts of brackets, which add up over sentences, and the percentages that they give."""

    matched: int = 0
    gold: int = 0
    test: int = 0

    def __add__(self, other: Self) -> "Score":
        return Score(self.matched + other.matched, self.gold + other.gold, self.test + other.test)

    @property
    def precision(self) -> float:
        return self._percent(self.matched, self.test)

    @property
    def recall(self) -> float:
        return self._percent(self.matched, self.gold)

    @property
    def f1(self) -> float:
        return self._percent(2 * self.matched, self.gold + self.test)

    @property
    def errors(self) -> int:
        """Count the brackets that are missed and those that are extra."""
        return self.gold + self.test - 2 * self.matched

    def _percent(self, part: int, whole: int) -> float:
        return percent(part, whole) if self.gold or self.test else 100.0


def percent(part: int, whole: int) -> float:
    """Return a percentage, which is 0 if the whole is 0."""
    return 100 * part / whole if whole else 0.0


def counted_spans(tree: Tree) -> list[Span]:
    """Return each (label, start, end), from the top down. Tags do not count, nor does the root."""
    spans = tree.spans()
    return spans[1:] if tree.label in ROOT_LABELS else spans


def brackets(tree: Tree) -> Counter[Span]:
    """Return the multiset of the spans that count."""
    return Counter(counted_spans(tree))


def score(gold: Tree, test: Tree | None) -> Score:
    """Compare a parse with the gold tree. With no parse, every gold bracket is missed.

    >>> from explorer import parse_tree
    >>> gold = parse_tree("(ROOT (S (NP (D the) (N owl)) (VP (V slept))))")
    >>> score(gold, parse_tree("(ROOT (S (NP (D the) (N owl)) (V slept)))"))
    Score(matched=2, gold=3, test=2)
    """
    wanted, found = brackets(gold), brackets(test) if test else Counter()
    return Score((wanted & found).total(), wanted.total(), found.total())


def count_crossing(gold: Sequence[Span], test: Iterable[Span], length: int) -> int:
    """Count test brackets that overlap a gold one without nesting. `gold` runs from the top down.

    If any gold bracket is crossed, so is the smallest one around an edge of the test bracket.

    >>> count_crossing([("S", 0, 3), ("NP", 0, 2)], [("S", 0, 3), ("VP", 1, 3)], length=3)
    1
    """
    around = [(0, length)] * (length + 1)
    for _, start, end in gold:
        if end - start > 1:
            around[start + 1 : end] = [(start, end)] * (end - start - 1)
    return sum(around[start][1] < end or around[end][0] > start for _, start, end in test)
