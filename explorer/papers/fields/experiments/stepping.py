"""Derivations to step through, and the dags of a sentence."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from explorer.papers.fields.experiments.study import Study
from explorer.papers.fields.model.arrays import normalised
from explorer.papers.fields.model.dag import Dag
from explorer.papers.fields.model.derivation import Derivation, Failure, Rules
from explorer.papers.fields.model.erf import log_dag_weights, relative_weights
from explorer.papers.fields.model.features import DagTable
from explorer.papers.fields.model.field import Field
from explorer.papers.fields.model.grammar import Grammar
from explorer.papers.fields.model.sampling import Proposer
from explorer.papers.fields.model.search import parse

_ATTEMPTS = 300


class Snapshot(NamedTuple):
    """A derivation's state after a step. If unification failed, the dag is as it was before."""

    dag: Dag
    used: Rules
    waiting: int | None
    failure: Failure | None
    at_fault: int | None
    words: list[str]


def snapshots(grammar: Grammar, rules: Sequence[int]) -> list[Snapshot]:
    """Return the start and each step, up to the first rule that is not for the waiting node."""
    now = Derivation(grammar)
    found = [_snapshot(now)]
    for rule in rules:
        if now.waiting is None or rule not in grammar.expansions[now.labels[now.waiting]]:
            break
        before, now = now, now.after(rule)
        if now.failure and now.failure.rule is not None:
            numbers = before.numbered()[1]
            node = numbers.get(before.find(now.at_fault), found[-1].waiting)
            found.append(Snapshot(found[-1].dag, now.used, None, now.failure, node, []))
        else:
            found.append(_snapshot(now))
    return found


def _snapshot(derivation: Derivation) -> Snapshot:
    dag, numbers = derivation.numbered()
    waiting = None if derivation.waiting is None else numbers[derivation.waiting]
    return Snapshot(dag, derivation.used, waiting, derivation.failure, None, derivation.frontier())


def failing_derivation(grammar: Grammar) -> Rules:
    """Return the shortest of some random derivations that unification refuses, or no rules."""
    proposer = Proposer(grammar, relative_weights(grammar, np.ones(len(grammar.rules))), seed=0)
    attempts = (proposer.attempt() for _ in range(_ATTEMPTS))
    failed = (
        tuple(used) for used, end in attempts if isinstance(end, Failure) and end.rule is not None
    )
    return min(failed, key=lambda used: (len(used), used), default=())


def random_derivation(study: Study, seed: int) -> Rules:
    return tuple(Proposer(study.grammar, study.erf_weights, seed).attempt()[0])


class Parse(NamedTuple):
    dag: Dag
    derivations: list[Rules]
    under_erf: float | None
    """Its share of the sentence's probability. None if the sentence has none."""
    under_field: float | None


def parses(study: Study, sentence: str, field: Field, start: str = "erf") -> list[Parse]:
    """Return a sentence's dags, with the most probable under the field first."""
    found = parse(study.grammar, sentence.split())
    if not found:
        return []
    erf = log_dag_weights(found.values(), study.erf_weights)
    in_field = field.log_phi(DagTable(list(found))) + (erf if start == "erf" else 0)
    shares = [
        normalised(logs)[0].tolist() if np.isfinite(logs).any() else [None] * len(found)
        for logs in (erf, in_field)
    ]
    return sorted(map(Parse, found, found.values(), *shares), key=lambda p: -(p.under_field or 0))
