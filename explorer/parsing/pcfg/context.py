"""Which phrases can start after which tag. The parser builds no others, and loses no parse.

A binarized grammar gains most: `@NP_DT_…` is of no use except straight after a DT.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray


def may_start(
    heads: Sequence[int], bodies: Sequence[Sequence[int]], start: int, phrases: int, symbols: int
) -> NDArray[np.bool_]:
    """[terminal − phrases, phrase] for the rules `heads[r] → bodies[r]`.

    The extra last row is for the start of a sentence.

    >>> may_start([0, 1], [[2, 1], [3]], start=0, phrases=2, symbols=4).astype(int).tolist()
    [[0, 1], [0, 0], [1, 0]]
    """
    rows = symbols - phrases + 1
    ended, begun_by = defaultdict(set), defaultdict(set)
    for head, body in zip(heads, bodies, strict=True):
        ended[body[-1]].add(head)
        begun_by[head].add(body[0])

    last = [0] * phrases + [1 << row for row in range(rows - 1)]  # sets of terminals, as bits
    _spread(last, ended)
    before = [0] * symbols
    before[start] = 1 << (rows - 1)
    for left, right in {pair for body in bodies for pair in pairwise(body)}:
        before[right] |= last[left]
    _spread(before, begun_by)

    width = (rows + 7) // 8
    packed = b"".join(bits.to_bytes(width, "little") for bits in before[:phrases])
    table = np.frombuffer(packed, np.uint8).reshape(phrases, width)
    return np.unpackbits(table, axis=1, count=rows, bitorder="little").T.astype(bool, order="C")


def _spread(sets: list[int], arcs: Mapping[int, set[int]]) -> None:
    """Grow each set until it holds those of all that lead to it."""
    waiting = {source for source in arcs if sets[source]}
    while waiting:
        source = waiting.pop()
        for target in arcs.get(source, ()):
            if sets[source] & ~sets[target]:
                sets[target] |= sets[source]
                waiting.add(target)
