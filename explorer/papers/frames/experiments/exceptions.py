"""Section 7 on Figure 1: two ways to make a rule an exception, and who pays for each."""

from dataclasses import replace
from typing import NamedTuple

from explorer.papers.frames.model.sandbox import EXCEPTIONS, Sandbox, Solution


class Contrast(NamedTuple):
    neither: Solution
    exceptions: Solution
    """With the exception weights, and no perturbations."""
    perturbations: Solution
    """With the perturbations, and no exception weights."""


def contrast(sandbox: Sandbox) -> Contrast:
    general = [0.0 if at in EXCEPTIONS.values() else w for at, w in enumerate(sandbox.weights)]
    return Contrast(
        Sandbox(tuple(general)).solve(),
        Sandbox(sandbox.weights).solve(),
        replace(sandbox, weights=tuple(general)).solve(),
    )
