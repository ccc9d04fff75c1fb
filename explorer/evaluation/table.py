"""The rows of the score table, as the app and the command line both show them."""

from collections.abc import Callable
from typing import NamedTuple

from explorer.evaluation.evaluate import Evaluation


class Row(NamedTuple):
    key: str
    title: str
    meaning: str
    value: Callable[[Evaluation], float | None]
    is_percent: bool = False

    def text(self, column: Evaluation) -> str:
        value = self.value(column)
        return "–" if value is None else f"{value:.1f}" if self.is_percent else f"{value:,.0f}"


ROWS = (
    Row(
        "precision",
        "Precision",
        "The share of the parser's brackets that the gold trees have too.",
        lambda column: column.precision,
        is_percent=True,
    ),
    Row(
        "recall",
        "Recall",
        "The share of the gold brackets that the parser found.",
        lambda column: column.recall,
        is_percent=True,
    ),
    Row(
        "f1",
        "F1",
        "The harmonic mean of precision and recall.",
        lambda column: column.f1,
        is_percent=True,
    ),
    Row(
        "rules",
        "Rules",
        "The size of the model: for a PCFG, the distinct local trees in training.",
        lambda column: column.rules,
    ),
    Row(
        "unparsed",
        "No parse",
        "Sentences that the grammar cannot derive, or that are too long for the parser. "
        "All their gold brackets count as missed.",
        lambda column: column.unparsed,
    ),
)
