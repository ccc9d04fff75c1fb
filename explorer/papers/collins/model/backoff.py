"""The Witten–Bell estimates of all Collins's choices, in one table that a kernel can read.

A context seen c times with u different outcomes gets the weight λ = c / (c + multiplier · u), and
leaves 1 − λ to the next level. After the last level, all outcomes are equally likely.

A context, alone or with its outcome, is known by a random linear hash of 64 bits. Among a million
entries, the chance that any two collide is under one in ten million.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from explorer.papers.collins.model.contexts import FIELDS, OUTCOME, Decision
from explorer.parsing.smoothing import Counts, Floats, Ints, Keys, backoff_weight


class Tables(NamedTuple):
    """All that it takes to compute a probability, here or in the chart kernel."""

    first_level: Ints
    """[decision] Its levels run up to the next one's first."""
    uniform: Floats
    """[decision]"""
    coefficients: Keys
    """[level, field] Zero for a field that the level ignores. The last column is a constant."""
    keys: Keys
    """In order."""
    values: Floats
    """For a context, 1 − λ. With an outcome, λ times its relative frequency."""
    buckets: Ints
    """[key >> shift] Where such keys begin."""
    shift: int


class Evidence(NamedTuple):
    """What one level knows of one event."""

    count: int  # type: ignore[assignment]
    total: int
    outcomes: int
    weight: float


class Backoff:
    def __init__(
        self,
        decisions: Sequence[Decision],
        sizes: Sequence[int],
        events: Sequence[Ints],
        counts: Sequence[Floats],
    ) -> None:
        """For each decision: its number of outcomes, its events, and how often each occurred."""
        self.decisions = decisions
        first_level = np.cumsum([0, *(len(decision.levels) for decision in decisions)])
        shape = first_level[-1], len(FIELDS) + 1
        coefficients = np.random.default_rng(0).integers(2**64, size=shape, dtype=np.uint64)
        coefficients |= np.uint64(1)
        parts = []
        for decision, first, rows, weights in zip(
            decisions, first_level, events, counts, strict=False
        ):
            for level, fields in enumerate(decision.levels, first):
                coefficients[level, [field for field in range(OUTCOME) if field not in fields]] = 0
                parts += _entries(coefficients[level], rows, weights, decision.multiplier)
        keys, values, tallies = map(np.concatenate, zip(*parts, strict=True))
        order = np.argsort(keys)
        bits = max(len(keys).bit_length() - 1, 1)
        sizes_of_buckets = np.bincount((keys >> (64 - bits)).astype(np.int64), minlength=2**bits)
        buckets = np.concatenate([[0], np.cumsum(sizes_of_buckets)])
        uniform = 1 / np.array(sizes)
        self.tables = Tables(
            first_level, uniform, coefficients, keys[order], values[order], buckets, 64 - bits
        )
        self._tallies = tallies[order]
        self.parameter_count = sum(len(part[0]) for part in parts[1::2])

    def probabilities(self, decision: int, events: Ints) -> Floats:
        tables = self.tables
        found = np.full(len(events), tables.uniform[decision])
        for level in reversed(range(*tables.first_level[decision : decision + 2])):
            contexts, pairs = _keys(tables.coefficients[level], events)
            found *= self._look_up(contexts, tables.values, 1)
            found += self._look_up(pairs, tables.values, 0)
        return found

    def evidence(self, decision: int, event: Sequence[int]) -> list[Evidence]:
        """From the most specific level. The weights leave the rest to the uniform distribution."""
        found, left = [], 1.0
        multiplier = self.decisions[decision].multiplier
        for level in range(*self.tables.first_level[decision : decision + 2]):
            context, pair = _keys(self.tables.coefficients[level], np.array([event], np.int64))
            total, count = (int(self._look_up(key, self._tallies, 0)[0]) for key in (context, pair))
            passed = float(self._look_up(context, self.tables.values, 1)[0])
            outcomes = round(total * passed / (1 - passed) / multiplier) if total else 0
            found.append(Evidence(count, total, outcomes, left * (1 - passed)))
            left *= passed
        return found

    def _look_up(self, keys: Keys, column: Floats, missing: float) -> Floats:
        known = self.tables.keys
        order = np.argsort(keys)  # a search in order stays in the processor's cache
        places = np.empty(len(keys), np.int64)
        places[order] = np.minimum(np.searchsorted(known, keys[order]), len(known) - 1)
        return np.where(known[places] == keys, column[places], missing)


def _keys(coefficients: Keys, events: Ints) -> tuple[Keys, Keys]:
    """Return the key of each event's context, and of the context with its outcome."""
    contexts = events.view(np.uint64)[:, :OUTCOME] @ coefficients[:OUTCOME] + coefficients[-1]
    return contexts, _with_outcomes(coefficients, contexts, events[:, OUTCOME])


def _with_outcomes(coefficients: Keys, contexts: Keys, outcomes: Ints) -> Keys:
    keys: Keys = contexts + (outcomes + 1).view(np.uint64) * coefficients[OUTCOME]  # it wraps
    return keys


def _entries(
    coefficients: Keys, events: Ints, weights: Floats, multiplier: float
) -> list[tuple[Keys, Floats, Floats]]:
    """Return one level's keys, values and counts: for its contexts, then for their outcomes."""
    counts = Counts(_keys(coefficients, events)[0], events[:, OUTCOME], weights)
    count, total, types = counts.count[:-1], counts.total[:-1], counts.types[:-1]
    contexts, outcomes = counts.events()
    pairs = _with_outcomes(coefficients, counts.keys[contexts], outcomes)
    return [
        (counts.keys, backoff_weight(total, types, multiplier), total),
        (pairs, count / (total + multiplier * types)[contexts], count),
    ]
