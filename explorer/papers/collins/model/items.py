"""The arrays that the chart kernel reads and fills.

Numba compiles these column numbers in and does not notice if they change: touch `chart.py` too.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.papers.collins.model.contexts import FIELDS
from explorer.parsing.forest.states import Floats
from explorer.parsing.pcfg.tables import Ints

COMPLETE = 2
"""The stage after `LEFT` and `RIGHT`."""
NONE = -1

# An item's columns. The first seven tell it from others of its span and stage. Its *anchor* is
# what its next modifier depends on: the head child or, in a base noun phrase, the last modifier.
LABEL, HEAD_WORD, HEAD, ANCHOR, ANCHOR_WORD, PREVIOUS, VERB = range(7)
STAGE, LAST_EDGE, BEST_EDGE, NEXT_IN_SPAN, NEXT_ALIKE = range(7, ITEM_COLUMNS := 12)
# An edge's columns: the item that it continues, the modifier that it adds, and the edge before it.
BASE, ADDED, EARLIER_EDGE = range(EDGE_COLUMNS := 3)


class Question(NamedTuple):
    tags: Ints
    words: Ints
    bare_tag: int
    allowed: NDArray[np.bool_]
    """[stage, start, end, label]"""
    priors: Floats
    """[position, symbol] The log probability of a node with this label and head word."""
    beam: float
    longest_chain: int


class Chart(NamedTuple):
    items: Ints
    scores: Floats
    """[item] The log probability of its best derivation."""
    edges: Ints
    weights: Floats
    """[edge] The log probability of the choices that it makes."""
    first: Ints
    """[stage, start, end] The latest item to survive, from which the others are linked."""
    alike: Ints
    """[label, head word] The latest such item, from which the others are linked."""
    sizes: Ints
    """The items, the edges, and the items before the current stage."""
    best: Floats
    """[stage] The highest merit in the current span."""
    event: Ints
    draft: Ints
    """The item about to be offered."""


def empty_chart(length: int, symbols: int, most_edges: int) -> Chart:
    """Memory is taken only as it is written."""
    return Chart(
        items=np.empty((most_edges, ITEM_COLUMNS), np.int64),
        scores=np.empty(most_edges),
        edges=np.empty((most_edges, EDGE_COLUMNS), np.int64),
        weights=np.empty(most_edges),
        first=np.full((3, length + 1, length + 1), NONE),
        alike=np.full((symbols, length), NONE),
        sizes=np.zeros(3, np.int64),
        best=np.zeros(3),
        event=np.zeros(len(FIELDS), np.int64),
        draft=np.zeros(STAGE, np.int64),
    )
