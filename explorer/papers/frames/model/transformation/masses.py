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
    """The mass u that walks from each of a word's own rules."""
    halting: Floats
    """The mass m that halts at once, for each of a word's own rules."""
    shared: Floats
    """The mass α that each word gives to the shared distribution."""
    own_trigram: Floats
    """The mass β that each word gives to its own trigram model."""
    shared_walking: Floats
    """The shared mass u0 that walks from each vertex. This and the next two sum to 1."""
    shared_halting: Floats
    """The shared mass m0 that halts at once at each vertex."""
    shared_trigram: float
    """The shared mass λ that goes to the trigram model q."""


class Mass(NamedTuple):
    """A mass is size · exp(weights · features). Its weights are one block of the parameters."""

    block: str
    size: Floats
    features: Floats

    def __call__(self, parameters: Parameters) -> Floats:
        return np.asarray(self.size * np.exp(self.features @ parameters[self.block]))

    def add_gradient(self, parameters: Parameters, d_mass: Floats, gradient: Parameters) -> None:
        gradient[self.block] += (d_mass * self(parameters)) @ self.features


def rule_masses(count: Floats, head_types: Floats) -> tuple[Mass, Mass]:
    """Return u and m, for rules seen `count` times, whose frames had `head_types` heads."""
    features = np.c_[_count_features(count), _log(head_types) / 3, head_types == 1]
    return Mass("walking", count, features), Mass("halting", count / np.e, features)


def frame_masses(head_types: Floats) -> tuple[Mass, Mass]:
    """Return u0 and m0, for frames that were seen with so many heads."""
    features = _count_features(head_types)
    return Mass("shared_walking", head_types, features), Mass(
        "shared_halting", head_types / np.e, features
    )


def word_masses(tokens: Floats, types: Floats, once: Floats, joint: bool) -> tuple[Mass, Mass]:
    """Return α and β, for words with so many rule tokens, rule types, and rules seen once."""
    ones = np.ones(len(tokens))
    features = np.c_[ones, _log(tokens) / 2, _log(types) / 2, _log(1 + once) / 2]
    return Mass("shared", ones, features), Mass("own_trigram", ones * joint / np.e, features)


def trigram_mass(rule_types: Floats) -> Mass:
    """Return λ, for a training set of so many rule types."""
    return Mass("shared_trigram", 0.1 * np.maximum(rule_types, 1), np.ones((len(rule_types), 1)))


def _count_features(count: Floats) -> Floats:
    return np.asarray(np.c_[np.ones(len(count)), _log(count), count == 1])


def _log(count: Floats) -> Floats:
    return np.log(np.maximum(count, 1))


class Prior(NamedTuple):
    """A Gaussian prior on each number in a block of parameters."""

    variance: Floats
    """The variance is infinite for a number that has no prior."""
    evidence: Floats
    """Roughly how many training rules bear on each number. This sets its scale for L-BFGS."""


class Fit(NamedTuple):
    """How well the training rules are predicted, and the derivatives of `score`."""

    probabilities: Floats
    score: float
    gradient: Parameters
    d_arcs: Floats
    d_halts: Floats
