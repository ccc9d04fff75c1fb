"""What a pattern asks of a node, and how all the nodes that meet such a condition are found.

Every kind of search becomes a `Condition`. A set of nodes is found for each of its parts, from the
innermost outwards, so nothing is ever tried twice and nothing backtracks.
"""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import regex

from explorer.errors import ExplorerError
from explorer.search import MAX_SECONDS
from explorer.search.arrays import Mask, TreeArrays
from explorer.search.relations import RELATIONS, Relation, inverse, nth_child, reach
from explorer.treebank.prepare import cut_label
from explorer.trees.labels import category

MAX_LABEL_SECONDS = 1.0
"""For one regular expression on one label or word."""


@dataclass(frozen=True)
class Label:
    """The node's label, or the word that it is, equals a text or contains an expression."""

    wanted: str | regex.Pattern[str]
    basic: bool = False
    """Only the label's basic category is compared: NP for `NP-SBJ` and for `NP^S`."""


@dataclass(frozen=True)
class Related:
    """The node is related to one that meets `target`."""

    relation: Relation
    target: Condition
    through: Condition | None = None
    """The relation may be repeated, across nodes that meet this."""


@dataclass(frozen=True)
class Not:
    part: Condition


@dataclass(frozen=True)
class Named:
    """The node meets `part`, and is highlighted along with the match."""

    part: Condition


@dataclass(frozen=True)
class AllOf:
    parts: tuple[Condition, ...]


@dataclass(frozen=True)
class AnyOf:
    parts: tuple[Condition, ...]


Condition: TypeAlias = Label | Related | Not | Named | AllOf | AnyOf

ANYTHING = AllOf(())
HAS_CHILD = Related(RELATIONS["<"], ANYTHING)
IS_ROOT = Not(Related(RELATIONS[">"], ANYTHING))


def with_children(children: Sequence[Condition]) -> Condition:
    """Return the condition that a node has exactly these children, in this order."""
    each = [Related(nth_child(place), child) for place, child in enumerate(children, 1)]
    return AllOf((*each, Not(Related(nth_child(len(children) + 1), ANYTHING))))


def literals(condition: Condition) -> Iterator[str]:
    """Yield the labels and words that a condition spells out in full."""
    match condition:
        case Label(str(text), basic=False):
            yield text
        case Related(target=part) | Not(part) | Named(part):
            yield from literals(part)
        case AllOf(parts) | AnyOf(parts):
            for part in parts:
                yield from literals(part)


class Matcher:
    """One search. All the trees that it is given share its time limit."""

    def __init__(self, condition: Condition, seconds: float = MAX_SECONDS) -> None:
        if not seconds > 0:
            raise ExplorerError(f"The time limit must be above 0 seconds, not {seconds:g}.")
        self._condition = condition
        self._seconds = self._seconds_left = seconds
        self._deadline = 0.0
        self._fitting: dict[Label, dict[str, bool]] = {}

    def matches(self, arrays: TreeArrays) -> Mask:
        # The thread's own clock: a busy machine makes a search slower, but does not fail it.
        self._deadline = time.thread_time() + self._seconds_left
        nodes = self._meeting(self._condition, arrays)
        self._seconds_left = self._deadline - time.thread_time()
        return nodes

    def highlighted(self, arrays: TreeArrays) -> Mask:
        """Return the matches, and the named nodes that take part in them."""
        matches = self.matches(arrays)
        return matches | self._named(self._condition, arrays, matches)

    def _meeting(self, condition: Condition, arrays: TreeArrays) -> Mask:
        self._check_time()
        match condition:
            case Label():
                return self._labelled(condition, arrays)
            case Related(relation, target, through):
                return self._reach(
                    inverse(relation), through, arrays, self._meeting(target, arrays)
                )
            case Not(part):
                return ~self._meeting(part, arrays)
            case Named(part):
                return self._meeting(part, arrays)
            case AllOf(parts):
                nodes = np.ones(len(arrays), bool)
                for part in parts:
                    nodes &= self._meeting(part, arrays)
                return nodes
            case AnyOf(parts):
                nodes = np.zeros(len(arrays), bool)
                for part in parts:
                    nodes |= self._meeting(part, arrays)
                return nodes

    def _named(self, condition: Condition, arrays: TreeArrays, among: Mask) -> Mask:
        """Return the named nodes by which the nodes `among` meet a condition, as all of them do."""
        named = np.zeros_like(among)
        match condition:
            case Named(part):
                named = among | self._named(part, arrays, among)
            case Related(relation, target, through):
                reached = self._reach(relation, through, arrays, among)
                named = self._named(target, arrays, reached & self._meeting(target, arrays))
            case AllOf(parts):
                for part in parts:
                    named |= self._named(part, arrays, among)
            case AnyOf(parts):
                for part in parts:
                    named |= self._named(part, arrays, among & self._meeting(part, arrays))
        return named

    def _reach(
        self, relation: Relation, through: Condition | None, arrays: TreeArrays, start: Mask
    ) -> Mask:
        reached = newest = reach(relation, arrays, start)
        if through is not None:
            passable = self._meeting(through, arrays)
            while newest.any():
                self._check_time()
                newest = reach(relation, arrays, newest & passable) & ~reached
                reached = reached | newest
        return reached

    def _labelled(self, label: Label, arrays: TreeArrays) -> Mask:
        if isinstance(label.wanted, str) and not label.basic:
            return np.equal(arrays.label, arrays.vocabulary.get(label.wanted, -1))
        fitting = self._fitting.setdefault(label, {})
        for text in arrays.vocabulary:
            if text not in fitting:
                compared = _basic_category(text) if label.basic else text
                fitting[text] = self._fits(label.wanted, compared)
        return np.array([fitting[text] for text in arrays.vocabulary], bool)[arrays.label]

    def _fits(self, wanted: str | regex.Pattern[str], text: str) -> bool:
        if isinstance(wanted, str):
            return text == wanted
        self._check_time()
        try:
            return wanted.search(text, timeout=MAX_LABEL_SECONDS) is not None
        except (TimeoutError, MemoryError):
            raise ExplorerError(
                f"The search was stopped: /{wanted.pattern}/ needs more than the limit of "
                f"{MAX_LABEL_SECONDS:g} s for {text[:40]!r} alone. "
                "Avoid a repeat inside a repeat, and choices that overlap."
            ) from None

    def _check_time(self) -> None:
        if time.thread_time() > self._deadline:
            raise ExplorerError(
                f"The search was stopped at its time limit of {self._seconds:g} s. "
                "Simplify the pattern, or search fewer trees."
            )


def _basic_category(label: str) -> str:
    """
    >>> _basic_category("NP-SBJ=2"), _basic_category("-NONE-")
    ('NP', '-NONE-')
    """
    label = category(label)
    return label if label.startswith("-") and label.endswith("-") else cut_label(label)
