"""Sentences with several best parses, and how far the choice among them moves the score."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.evaluation.evaluate import Evaluation
from explorer.parsing.pcfg.grammar import Grammar, Rule
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, part, quiet
from explorer.scoring.brackets import Score, score
from explorer.trees.tree import Tree
from explorer.wording import listed


class TieOrder(NamedTuple):
    """Which of a node's tied rules wins, and then which of its tied split points."""

    title: str
    commonest: bool = False
    latest: bool = False
    seed: int | None = None

    def rules(self, grammar: Grammar) -> list[Rule]:
        """Sort the rules so that an earlier one wins a tie."""
        if self.seed is not None:
            return random.Random(self.seed).sample(grammar.rules, len(grammar))
        return grammar.rules if self.commonest else grammar.rules[::-1]


STANDARD, OPPOSITE = "rarest-earliest", "commonest-latest"
ORDERS = {
    STANDARD: TieOrder("Rarest rule, earliest split"),
    "rarest-latest": TieOrder("Rarest rule, latest split", latest=True),
    "commonest-earliest": TieOrder("Commonest rule, earliest split", commonest=True),
    OPPOSITE: TieOrder("Commonest rule, latest split", commonest=True, latest=True),
    **{f"random-{seed}": TieOrder(f"Random rules, seed {seed}", seed=seed) for seed in (1, 2, 3)},
}


@dataclass(frozen=True)
class Ties:
    """What each order of ties gives. A sentence is known by its place in `Evaluation.outcomes`."""

    parses: Mapping[str, Mapping[int, Tree]]
    """For each of `ORDERS`, its parse of each tied sentence, not yet detransformed."""
    differing: Mapping[int, str]
    """The sentences whose tie outlasts detransforming, each with an order that shows it."""
    f1: Mapping[str, float]
    """F1 over all sentences, for each of `ORDERS`."""

    @property
    def tied(self) -> list[int]:
        return list(self.parses[STANDARD])

    @property
    def spread(self) -> float:
        return max(self.f1.values()) - min(self.f1.values())

    def summary(self) -> dict[str, object]:
        return {"tied": len(self.tied), "differing": len(self.differing), "f1": dict(self.f1)}


def find_ties(column: Evaluation, threads: int | None = None, progress: Progress = quiet) -> Ties:
    """Parse a column's sentences again, breaking ties in each of `ORDERS`.

    Two opposite orders disagree exactly on the tied sentences, so the others parse only those.
    """
    from explorer.parsing.pcfg.viterbi import ViterbiParser  # Numba is slow to import

    grammar, outcomes = column.grammar, column.outcomes
    if grammar is None:
        raise ExplorerError(f"Ties are counted for a PCFG, which {column.model} is not.")
    turns = list(dict.fromkeys([STANDARD, OPPOSITE, *ORDERS]))

    def parse(name: str, positions: Sequence[int]) -> dict[int, Tree]:
        order, turn = ORDERS[name], turns.index(name)
        stage = part(progress, turn / len(turns), (turn + 1) / len(turns))
        stage("Parsing", 0)
        parser = ViterbiParser(grammar, order.latest, order.rules(grammar))
        found = parser.parse_all([outcomes[at].sentence for at in positions], threads, stage)
        return {at: best.tree for at, best in zip(positions, found, strict=True) if best}

    with building_trees():
        if column.decoding.decoder == "viterbi" and not column.decoding.fallback:
            own = (outcome.transformed_parse for outcome in outcomes)
            standard = {at: tree for at, tree in enumerate(own) if tree}
        else:
            standard = parse(STANDARD, range(len(outcomes)))
        opposite = parse(OPPOSITE, list(standard))
        tied = [at for at in standard if standard[at] != opposite[at]]
        parses = {STANDARD: {at: standard[at] for at in tied}}
        parses[OPPOSITE] = {at: opposite[at] for at in tied}
        parses |= {name: parse(name, tied) if tied else {} for name in turns[2:]}
        return _scored(column, standard, parses)


def _scored(
    column: Evaluation, standard: Mapping[int, Tree], parses: Mapping[str, Mapping[int, Tree]]
) -> Ties:
    outcomes, undo = column.outcomes, column.pipeline.undo
    usual = {at: undo(tree) for at, tree in standard.items()}
    usual_scores = {at: outcome.score for at, outcome in enumerate(outcomes)}
    usual_scores |= {at: score(outcomes[at].gold, tree) for at, tree in usual.items()}
    differing: dict[int, str] = {}
    f1 = {}
    for name, found in parses.items():
        scores = dict(usual_scores)
        for at, parse in found.items():
            if parse != standard[at] and (tree := undo(parse)) != usual[at]:
                differing.setdefault(at, name)
                scores[at] = score(outcomes[at].gold, tree)
        f1[name] = sum(scores.values(), Score()).f1
    return Ties(parses, dict(sorted(differing.items())), {name: f1[name] for name in ORDERS})


def verdict(columns: Mapping[str, Ties]) -> str:
    """Compare how far ties move the first column's F1 with how far the other transforms do."""
    (name, first), *others = columns.items()
    if not first.tied:
        return f"Under {name}, no sentence has a tied best parse."
    text = f"Under {name}, the order of ties alone moves F1 by {first.spread:.1f} points."
    gaps = {other: ties.f1[STANDARD] - first.f1[STANDARD] for other, ties in others}
    for word, is_smaller in ("less", True), ("at least as much", False):
        group = [
            f"{other} ({gap:+.1f})"
            for other, gap in gaps.items()
            if (abs(gap) < first.spread) == is_smaller
        ]
        if group:
            text += f" Changing to {listed(group, 'or')} moves it {word}."
    return text
