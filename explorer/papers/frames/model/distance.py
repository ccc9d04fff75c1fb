"""The fewest insertions, deletions, substitutions and swaps that turn one frame into another."""

from explorer.papers.frames.model.frame import HEAD, Frame


def edit_distance(first: Frame, second: Frame) -> int:
    """The head can only be swapped, so the usual table of prefixes does not serve.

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
