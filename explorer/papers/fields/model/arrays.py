"""The arrays that the numerical modules pass around, and sums of them in logarithms."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]


def log(values: Floats) -> Floats:
    """Minus infinity for 0, with no warning."""
    with np.errstate(divide="ignore"):
        return np.log(values)


def normalised(logs: Floats) -> tuple[Floats, Floats]:
    """Along the last axis: exp(logs) as shares of their sum, and the logarithm of that sum.

    SciPy's `logsumexp` costs more for each call than a whole round of scaling a small field.
    """
    top = logs.max(axis=-1, keepdims=True)
    terms = np.exp(logs - top)
    total = terms.sum(axis=-1, keepdims=True)
    return terms / total, (top + np.log(total))[..., 0]
