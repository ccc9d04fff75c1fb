"""Find the clauses behind a number on the page, so that a click can open their trees."""

from collections.abc import Collection, Hashable

from explorer.papers.frames.experiments.data import FrameData
from explorer.papers.frames.model.flat import Occurrence
from explorer.papers.frames.model.frame import FlatRule

_GOOD_LENGTH = 8


def all_clauses(data: FrameData) -> list[Occurrence]:
    return [*data.train, *data.dev, *data.test]


def clauses_in(data: FrameData, index: int) -> list[Occurrence]:
    """Return the clauses of one tree, the outer ones first."""
    return [found for found in all_clauses(data) if found.index == index]


def clauses_of(data: FrameData, rules: Collection[FlatRule]) -> list[Occurrence]:
    """Return the first clause of each rule, in the rules' order. Some rules may have none."""
    first = {found.rule: found for found in reversed(all_clauses(data))}
    return [first[rule] for rule in rules if rule in first]


def dropped_words(found: Occurrence) -> int:
    """Count the words that the flat rule leaves out: the later conjuncts of a coordination."""
    return len(found.clause.words()) - len(found.flat_tree().words())


def good_example(data: FrameData) -> Occurrence:
    """Pick a short clause whose dependents come from three levels of the tree."""

    def flaws(found: Occurrence) -> tuple[int, ...]:
        levels = sum(len(level) > 1 for level in found.levels)
        length = len(found.clause.words())
        return abs(levels - 3), len(found.rule.frame) < 6, abs(length - _GOOD_LENGTH)

    return min(data.train[:500], key=flaws)


def novel_clauses(data: FrameData, held_out: list[Occurrence], what: str) -> list[Occurrence]:
    """Return the held-out clauses whose `rule`, `frame` or `head` training never had."""

    def view(rule: FlatRule) -> Hashable:
        return {"rule": rule, "frame": rule.frame, "head": rule.head}[what]

    seen = set(map(view, data.counts))
    return [found for found in held_out if view(found.rule) not in seen]
