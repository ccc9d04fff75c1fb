"""What a reranker did to a test set: its lists' oracle, and why each winner won."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, Self, TypeAlias

import numpy as np

from explorer.evaluation.evaluate import Evaluation, Outcome
from explorer.papers.reranking.experiments.lists import Marked, Proposal
from explorer.papers.reranking.experiments.reranker import Reranker
from explorer.papers.reranking.model.field import Field
from explorer.parsing.pcfg.tables import Ints
from explorer.runtime.progress import Progress, quiet
from explorer.scoring.brackets import Score, score
from explorer.scoring.significance import Difference, differences
from explorer.trees.tree import Tree

Chooser: TypeAlias = Literal["base", "field", "oracle"]
CHOOSERS: tuple[Chooser, ...] = "base", "field", "oracle"
"""The grammar takes its first parse, and the oracle one with the fewest errors."""


class Reason(NamedTuple):
    """One way in which the field's choice differs from the grammar's."""

    column: int
    """In `Field.weights`."""
    difference: float
    points: float
    """The difference times its weight. A winner's points add up to its margin."""


@dataclass(frozen=True)
class Contest:
    """One sentence. With no parse it has no ranks, trees or reasons."""

    index: int
    """In `Treebank.trees`."""
    gold: Tree
    size: int
    ranks: dict[Chooser, int]
    trees: dict[Chooser, Tree]
    scores: dict[Chooser, Score]
    reasons: list[Reason]
    """The weightiest first."""

    @property
    def verdict(self) -> str:
        if not self.ranks.get("field"):
            return "kept"
        fewer = self.scores["base"].errors - self.scores["field"].errors
        return "better" if fewer > 0 else "worse" if fewer < 0 else "level"


@dataclass(frozen=True, eq=False)
class Review:
    field: Field
    contests: Sequence[Contest]
    curves: dict[Chooser, list[Score]]
    """[k − 1] The scores if every list were cut to k parses."""

    @classmethod
    def of(cls, evaluation: Evaluation, progress: Progress = quiet) -> Self:
        reranker, outcomes = evaluation.parser, evaluation.outcomes
        assert isinstance(reranker, Reranker)
        field = reranker.chooser
        assert isinstance(field, Field)
        proposals = reranker.proposer.propose([one.sentence for one in outcomes], None, progress)
        sums = np.zeros((len(CHOOSERS), reranker.proposer.k, 3), np.int64)
        contests = []
        for outcome, proposal in zip(outcomes, proposals, strict=True):
            if proposal:
                contests.append(_contest(field, outcome, proposal, sums))
                continue
            missed = score(outcome.gold, None)
            sums[:, :, 1] += missed.gold
            scores = dict.fromkeys(CHOOSERS, missed)
            contests.append(Contest(outcome.index, outcome.gold, 0, {}, {}, scores, []))
        curves = [[Score(*counts) for counts in curve] for curve in sums.tolist()]
        return cls(field, contests, dict(zip(CHOOSERS, curves, strict=True)))

    @cached_property
    def improvement(self) -> Difference:
        """In F1."""
        ours, theirs = ([one.scores[who] for one in self.contests] for who in CHOOSERS[1::-1])
        return differences(ours, theirs)["f1"]

    @cached_property
    def uses(self) -> Counter[int]:
        """For each weight, the number of changed winners that it spoke for or against."""
        return Counter(reason.column for one in self.contests for reason in one.reasons)

    def where(self, verdict: str, column: int | None = None) -> list[Contest]:
        """The sentences with a verdict, or those whose change a weight had a part in."""
        if column is not None:
            return [one for one in self.contests if any(r.column == column for r in one.reasons)]
        return [one for one in self.contests if one.verdict == verdict]

    def strongest(self, by: str, template: str = "") -> list[int]:
        """Positions in `Field.features`, by "gain" or by the size of their "weight"."""
        field = self.field
        strength = field.gains if by == "gain" else abs(field.weights[len(field.models) :])
        in_order = np.argsort(-strength, kind="stable").tolist()
        return [at for at in in_order if template in ("", field.features[at].template.title)]


def _contest(field: Field, outcome: Outcome, proposal: Proposal, sums: Ints) -> Contest:
    """Adds to the `sums` of [chooser, k − 1, (matched, gold, proposed)]."""
    marked = Marked.of(proposal, outcome.gold)
    candidates, ranks = marked.candidates, dict[Chooser, int]()
    merits = np.zeros(len(candidates)), field.totals(candidates, marked.scores), -marked.errors
    last = np.minimum(np.arange(sums.shape[1]), len(candidates) - 1)
    for chooser, merit, curve in zip(CHOOSERS, merits, sums, strict=True):
        best_so_far = np.maximum.accumulate(merit)
        choices = np.searchsorted(best_so_far, best_so_far)[last]
        curve[:, 0] += marked.matched[choices]
        curve[:, 1] += marked.gold
        curve[:, 2] += marked.proposed[choices]
        ranks[chooser] = int(choices[-1])

    reasons = []
    if ranks["field"]:
        row = field.values(candidates, marked.scores)[[ranks["field"]]]
        for column, difference in zip(row.indices.tolist(), row.data.tolist(), strict=True):
            reasons.append(Reason(column, difference, difference * float(field.weights[column])))
    reasons.sort(key=lambda reason: (-abs(reason.points), reason.column))
    every = candidates.trees()
    trees = {chooser: every[rank] for chooser, rank in ranks.items()}
    scores = {chooser: marked.score(rank) for chooser, rank in ranks.items()}
    return Contest(outcome.index, outcome.gold, len(candidates), ranks, trees, scores, reasons)
