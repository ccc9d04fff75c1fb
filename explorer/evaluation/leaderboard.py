"""Every model on the same held-out sentences."""

from typing import NamedTuple

from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.registry import named_models
from explorer.scoring.brackets import percent
from explorer.scoring.measures import measure

_PIPELINES = "id", "parent", "best"


class LeaderboardRow(NamedTuple):
    """One row of the leaderboard. Scores are percentages."""

    name: str
    precision: float
    recall: float
    f1: float
    f1_low: float
    f1_high: float
    non_crossing: float
    """The share of the brackets in its parses that cross no gold bracket."""
    unparsed: int
    rules: int | None
    train_seconds: float
    parse_seconds: float
    decoded_by: str
    tags: str
    fallback: bool

    @property
    def seconds(self) -> float:
        return self.train_seconds + self.parse_seconds


def usual_rows() -> list[str]:
    return [*_PIPELINES, *named_models()]


def leaderboard_row(column: Evaluation) -> LeaderboardRow:
    from explorer.scoring.significance import intervals  # NumPy is slow to import

    measures = measure([(outcome.gold, outcome.parse) for outcome in column.outcomes])
    brackets = measures.labelled.test
    return LeaderboardRow(
        column.name,
        column.precision,
        column.recall,
        column.f1,
        *intervals(measures.scores)["f1"],
        percent(brackets - sum(measures.crossings), brackets),
        column.unparsed,
        column.rules,
        column.train_seconds,
        column.parse_seconds,
        column.decoded_by,
        column.decoding.tags,
        column.decoding.fallback,
    )
