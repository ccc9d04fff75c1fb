"""How much of a word's probability starts where.

    p0(f)    = [λ·q(f) + m0(f) + Σe u0(e)·K(e, f)] / [λ + Σ m0 + Σ u0]
    p(f | w) = [α·p0(f) + m(w, f) + Σe u(w, e)·K(e, f) + β·q_w(f)] / [α + Σ m + Σ u + β]

The mass u walks, and m halts at once. Injecting u at e is the paper's perturbation of e (equation
4), with π = −log(1 − u / flow).
"""

from typing import NamedTuple, TypeAlias

import numpy as np

from explorer.papers.frames.model.frame import Floats

Parameters: TypeAlias = dict[str, Floats]
"""Named blocks of numbers: their values, or the derivatives by them."""


class Masses(NamedTuple):
    walking: Floats
    """u, for each rule."""
    halting: Floats
    """m, for each rule."""
    shared: Floats
    """α, for each word."""
    own_trigram: Floats
    """β, for each word."""
    shared_walking: Floats
    """u0, for each vertex. This and the next two sum to 1."""
    shared_halting: Floats
    """m0, for each vertex."""
    shared_trigram: float
    """λ."""


class Mass(NamedTuple):
    """size · exp(weights · features), where the weights are one block of the parameters."""

    block: str
    size: Floats
    features: Floats

    def __call__(self, parameters: Parameters) -> Floats:
        return np.asarray(self.size * np.exp(self.features @ parameters[self.block]))

    def add_gradient(self, parameters: Parameters, d_mass: Floats, gradient: Parameters) -> None:
        gradient[self.block] += (d_mass * self(parameters)) @ self.features


def rule_masses(count: Floats, head_types: Floats) -> tuple[Mass, Mass]:
    """u and m, for rules seen `count` times whose frames were seen with `head_types` heads."""
    features = np.c_[_count_features(count), _log(head_types) / 3, head_types == 1]
    return Mass("walking", count, features), Mass("halting", count / np.e, features)


def frame_masses(head_types: Floats) -> tuple[Mass, Mass]:
    """u0 and m0."""
    features = _count_features(head_types)
    return Mass("shared_walking", head_types, features), Mass(
        "shared_halting", head_types / np.e, features
    )


def word_masses(tokens: Floats, types: Floats, once: Floats, joint: bool) -> tuple[Mass, Mass]:
    """α and β, for words with so many rule tokens, rule types, and rules seen once."""
    ones = np.ones(len(tokens))
    features = np.c_[ones, _log(tokens) / 2, _log(types) / 2, _log(1 + once) / 2]
    return Mass("shared", ones, features), Mass("own_trigram", ones * joint / np.e, features)


def trigram_mass(rule_types: Floats) -> Mass:
    """λ."""
    return Mass("shared_trigram", 0.1 * np.maximum(rule_types, 1), np.ones((len(rule_types), 1)))


def _count_features(count: Floats) -> Floats:
    return np.asarray(np.c_[np.ones(len(count)), _log(count), count == 1])


def _log(count: Floats) -> Floats:
    return np.log(np.maximum(count, 1))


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
