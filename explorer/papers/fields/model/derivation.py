"""Build a dag by expanding one node at a time, with unification (the paper's section 3).

The leftmost node that waits is expanded first. A node that several paths lead to is one node, so
it is expanded once.
"""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from typing import NamedTuple, TypeAlias

from explorer.papers.fields.model.dag import UNLABELLED, Dag, canonical, has_cycle, spell
from explorer.papers.fields.model.grammar import Grammar, Path
from explorer.wording import count

Rules: TypeAlias = tuple[int, ...]
"""A derivation is stored as the indices of its rules, in the order of their use."""
MAX_WORDS = 500
"""Shared nodes can double a yield at each step, so it is cut off here."""


class Failure(NamedTuple):
    rule: int | None
    """The rule that could not be unified, or None if the derivation ran out of steps."""
    cause: str

    def explained(self, grammar: Grammar) -> str:
        return self.cause if self.rule is None else f"{grammar.named(self.rule)} {self.cause}"


class _ClashError(Exception):
    """Its arguments are the node and the cause."""


class Derivation:
    """A dag under construction. When `waiting` is None, it is finished or has a `failure`."""

    def __init__(self, grammar: Grammar, start: str | None = None) -> None:
        self.grammar = grammar
        self.labels = [start or grammar.start]
        self.children: list[dict[str, int]] = [{}]
        self.used: Rules = ()
        self.waiting: int | None = 0
        """The node to expand next."""
        self.failure: Failure | None = None
        self.at_fault = 0
        """The node where unification failed."""
        self._merged_into: dict[int, int] = {}
        self._expanded_by: dict[int, int] = {}
        self._agenda: list[int] = []

    @classmethod
    def replay(cls, grammar: Grammar, rules: Iterable[int]) -> Derivation:
        derivation = cls(grammar)
        for rule in rules:
            derivation.expand(rule)
        return derivation

    def after(self, rule: int) -> Derivation:
        """Return a copy that has taken one more step."""
        twin = copy(self)
        twin.labels, twin._agenda = self.labels.copy(), self._agenda.copy()
        twin.children = [below.copy() for below in self.children]
        twin._merged_into, twin._expanded_by = self._merged_into.copy(), self._expanded_by.copy()
        twin.expand(rule)
        return twin

    def expand(self, index: int) -> None:
        """Apply a rule for the waiting node's label."""
        node, rule = self.waiting, self.grammar.rules[index]
        if node is None or rule.lhs != self.labels[node]:
            raise ValueError(f"No node waits for {rule}.")
        self.used += (index,)
        self._expanded_by[node] = index
        self.waiting = None
        try:
            named = [self._label(self._child(node, name), label) for name, label in rule.children]
            for path, label in rule.values:
                named.append(self._label(self._follow(node, path), label))
            for one, other in rule.equations:
                self._unify(self._follow(node, one), self._follow(node, other))
        except _ClashError as clash:
            self.at_fault, self.failure = clash.args[0], Failure(index, clash.args[1])
            return
        self._agenda += named[::-1]
        self._find_the_next()

    def _find_the_next(self) -> None:
        while self._agenda:
            node = self.find(self._agenda.pop())
            if self.labels[node] in self.grammar.expansions and node not in self._expanded_by:
                if len(self.used) < self.grammar.steps:
                    self.waiting = node
                else:
                    steps = count(len(self.used), "step")
                    self.failure = Failure(None, f"it has not ended after {steps}")
                return

    def find(self, node: int) -> int:
        """Return the node that this one has been merged into, as in union-find."""
        while node in self._merged_into:
            node = self._merged_into[node]
        return node

    def _child(self, node: int, attribute: str) -> int:
        """Return an attribute's value, making an unlabelled node if it has none."""
        below = self.children[node]
        if attribute in below:
            return self.find(below[attribute])
        below[attribute] = child = len(self.labels)
        self.labels.append(UNLABELLED)
        self.children.append({})
        return child

    def _follow(self, node: int, path: Path) -> int:
        node = self.find(node)
        for attribute in path:
            node = self._child(node, attribute)
        return node

    def _label(self, node: int, label: str) -> int:
        old = self.labels[node]
        if old and old != label:
            raise _ClashError(node, f"would label one node both {spell(old)} and {spell(label)}")
        self.labels[node] = label
        return node

    def _unify(self, one: int, other: int) -> None:
        """Make two nodes one, and likewise the values of the attributes that both have."""
        pairs = [(one, other)]
        for first, second in pairs:  # the list grows as it is read
            kept, gone = self.find(first), self.find(second)
            if kept == gone:
                continue
            if gone < kept:
                kept, gone = gone, kept
            if self.labels[gone]:
                self._label(kept, self.labels[gone])
            rule = self._expanded_by.get(gone)
            if rule is not None and self._expanded_by.setdefault(kept, rule) != rule:
                raise _ClashError(kept, "would merge two nodes that different rules expanded")
            self._merged_into[gone] = kept
            for attribute, child in self.children[gone].items():
                pairs.append((self.children[kept].setdefault(attribute, child), child))
        top = self.find(one)
        if self.children[top] and has_cycle(top, self.children, self.find):
            raise _ClashError(top, "would make a cycle, with a node below itself")

    def dag(self) -> Dag:
        return self.numbered()[0]

    def numbered(self) -> tuple[Dag, dict[int, int]]:
        """Return the dag so far, and the number that each of this derivation's nodes has in it."""
        return canonical(self.labels, self.children, self.find)

    def frontier(self) -> list[str]:
        """Return the yield so far: words, and the labels of constituents yet to be expanded.

        A node reads as its rule's constituents, in order. So a shared constituent is read at each
        place where a rule names it, and a node that only equations mention is silent.
        """
        read: dict[int, list[str]] = {}

        def words(node: int) -> list[str]:  # no deeper than the steps allowed
            if node not in self._expanded_by:
                return [self.labels[node]]
            if node not in read:
                found = []
                for attribute, _ in self.grammar.rules[self._expanded_by[node]].children:
                    found += words(self.find(self.children[node][attribute]))
                read[node] = found[: MAX_WORDS + 1]
            return read[node]

        return words(0)
