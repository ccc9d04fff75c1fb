"""What the three estimators have in common."""

from typing import NamedTuple, Protocol

from explorer.papers.frames.model.frame import Floats
from explorer.papers.frames.model.transformation.flow import Flow
from explorer.papers.frames.model.transformation.masses import Masses, Parameters


class Prior(NamedTuple):
    """For each number in a block of parameters."""

    variance: Floats
    """Of its Gaussian prior. Infinite where it has none."""
    evidence: Floats
    """Roughly how many training rules bear on it. This sets its scale for L-BFGS."""


class Fit(NamedTuple):
    """How well the training rules are predicted, and the derivatives of `score`."""

    probabilities: Floats
    score: float
    gradient: Parameters
    d_arcs: Floats
    d_halts: Floats


class Estimator(Protocol):
    priors: dict[str, Prior]
    """Its own blocks of parameters, which set the masses."""

    def masses(self, parameters: Parameters) -> Masses: ...

    def fit(self, parameters: Parameters, flow: Flow) -> Fit: ...
