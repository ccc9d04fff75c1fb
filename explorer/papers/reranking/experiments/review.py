"""What a reranker did to a test set: its lists' oracle, and why it chose each parse."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, Self, TypeAlias

import numpy as np

from explorer.evaluation.evaluate import Evaluation, Outcome
from explorer.papers.reranking.experiments.lists import EvaluatedList, ScoredList
from explorer.papers.reranking.experiments.reranker import RerankingParser
from explorer.papers.reranking.model.field import Field
from explorer.parsing.pcfg.tables import Ints
from explorer.runtime.progress import Progress, quiet
from explorer.scoring.brackets import Score, score
from explorer.scoring.significance import Difference, differences
from explorer.trees.tree import Tree

Method: TypeAlias = Literal["base", "field", "oracle"]
METHODS: tuple[Method, ...] = "base", "field", "oracle"
"""The grammar takes its first parse, and the oracle one with the fewest errors."""


class Contribution(NamedTuple):
    """What one feature adds to the margin of the field's choice over the grammar's."""

    column: int
    """The feature's index in `Field.weights`."""
    difference: float
    points: float
    """The difference times its weight. A sentence's points add up to the margin."""


@dataclass(frozen=True)
class Comparison:
    """Each method's choice for one sentence. With no parse, only the scores are filled."""

    index: int
    """The sentence's index in `Treebank.trees`."""
    gold: Tree
    size: int
    ranks: dict[Method, int]
    trees: dict[Method, Tree]
    scores: dict[Method, Score]
    contributions: dict[int, Contribution]
    """They are keyed by their columns, with the largest first."""

    @property
    def verdict(self) -> str:
        if not self.ranks.get("field"):
            return "kept"
        fewer = self.scores["base"].errors - self.scores["field"].errors
        return "better" if fewer > 0 else "worse" if fewer < 0 else "level"


@dataclass(frozen=True, eq=False)
class Review:
    field: Field
    comparisons: Sequence[Comparison]
    curves: dict[Method, list[Score]]
    """[k − 1] The scores if every list were cut to k parses."""

    @classmethod
    def of(cls, evaluation: Evaluation, progress: Progress = quiet) -> Self:
        parser, outcomes = evaluation.parser, evaluation.outcomes
        assert isinstance(parser, RerankingParser)
        field = parser.reranker
        assert isinstance(field, Field)
        lists = parser.first_stage.scored_lists([one.sentence for one in outcomes], None, progress)
        sums = np.zeros((len(METHODS), parser.first_stage.k, 3), np.int64)
        comparisons = []
        for outcome, scored in zip(outcomes, lists, strict=True):
            if scored:
                comparisons.append(_compare(field, outcome, scored, sums))
                continue
            missed = score(outcome.gold, None)
            sums[:, :, 1] += missed.gold
            scores = dict.fromkeys(METHODS, missed)
            comparisons.append(Comparison(outcome.index, outcome.gold, 0, {}, {}, scores, {}))
        curves = [[Score(*counts) for counts in curve] for curve in sums.tolist()]
        return cls(field, comparisons, dict(zip(METHODS, curves, strict=True)))

    @cached_property
    def improvement(self) -> Difference:
        """Return the paired test of the field's F1 against the grammar's."""
        ours = [one.scores["field"] for one in self.comparisons]
        return differences(ours, [one.scores["base"] for one in self.comparisons])["f1"]

    @cached_property
    def uses(self) -> Counter[int]:
        """Count, for each weight, the changed choices that it contributed to."""
        return Counter(column for one in self.comparisons for column in one.contributions)

    def where(self, verdict: str, column: int | None = None) -> list[Comparison]:
        """Return the sentences with a verdict, or those whose change a weight had a part in."""
        if column is not None:
            return [one for one in self.comparisons if column in one.contributions]
        return [one for one in self.comparisons if one.verdict == verdict]

    def strongest(self, by: str, template: str = "") -> list[int]:
        """Rank the indices of `Field.features` by "gain", or by the size of their "weight"."""
        field = self.field
        strength = field.gains if by == "gain" else abs(field.weights[len(field.models) :])
        in_order = np.argsort(-strength, kind="stable").tolist()
        return [at for at in in_order if template in ("", field.features[at].template.title)]


def _compare(field: Field, outcome: Outcome, scored: ScoredList, sums: Ints) -> Comparison:
    """Compare the choices, and add to the `sums` of [method, k − 1, (matched, gold, proposed)]."""
    evaluated = EvaluatedList.of(scored, outcome.gold)
    candidates, ranks = evaluated.candidates, dict[Method, int]()
    totals = field.totals(candidates, evaluated.scores)
    merits = np.zeros(len(candidates)), totals, -evaluated.errors
    last = np.minimum(np.arange(sums.shape[1]), len(candidates) - 1)
    for method, merit, curve in zip(METHODS, merits, sums, strict=True):
        best_so_far = np.maximum.accumulate(merit)
        choices = np.searchsorted(best_so_far, best_so_far)[last]
        curve[:, 0] += evaluated.matched[choices]
        curve[:, 1] += evaluated.gold
        curve[:, 2] += evaluated.proposed[choices]
        ranks[method] = int(choices[-1])

    found: list[Contribution] = []
    if ranks["field"]:
        row = field.values(candidates, evaluated.scores)[[ranks["field"]]]
        points = row.data * field.weights[row.indices]
        found += map(Contribution, row.indices.tolist(), row.data.tolist(), points.tolist())
    found.sort(key=lambda one: (-abs(one.points), one.column))
    every = candidates.trees()
    trees = {method: every[rank] for method, rank in ranks.items()}
    scores = {method: evaluated.score(rank) for method, rank in ranks.items()}
    by_column = {one.column: one for one in found}
    return Comparison(outcome.index, outcome.gold, len(candidates), ranks, trees, scores, by_column)
