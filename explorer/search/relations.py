"""Tregex's relations, each as a walk from node A to node B.

Every walk is made of two kinds of link: to a parent, and to a left sister. A whole set of nodes
takes a step at once, so a relation costs O(n log d) for n nodes, if no walk is longer than d.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from explorer.search.arrays import NOWHERE, Mask, Numbers, TreeArrays


@dataclass(frozen=True)
class Step:
    links: Callable[[TreeArrays], Numbers]
    """Where each node leads, or NOWHERE."""
    backward: bool = False
    repeats: bool = False
    """Whether the step is taken zero or more times, rather than once."""

    def take(self, arrays: TreeArrays, nodes: Mask) -> Mask:
        links = self.links(arrays)
        if not self.repeats:
            return self._cross(links, nodes)
        while (leads_on := links != NOWHERE).any():
            nodes = nodes | self._cross(links, nodes)
            links = np.where(leads_on, links[links], NOWHERE)  # each link now goes twice as far
        return nodes

    def _cross(self, links: Numbers, nodes: Mask) -> Mask:
        if self.backward:
            return np.where(links != NOWHERE, nodes[links], False)
        reached = np.zeros_like(nodes)
        reached[links[nodes & (links != NOWHERE)]] = True
        return reached


Walk: TypeAlias = tuple[Step, ...]
Relation: TypeAlias = tuple[Walk, ...]
"""A is related to B if any of these walks leads from A to B."""


def reach(relation: Relation, arrays: TreeArrays, start: Mask) -> Mask:
    """Return every B to which some A in `start` is related."""
    reached = np.zeros_like(start)
    for walk in relation:
        nodes = start
        for step in walk:
            nodes = step.take(arrays, nodes)
        reached |= nodes
    return reached


def inverse(relation: Relation) -> Relation:
    return tuple(_back(walk) for walk in relation)


def nth_child(place: int) -> Relation:
    """Return the relation "B is A's child at this place", where 1 is the first and -1 the last."""
    return (_back(_up_from(place)),)


def _back(walk: Walk) -> Walk:
    return tuple(replace(step, backward=not step.backward) for step in reversed(walk))


def _up_if(allowed: Callable[[TreeArrays], Mask]) -> Walk:
    return (Step(lambda arrays: np.where(allowed(arrays), arrays.parent, NOWHERE)),)


def _up_from(place: int) -> Walk:
    return _up_if(lambda arrays: (arrays.place if place > 0 else arrays.place_from_end) == place)


def _zero_or_more(walk: Walk) -> Walk:
    [step] = walk
    return (replace(step, repeats=True),)


def _one_or_more(walk: Walk) -> Walk:
    return walk + _zero_or_more(walk)


_UP: Walk = (Step(lambda arrays: arrays.parent),)
_LEFT: Walk = (Step(lambda arrays: arrays.left_sister),)
_DOWN, _RIGHT = _back(_UP), _back(_LEFT)
_FIRST, _LAST = _back(_up_from(1)), _back(_up_from(-1))
_ONLY = _back(_up_if(lambda arrays: (arrays.place == 1) & (arrays.place_from_end == -1)))

_WITH_INVERSES = [
    ("<", ">", _DOWN),
    ("<<", ">>", _one_or_more(_DOWN)),
    ("<,", ">,", _FIRST),
    ("<-", ">-", _LAST),
    ("<`", ">`", _LAST),
    ("<:", ">:", _ONLY),
    ("<<,", ">>,", _one_or_more(_FIRST)),
    ("<<-", ">>-", _one_or_more(_LAST)),
    ("<<`", ">>`", _one_or_more(_LAST)),
    ("<<:", ">>:", _one_or_more(_ONLY)),
    (".", ",", _zero_or_more(_back(_LAST)) + _RIGHT + _zero_or_more(_FIRST)),
    ("..", ",,", _zero_or_more(_UP) + _one_or_more(_RIGHT) + _zero_or_more(_DOWN)),
    ("$+", "$-", _RIGHT),
    ("$.", "$,", _RIGHT),
    ("$++", "$--", _one_or_more(_RIGHT)),
    ("$..", "$,,", _one_or_more(_RIGHT)),
]
RELATIONS: dict[str, Relation] = {
    **{symbol: (walk,) for symbol, _, walk in _WITH_INVERSES},
    **{symbol: (_back(walk),) for _, symbol, walk in _WITH_INVERSES},
    "$": (_one_or_more(_LEFT), _one_or_more(_RIGHT)),
    "==": ((),),
    "<=": ((), _DOWN),
}
SAME_TREE: Relation = (_zero_or_more(_UP) + _zero_or_more(_DOWN),)
