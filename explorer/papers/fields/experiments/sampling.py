"""One run of the Metropolis-Hastings sampler, and how near it comes to the field itself."""

import math
from typing import NamedTuple

import numpy as np

from explorer.papers.fields.experiments.induction import Induction
from explorer.papers.fields.model.arrays import Floats
from explorer.papers.fields.model.dag import Dag
from explorer.papers.fields.model.field import Field
from explorer.papers.fields.model.sampling import total_variation
from explorer.runtime.progress import Progress, quiet

_SERIES = 2
"""Induction fits to series 0 of proposals, and estimates Z from series 1."""
_POINTS = 60


class Decision(NamedTuple):
    current: Dag
    proposed: Dag
    log_phi_current: float
    log_phi_proposed: float
    uniform: float
    is_accepted: bool

    @property
    def chance(self) -> float:
        return math.exp(min(self.log_phi_proposed - self.log_phi_current, 0))


class Diagnostics(NamedTuple):
    proposals: int
    acceptance_rate: float
    effective_size: float
    distance: float
    """The total variation between the sample and the field."""


class Run:
    """A sample, compared with the field on each of the corpus's dags and on the others.

    If the language is listed, the others count one by one and the field's values are exact.
    If not, they count as one, and the values rest on the estimate of Z.
    """

    def __init__(self, induction: Induction, field: Field, progress: Progress = quiet) -> None:
        self._sampled = induction.sampled(_SERIES, progress=progress)
        self.chain, self.proposals = self._sampled.chain(field), self._sampled.proposals
        bins = {dag: index for index, dag in enumerate(induction.study.corpus.dags)}
        if exact := induction.exact:
            places = [bins.setdefault(dag, len(bins)) for dag in exact.table.dags]
            self.target: Floats = np.bincount(places, exact.distribution(field)).astype(float)
        else:
            fit = induction.fit(field)
            self.target = np.append(fit.probabilities, fit.unseen)
        bin_of = np.array([bins.get(dag, len(bins)) for dag in self.proposals.dags])
        self._sample = bin_of[self.proposals.order[self.chain.held]]
        sizes = np.unique(np.geomspace(2, len(self), _POINTS).round().astype(int))
        self.history = [self.diagnostics(size) for size in sizes.tolist()]

    def __len__(self) -> int:
        return len(self._sample)

    def decision(self, number: int) -> Decision:
        """Return the decision on a proposal. Numbers begin at 2: the first starts the chain."""
        chain, new = self.chain, number - 1
        old = chain.held[new - 1]
        current, proposed = (self.proposals.dags[self.proposals.order[at]] for at in (old, new))
        log_phis, uniform = chain.log_phi[[old, new]], self._sampled.uniforms[new]
        return Decision(
            current, proposed, log_phis[0], log_phis[1], uniform, bool(chain.held[new] == new)
        )

    def shares(self, proposals: int) -> Floats:
        """Return the sample's distribution after so many proposals, in the order of `target`."""
        return np.bincount(self._sample[:proposals], minlength=len(self.target)) / proposals

    def diagnostics(self, proposals: int) -> Diagnostics:
        """Say how well the chain has mixed after so many proposals."""
        chain = self.chain.first(proposals)
        distance = total_variation(self.shares(proposals), self.target)
        return Diagnostics(proposals, chain.acceptance_rate, chain.effective_size, distance)

    health = diagnostics  # a released name

    def first_rejection(self, after: int) -> int:
        """Return the number of the first rejected proposal after this one, or else this one's."""
        rejected = np.flatnonzero(~self.chain.accepted[after:])
        return after + 1 + int(rejected[0]) if len(rejected) else after
