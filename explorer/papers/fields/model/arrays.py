"""The arrays that the numerical modules pass around, and sums of them in logarithms."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]


def log(values: Floats) -> Floats:
    """Return the logarithms, with minus infinity for 0 and no warning."""
    with np.errstate(divide="ignore"):
        return np.log(values)


def normalised(logs: Floats) -> tuple[Floats, Floats]:
    """Return the softmax of `logs` along the last axis, and the logarithm of its normaliser.

    SciPy's `logsumexp` costs more for each call than a whole round of scaling a small field.
    """
    top = logs.max(axis=-1, keepdims=True)
    terms = np.exp(logs - top)
    total = terms.sum(axis=-1, keepdims=True)
    return terms / total, (top + np.log(total))[..., 0]
