"""Flat rules, their frames, and what every model of them can do."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]

HEAD = ""
"""The blank where the head word goes. No label is empty, so none can be taken for it."""
BLANK = "__"
"""How the blank is written."""

Frame: TypeAlias = tuple[str, ...]
"""The labels of a clause's dependents in order, with `HEAD` among them once."""


class FlatRule(NamedTuple):
    """S → NP put NP PP is the head `put` in the frame `("NP", HEAD, "NP", "PP")`."""

    head: str
    frame: Frame

    def __str__(self) -> str:
        return written(self.frame, self.head)


Counts: TypeAlias = Mapping[FlatRule, int]


class FrameModel(Protocol):
    def probabilities(self, rules: Sequence[FlatRule]) -> Floats:
        """Return p(frame | head) for each rule. Heads may be unseen, but labels must be known."""
        ...


def written(frame: Frame, head: str = BLANK) -> str:
    """
    >>> written(("NP", HEAD, "NP", "PP"))
    'NP __ NP PP'
    """
    return " ".join(head if label == HEAD else label for label in frame)


def perplexity(probabilities: Floats) -> float:
    """Return one over the geometric mean, which is infinite if any probability is 0.

    >>> round(perplexity(np.array([1 / 2, 1 / 8])), 9)
    4.0
    """
    with np.errstate(divide="ignore"):
        return float(np.exp(-np.log(probabilities).mean()))
