"""A random field, q(x) ∝ p0(x) · φ(x), and the two ways to take expectations under it."""

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from explorer.papers.fields.model.arrays import Floats, normalised
from explorer.papers.fields.model.dag import Dag
from explorer.papers.fields.model.features import DagTable, Feature
from explorer.papers.fields.model.sampling import Chain, Proposals, run_chain


class Field(NamedTuple):
    """Features and their log weights. With no features, a field is the initial distribution."""

    features: tuple[Feature, ...] = ()
    log_weights: tuple[float, ...] = ()

    @property
    def weights(self) -> list[float]:
        return [math.exp(log) for log in self.log_weights]

    def log_phi(self, table: DagTable) -> Floats:
        """Return each dag's log field weight, ln φ(x) = Σᵢ fᵢ(x) · ln βᵢ."""
        log_weights: Floats = np.array(self.log_weights, dtype=float)
        return table.counts(self.features).astype(np.float64) @ log_weights


class Enumerated:
    """A whole language, with each dag's initial weight. Its expectations are exact."""

    def __init__(self, dags: Sequence[Dag], log_initial: Floats) -> None:
        self.table, self.log_initial = DagTable(dags), log_initial

    def distribution(self, field: Field) -> Floats:
        """Return q over the table's dags."""
        return normalised(self.log_initial + field.log_phi(self.table))[0]

    def log_z(self, field: Field) -> float:
        return float(normalised(self.log_initial + field.log_phi(self.table))[1])


class Sampled:
    """Proposals from p0. They do not depend on the field, so one series serves every field."""

    def __init__(self, proposals: Proposals, seed: Sequence[int]) -> None:
        self.table, self.proposals = DagTable(proposals.dags), proposals
        self.uniforms = 1 - np.random.default_rng(seed).random(len(proposals.order))

    def chain(self, field: Field) -> Chain:
        return run_chain(field.log_phi(self.table)[self.proposals.order], self.uniforms)

    def distribution(self, field: Field) -> Floats:
        """Estimate q over the table's dags, as their shares of a Metropolis-Hastings sample."""
        sample = self.proposals.order[self.chain(field).held]
        return np.bincount(sample, minlength=len(self.table.dags)) / len(sample)

    def log_mean_phi(self, field: Field) -> tuple[float, float]:
        """Return the logarithm of φ's mean over the proposals, and its standard error."""
        shares, log_sum = normalised(field.log_phi(self.table)[self.proposals.order])
        variance = max(float(shares @ shares) - 1 / len(shares), 0)
        return float(log_sum) - math.log(len(shares)), math.sqrt(variance)


Expectations: TypeAlias = Enumerated | Sampled
