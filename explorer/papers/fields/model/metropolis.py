"""Metropolis-Hastings with independent proposals (the paper's section 5.5), and its health."""

from typing import NamedTuple

import numpy as np

from explorer.papers.fields.model.arrays import Flags, Floats, Integers


class Chain(NamedTuple):
    log_phi: Floats
    """The log field weight of each proposal."""
    held: Integers
    """After each proposal, the index of the proposal that joins the sample."""

    @property
    def accepted(self) -> Flags:
        accepted: Flags = self.held == np.arange(len(self.held))
        return accepted

    @property
    def acceptance_rate(self) -> float:
        """The first proposal only starts the chain, and does not count."""
        return float(self.accepted[1:].mean()) if len(self.held) > 1 else 1.0

    @property
    def effective_size(self) -> float:
        """How many independent samples would estimate the mean of ln φ as well."""
        series = self.log_phi[self.held]
        if np.ptp(series) < 1e-12:  # either all proposals are alike, or the chain is stuck
            return float(len(series)) if self.accepted.all() else 1.0
        return effective_size(series)

    def first(self, proposals: int) -> "Chain":
        return Chain(self.log_phi[:proposals], self.held[:proposals])


def run_chain(log_phi: Floats, uniforms: Floats) -> Chain:
    """Accept proposal y after x if its uniform number is below φ(y) / φ(x). Otherwise repeat x."""
    weights = log_phi.tolist()
    held, current = [], 0
    for index, log_uniform in enumerate(np.log(uniforms).tolist()):
        if log_uniform <= weights[index] - weights[current]:
            current = index
        held.append(current)
    return Chain(log_phi, np.array(held))


def effective_size(series: Floats) -> float:
    """N / (1 + 2 Σ ρₖ), summing autocorrelations while their pairs are positive (Geyer)."""
    size = len(series)
    spectrum = np.fft.rfft(series - series.mean(), 2 * size)
    covariances = np.fft.irfft(abs(spectrum) ** 2)[: size - size % 2]
    pairs = (covariances / covariances[0]).reshape(-1, 2).sum(axis=1)
    time = 2 * pairs[np.logical_and.accumulate(pairs > 0)].sum() - 1
    return float(size / max(time, 1))


def total_variation(one: Floats, other: Floats) -> float:
    """The most that two distributions disagree about any set of outcomes."""
    return float(abs(one - other).sum() / 2)
