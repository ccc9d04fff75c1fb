"""Dags from the initial distribution: random derivations, with the failed ones thrown away."""

from __future__ import annotations

import math
from bisect import bisect
from collections import Counter
from itertools import accumulate
from random import Random
from typing import NamedTuple

import numpy as np

from explorer.errors import ExplorerError
from explorer.memory import building_trees
from explorer.models.fields.arrays import Floats, Integers
from explorer.models.fields.dag import Dag
from explorer.models.fields.derivation import Derivation, Failure
from explorer.models.fields.grammar import Grammar
from explorer.progress import Progress, quiet

_CHECK_EVERY = 500
_MOST_ATTEMPTS_FOR_A_DAG = 100
_MOST_STEPS_FOR_A_DAG = 500


class Proposals(NamedTuple):
    dags: list[Dag]
    """The different ones."""
    order: Integers
    """Each proposal, as an index into `dags`."""
    failures: Counter[Failure]

    @property
    def attempts(self) -> int:
        return len(self.order) + self.failures.total()

    @property
    def log_z(self) -> tuple[float, float]:
        """Z is the chance that a derivation succeeds. Its logarithm, and the standard error."""
        z = len(self.order) / self.attempts
        return math.log(z), math.sqrt((1 - z) / len(self.order))


class _Choice(NamedTuple):
    """A point where a derivation picks a rule, and what is known to follow from each."""

    rules: list[int]
    thresholds: list[float]
    outcomes: dict[int, _Choice | Failure | int]


class Proposer:
    """The same choices always give the same result, so unification runs only for new ones."""

    def __init__(self, grammar: Grammar, weights: Floats, seed: int) -> None:
        self.grammar = grammar
        self._random = Random(seed).random
        self._menus = {}
        for label, all_rules in grammar.expansions.items():
            rules = [rule for rule in all_rules if weights[rule] > 0]
            self._menus[label] = rules, list(accumulate(weights[rules].tolist()))[:-1]
        self._numbers: dict[Dag, int] = {}
        self._first = self._outcome(Derivation(grammar))

    def attempt(self) -> tuple[list[int], Failure | int]:
        """One random derivation's rules, and its failure or the number of its dag."""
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
            return _Choice(*self._menus[derivation.labels[derivation.waiting]], {})
        return derivation.failure or self._numbers.setdefault(derivation.dag(), len(self._numbers))

    def draw(self, size: int, progress: Progress = quiet) -> Proposals:
        """Gives up early if dags come so rarely that the work would take minutes."""
        order: list[int] = []
        failures: Counter[Failure] = Counter()
        attempts = steps = 0
        with building_trees():
            while len(order) < size:
                used, outcome = self.attempt()
                attempts, steps = attempts + 1, steps + len(used)
                if isinstance(outcome, Failure):
                    failures[outcome] += 1
                else:
                    order.append(outcome)
                if attempts % _CHECK_EVERY == 0:
                    progress("Sampling derivations", len(order) / size)
                    hoped = len(order) + 10  # a run of bad luck is no reason to stop
                    if (
                        max(attempts / _MOST_ATTEMPTS_FOR_A_DAG, steps / _MOST_STEPS_FOR_A_DAG)
                        > hoped
                    ):
                        raise self._hopeless(len(order), failures)
        kept, renumbered = np.unique(order, return_inverse=True)
        dags = list(self._numbers)
        return Proposals([dags[number] for number in kept], renumbered, failures)

    def _hopeless(self, successes: int, failures: Counter[Failure]) -> ExplorerError:
        endless = sum(count for failure, count in failures.items() if failure.rule is None)
        tally = f"{successes:,} of {successes + failures.total():,} random derivations gave a dag"
        if 2 * endless > failures.total():
            return ExplorerError(
                f"Nearly all derivations never end: {tally}, and {endless:,} were still growing "
                f"after {self.grammar.steps} steps. Make recursion rarer, or give it a way out."
            )
        cause = failures.most_common(1)[0][0].explained(self.grammar)
        return ExplorerError(
            f"Nearly all derivations fail: {tally}, too few to sample from. Most often, {cause}."
        )
