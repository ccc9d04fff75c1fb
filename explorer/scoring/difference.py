"""How two trees over the same words differ, phrase by phrase."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from enum import StrEnum
from typing import NamedTuple

from explorer.trees.labels import category
from explorer.trees.tree import Span, Tree


class Mark(StrEnum):
    REMOVED = "removed"
    ADDED = "added"
    RELABELLED = "relabelled"
    CROSSING = "crossing"
    """Added, and overlapping a bracket of the first tree without nesting."""


class Difference(NamedTuple):
    """The marks on each tree, by a phrase's index in `Tree.phrases`."""

    first: dict[int, Mark]
    second: dict[int, Mark]


def difference(first: Tree, second: Tree) -> Difference:
    """Pair equal brackets, then brackets over the same words; mark the second kind and the rest."""
    first_spans = first.spans()
    old, new = dict(enumerate(first_spans)), dict(enumerate(second.spans()))
    marks = Difference({}, {})
    _take_pairs(old, new, lambda span: span)
    relabelled = _take_pairs(old, new, lambda span: (category(span[0]), span[1:]))
    relabelled += _take_pairs(old, new, lambda span: span[1:])
    for old_index, new_index in relabelled:
        marks.first[old_index] = marks.second[new_index] = Mark.RELABELLED
    marks.first.update(dict.fromkeys(old, Mark.REMOVED))
    for index, span in new.items():
        crossing = any(crosses(span, other) for other in first_spans)
        marks.second[index] = Mark.CROSSING if crossing else Mark.ADDED
    return marks


def crosses(one: Span, other: Span) -> bool:
    (_, start, end), (_, other_start, other_end) = one, other
    return start < other_start < end < other_end or other_start < start < other_end < end


def _take_pairs(
    old: dict[int, Span], new: dict[int, Span], key: Callable[[Span], Hashable]
) -> list[tuple[int, int]]:
    """Remove the spans that agree on `key`, one to one from the top down, and return them."""
    waiting: defaultdict[Hashable, list[int]] = defaultdict(list)
    for index in reversed(old):
        waiting[key(old[index])].append(index)
    pairs = [(waiting[key(span)].pop(), index) for index, span in new.items() if waiting[key(span)]]
    for old_index, new_index in pairs:
        del old[old_index], new[new_index]
    return pairs


def confused(first: Tree, second: Tree, old: str, new: str) -> tuple[set[int], set[int]]:
    """Return each tree's phrases where `old` became `new`. An empty label stands for no phrase."""
    marks = difference(first, second)

    def candidates(tree: Tree, own: dict[int, Mark], label: str, opposite: str) -> dict[int, Span]:
        return {
            index: span
            for index, span in enumerate(tree.spans())
            if span[0] == label
            and (index in own) == (label != opposite)
            and (own.get(index) is Mark.RELABELLED) == (opposite not in ("", label))
        }

    ones, others = (
        candidates(first, marks.first, old, new),
        candidates(second, marks.second, new, old),
    )
    if not (old and new):
        return set(ones), set(others)
    pairs = _take_pairs(ones, others, lambda span: span[1:])
    return {one for one, _ in pairs}, {other for _, other in pairs}
