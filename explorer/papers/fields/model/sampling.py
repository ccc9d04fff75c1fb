"""Sample from a field by Metropolis-Hastings (section 5.5 of the paper).

`Proposer` draws dags from the initial distribution p0, by making random derivations and throwing
away those that fail. `run_chain` accepts or rejects each, and so turns them into a sample of q.
"""

from __future__ import annotations

import math
from bisect import bisect
from collections import Counter
from collections.abc import Mapping
from itertools import accumulate
from random import Random
from typing import NamedTuple

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.fields.model.arrays import Flags, Floats, Integers, normalised
from explorer.papers.fields.model.dag import Dag
from explorer.papers.fields.model.derivation import Derivation, Failure
from explorer.papers.fields.model.grammar import Grammar
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, quiet
from explorer.wording import count

_STEPS_BETWEEN_CHECKS = 2000
_MAX_ATTEMPTS_FOR_A_DAG = 100
_MAX_STEPS_FOR_A_DAG = 500
MAX_KEPT = 1_500_000
"""A proposer may remember this many choices and nodes, of some 200 bytes each."""


class Proposals(NamedTuple):
    dags: list[Dag]
    """The distinct dags that were proposed."""
    order: Integers
    """Each proposal, as an index into `dags`."""
    failures: Counter[Failure]

    @property
    def attempts(self) -> int:
        return len(self.order) + self.failures.total()

    def log_z(self, known: Mapping[Dag, float], log_phi: Floats) -> tuple[float, float]:
        """Estimate ln Z and its standard error, for a field that gives each of `dags` this ln φ.

        The `known` dags count exactly, by their log weights, so their probabilities cannot sum to
        more than 1. The rest of Z is the mean of φ over all attempts, with 0 for a failure and for
        a known dag.
        """
        is_other = np.array([dag not in known for dag in self.dags])
        others = log_phi[self.order[is_other[self.order]]] - math.log(self.attempts)
        shares, log_z = normalised(np.concatenate([others, list(known.values())]))
        drawn = shares[: len(others)]
        variance = drawn @ drawn - drawn.sum() ** 2 / self.attempts
        return float(log_z), math.sqrt(max(variance, 0))


class _Choice(NamedTuple):
    """A point where a derivation picks a rule, and what is known to follow from each."""

    rules: list[int]
    thresholds: list[float]
    outcomes: dict[int, _Choice | Failure | int]


class Proposer:
    """Makes random derivations. It keeps a trie of its choices, and unifies only for new ones."""

    def __init__(self, grammar: Grammar, weights: Floats, seed: int) -> None:
        self.grammar = grammar
        self._random = Random(seed).random
        self._menus = {}
        for label, all_rules in grammar.expansions.items():
            rules = [rule for rule in all_rules if weights[rule] > 0]
            self._menus[label] = rules, list(accumulate(weights[rules].tolist()))[:-1]
        self._numbers: dict[Dag, int] = {}
        self._kept = 0
        self._first = self._outcome(Derivation(grammar))

    def attempt(self) -> tuple[list[int], Failure | int]:
        """Return one random derivation's rules, and its failure or the number of its dag."""
        used: list[int] = []
        reached, derivation = self._first, None
        while isinstance(reached, _Choice):
            rules, thresholds, outcomes = reached
            rule = rules[bisect(thresholds, self._random())]
            if rule not in outcomes:
                derivation = derivation or Derivation.replay(self.grammar, used)
                derivation.expand(rule)
                outcomes[rule] = self._outcome(derivation)
            used.append(rule)
            reached = outcomes[rule]
        return used, reached

    def _outcome(self, derivation: Derivation) -> _Choice | Failure | int:
        if derivation.waiting is not None:
            self._kept += 1
            return _Choice(*self._menus[derivation.labels[derivation.waiting]], {})
        self._kept += len(derivation.labels)
        return derivation.failure or self._numbers.setdefault(derivation.dag(), len(self._numbers))

    def draw(self, size: int, progress: Progress = quiet) -> Proposals:
        """Propose so many dags. Give up early if that would take minutes, or fill the memory."""
        order: list[int] = []
        failures: Counter[Failure] = Counter()
        steps, next_check = 0, _STEPS_BETWEEN_CHECKS
        with building_trees():
            while len(order) < size:
                used, outcome = self.attempt()
                if isinstance(outcome, Failure):
                    failures[outcome] += 1
                else:
                    order.append(outcome)
                if (steps := steps + len(used)) >= next_check:
                    next_check = steps + _STEPS_BETWEEN_CHECKS
                    progress("Sampling derivations", len(order) / size)
                    self._check(len(order), failures, steps)
        kept, renumbered = np.unique(order, return_inverse=True)
        dags = list(self._numbers)
        return Proposals([dags[number] for number in kept], renumbered, failures)

    def _check(self, successes: int, failures: Counter[Failure], steps: int) -> None:
        hoped = successes + 10  # a run of bad luck is no reason to stop
        if (
            failures.total() > hoped * _MAX_ATTEMPTS_FOR_A_DAG
            or steps > hoped * _MAX_STEPS_FOR_A_DAG
        ):
            raise self._too_few_succeed(successes, failures)
        if self._kept > MAX_KEPT:
            raise ExplorerError(
                f"The sample would fill the memory after {count(successes, 'dag')}. Ask for fewer "
                "samples than that, or make the dags smaller."
            )

    def _too_few_succeed(self, successes: int, failures: Counter[Failure]) -> ExplorerError:
        endless = sum(times for failure, times in failures.items() if failure.rule is None)
        tally = f"{successes:,} of {successes + failures.total():,} random derivations gave a dag"
        if 2 * endless > failures.total():
            return ExplorerError(
                f"Nearly all derivations never end: {tally}, and {endless:,} were still growing "
                f"after {count(self.grammar.steps, 'step')}. Make recursion rarer, or let it end."
            )
        cause = failures.most_common(1)[0][0].explained(self.grammar)
        return ExplorerError(
            f"Nearly all derivations fail: {tally}, too few to sample from. Most often, {cause}."
        )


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
        """Return the share of proposals accepted. The first only starts the chain."""
        return float(self.accepted[1:].mean()) if len(self.held) > 1 else 1.0

    @property
    def effective_size(self) -> float:
        """Return how many independent samples would estimate ln φ's mean as well."""
        series = self.log_phi[self.held]
        if np.ptp(series) < 1e-12:  # either all proposals are alike, or the chain is stuck
            return float(len(series)) if self.accepted.all() else 1.0
        return effective_size(series)

    def first(self, proposals: int) -> Chain:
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
    """Return N / (1 + 2 Σ ρₖ), summing autocorrelations while their pairs are positive (Geyer)."""
    size = len(series)
    spectrum = np.fft.rfft(series - series.mean(), 2 * size)
    covariances = np.fft.irfft(abs(spectrum) ** 2)[: size - size % 2]
    pairs = (covariances / covariances[0]).reshape(-1, 2).sum(axis=1)
    time = 2 * pairs[np.logical_and.accumulate(pairs > 0)].sum() - 1
    return float(size / max(time, 1))


def total_variation(one: Floats, other: Floats) -> float:
    """Return the most that two distributions disagree about any set of outcomes."""
    return float(abs(one - other).sum() / 2)
