"""The total probability of all unary chains between two symbols, cycles included.

If U holds the unary rules' probabilities, that is I + U + U² + …, and each squaring of U doubles
the number of terms summed. Every term is positive, so nothing cancels and zeros stay exact.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from explorer.errors import ExplorerError
from explorer.parsing.forest.states import Floats, States
from explorer.parsing.pcfg.tables import Ints

_SQUARINGS = 60


class Closure(NamedTuple):
    """For each bottom symbol, from `first[bottom]` to `first[bottom + 1]`: the chains' tops."""

    first: Ints
    top: Ints
    mass: Floats


def unary_closure(states: States) -> Closure:
    size, expansions = states.symbols, states.expansions
    lhs = np.repeat(np.arange(size), np.diff(expansions.first))
    is_unary = expansions.target < size
    is_unary[is_unary] = _can_end(states, lhs[~is_unary])[expansions.target[is_unary]]
    probabilities = states.rule_probability[expansions.weight[is_unary]]
    power = sparse.csc_array(
        (probabilities, (lhs[is_unary], expansions.target[is_unary])), shape=(size, size)
    )
    total = sparse.eye_array(size, format="csc")
    for _ in range(_SQUARINGS):
        if not power.count_nonzero():  # a cycle's powers get there by underflowing
            return Closure(
                total.indptr.astype(np.int64), total.indices.astype(np.int64), total.data
            )
        total, power = total + power @ total, power @ power
    raise ExplorerError("A cycle of unary rules has probability 1 or more, so its sum is infinite.")


def _can_end(states: States, branching: Ints) -> NDArray[np.bool_]:
    """The symbols from which a chain can stop. A → B → A alone derives nothing."""
    ends: NDArray[np.bool_] = np.diff(states.expansions.first) == 0
    ends[branching] = True
    chains = states.chains
    ends[chains.target[np.repeat(ends, np.diff(chains.first))]] = True
    return ends
