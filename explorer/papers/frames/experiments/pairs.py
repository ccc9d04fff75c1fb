"""Table 1: a verb that often takes one frame tends to take certain others, a few edits away."""

import random
from collections import Counter, defaultdict
from math import log2
from statistics import fmean
from typing import NamedTuple

from explorer.papers.frames.experiments.data import FrameData
from explorer.papers.frames.model.frame import HEAD, Frame

OFTEN = 5
_MIN_HEADS = 2
_MAX_LENGTH = 12
"""A pair's first frame is at most this long, since the edit distance is exponential in it."""
_CHANCE_DRAWS = 500


class Pair(NamedTuple):
    first: Frame
    second: Frame
    information: float
    """log₂ of how much likelier a verb is to take the second if it often takes the first."""
    distance: int
    heads: tuple[str, ...]
    """The verbs that take the first often, and the second at least once."""
    first_heads: int
    second_heads: int


class Pairs(NamedTuple):
    pairs: list[Pair]
    """The pairs with the most evidence come first."""
    heads: int
    mean_distance: float | None
    chance_distance: float | None
    """The mean distance if each second frame were instead that of a random training rule."""


def predictive_pairs(data: FrameData, most: int = 80, often: int = OFTEN) -> Pairs:
    """Return the pairs with the most evidence: information times the verbs that show it.

    Pointwise information alone would pick frames that one rare verb happens to share.
    """
    frames_of, head_types = defaultdict(list), Counter[Frame]()
    frequent = defaultdict(list)
    for (head, frame), count in data.counts.items():
        frames_of[head].append(frame)
        head_types[frame] += 1
        if count >= often and len(frame) <= _MAX_LENGTH:
            frequent[frame].append(head)

    candidates = []
    for first, heads in frequent.items():
        shared = defaultdict(list)
        for head in sorted(heads):
            for second in frames_of[head]:
                shared[second].append(head)
        for second, both in shared.items():
            bits = log2(len(both) * len(frames_of) / (len(heads) * head_types[second]))
            if second != first and len(both) >= _MIN_HEADS and bits > 0:
                candidates.append(
                    Pair(first, second, bits, 0, tuple(both), len(heads), head_types[second])
                )
    candidates.sort(key=lambda pair: -pair.information * len(pair.heads))
    pairs = [
        pair._replace(distance=edit_distance(pair.first, pair.second)) for pair in candidates[:most]
    ]
    if not pairs:
        return Pairs([], len(frames_of), None, None)
    mean = fmean(pair.distance for pair in pairs)
    return Pairs(pairs, len(frames_of), mean, _chance_distance(pairs, data))


def _chance_distance(pairs: list[Pair], data: FrameData) -> float | None:
    choose, rules = random.Random(0).choice, list(data.counts)
    draws = [(choose(pairs).first, choose(rules).frame) for _ in range(_CHANCE_DRAWS)]
    distances = [edit_distance(first, second) for first, second in draws if first != second]
    return fmean(distances) if distances else None


def edit_distance(first: Frame, second: Frame) -> int:
    """Return the fewest insertions, deletions, substitutions and swaps between two frames.

    The head can only be swapped, so the usual table of prefixes does not serve.
    Match some labels of one frame to labels of the other. That costs one edit for each label left
    over, each unequal match, and each two matches that cross (Lowrance and Wagner 1975). The
    search is over sets of matched positions, so it is exponential in the shorter frame's length.

    >>> edit_distance(("NP", HEAD, "PRT", "NP"), (HEAD, "NP", "PRT"))
    2
    """
    shorter, longer = sorted((first, second), key=len)
    costs = {0: 0}  # by the positions of the shorter frame that are matched, as bits
    for label in longer:
        after = {} if label == HEAD else {used: cost + 1 for used, cost in costs.items()}
        for used, cost in costs.items():
            for at, other in enumerate(shorter):
                if not used >> at & 1 and (label == HEAD) == (other == HEAD):
                    total = cost + (label != other) + (used >> at).bit_count()
                    after[used | 1 << at] = min(total, after.get(used | 1 << at, total))
        costs = after
    return min(cost + len(shorter) - used.bit_count() for used, cost in costs.items())
