"""What becomes of a grammar's mass as one rule's probability moves."""

import math
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.papers.wgrammars.model.derivation import Derivation, samples
from explorer.papers.wgrammars.model.grammar import Rule, WGrammar
from explorer.papers.wgrammars.model.mass import mass_by_depth, total_mass
from explorer.runtime.progress import Progress, quiet, reporting

DEPTH = 60
DRAWS = 200
_POINTS = 100


class Snapshot(NamedTuple):
    """A grammar with one rule's probability changed, its mass, and random draws from it."""

    grammar: WGrammar
    mass: float
    by_depth: list[float]
    """The mass of the derivations at most 1, 2, … `DEPTH` rules deep."""
    draws: list[Derivation | None]
    """A draw that was stopped is None."""


def adjustable_rules(grammar: WGrammar) -> list[Rule]:
    """Return the rules whose symbol has others, those with most symbols to rewrite first."""
    rules = [
        rule
        for own in grammar.expansions.values()
        for rule in own
        if any(other is not rule and other.probability for other in own)
    ]
    return sorted(rules, key=lambda rule: -sum(s in grammar.expansions for s in rule.body))


def with_probability(grammar: WGrammar, moved: Rule, p: float) -> WGrammar:
    """Set one rule's probability. Its symbol's other rules share the rest in proportion."""
    rest = math.fsum(r.probability for r in grammar.expansions[moved.lhs] if r != moved)
    if not rest:
        raise ExplorerError(
            f"{moved.lhs} has no other rule, so the probability of {moved} is fixed."
        )
    rules = (
        rule._replace(probability=p if rule == moved else rule.probability / rest * (1 - p))
        if rule.lhs == moved.lhs
        else rule
        for rule in grammar.rules
    )
    return replace(grammar, rules=tuple(rules))


def mass_curve(grammar: WGrammar, moved: Rule, progress: Progress = quiet) -> dict[float, float]:
    points = [point / _POINTS for point in range(_POINTS + 1)]
    return {
        p: total_mass(with_probability(grammar, moved, p))
        for p in reporting(points, "Solving", progress)
    }


def snapshot(grammar: WGrammar, moved: Rule, p: float, seed: int) -> Snapshot:
    grammar = with_probability(grammar, moved, p)
    by_depth = list(islice(mass_by_depth(grammar), DEPTH))
    draws = list(islice(samples(grammar, seed), DRAWS))
    return Snapshot(grammar, total_mass(grammar), by_depth, draws)
