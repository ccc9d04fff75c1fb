"""Johnson's Table 1 in full, with an interval for F1 and the cost of the round trip.

A column is a *record*: its numbers by key. A number that does not apply is left out.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from explorer.evaluation.decoding import Decoding
from explorer.evaluation.evaluate import Evaluation, evaluate
from explorer.evaluation.table import ROWS
from explorer.runtime.progress import Progress, quiet, reporting
from explorer.scoring.attachments import AttachmentCounts, attachments_in, count_attachments
from explorer.scoring.brackets import Score, score
from explorer.scoring.significance import Difference, Interval, differences, intervals
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree

Record: TypeAlias = Mapping[str, Any]

GOLD, TRAIN_ON_TEST = "gold", "train-on-test"
"""The paper's columns “22” and “22 Id”."""
ATTACHMENTS = dict(
    zip(
        (f"{schema}_attachments" for schema in AttachmentCounts._fields),
        [
            ("PP on the noun", "The paper's NP attachments: (VP V (NP NP PP))."),
            ("PP on the verb", "The paper's VP attachments: (VP V NP PP)."),
            ("PP on the noun, last or not", "The paper's NP* attachments: (VP V (NP NP PP …))."),
            ("PP on the verb, last or not", "The paper's VP* attachments: (VP V NP PP …)."),
        ],
        strict=True,
    )
)


class Line(NamedTuple):
    """A row of the table."""

    title: str
    meaning: str
    keys: tuple[str, ...]
    write: Callable[..., str] = "{:,}".format

    def text(self, record: Record) -> str | None:
        values = [record.get(key) for key in self.keys]
        return None if None in values else self.write(*values)


def _round_trip(*percents: float) -> str:
    """Write percentages so that only a perfect score reads 100."""
    return " / ".join("100" if value == 100 else f"{min(value, 99.99):.4g}" for value in percents)


_BASIC = {
    row.key: Line(
        row.title, row.meaning, (row.key,), ("{:.1f}" if row.is_percent else "{:,}").format
    )
    for row in ROWS
}
LINES = {
    **{key: _BASIC[key] for key in ("rules", "precision", "recall", "f1")},
    "interval": Line(
        "95% interval",
        "Where F1 falls in 95% of new draws of these sentences: a bootstrap interval.",
        ("f1_low", "f1_high"),
        "{:.1f}–{:.1f}".format,
    ),
    "unparsed": _BASIC["unparsed"],
    **{key: Line(title, meaning, (key,)) for key, (title, meaning) in ATTACHMENTS.items()},
    "round-trip": Line(
        "Round trip, P / R",
        "Precision and recall of the gold trees themselves, once transformed and detransformed.",
        ("round_trip_precision", "round_trip_recall"),
        _round_trip,
    ),
}

_PAPER_KEYS = "rules", "precision", "recall", *ATTACHMENTS
PAPER: dict[str, Record] = {
    name: dict(zip(_PAPER_KEYS, numbers, strict=True))
    for name, numbers in {
        GOLD: (None, 100.0, 100.0, 279, 299, 339, 412),
        TRAIN_ON_TEST: (2269, 77.2, 72.8, 0, 424, 3, 668),
        "id": (14962, 73.5, 69.7, 67, 384, 67, 662),
        "npvp": (14297, 73.0, 70.5, 330, 0, 399, 150),
        "nbar": (14697, 73.5, 70.1, 69, 503, 69, 643),
        "flatten": (22652, 74.5, 72.3, 154, 392, 161, 509),
        "parent": (22773, 80.0, 79.2, 217, 351, 223, 462),
    }.items()
}
"""Johnson's own numbers (1998, Table 1), for comparison. Nothing here is computed from them."""
PAPER_SETTING = (
    "The paper trained on sections 2–21 of the WSJ, scored 1,578 sentences of section 22, "
    "and retagged auxiliaries as AUX."
)


@dataclass(frozen=True)
class Details:
    """The numbers of a column that take more work than its scores."""

    f1_interval: Interval
    attachments: AttachmentCounts
    """These are counted in the detransformed parses."""
    round_trip: Score
    not_restored: Sequence[int]
    """The indices of the held-out trees that the round trip changes."""


def details(column: Evaluation, progress: Progress = quiet) -> Details:
    outcomes, pipeline = column.outcomes, column.pipeline
    round_trip, not_restored = Score(), []
    for outcome in reporting(outcomes, "Taking the gold trees there and back", progress):
        back = pipeline.undo(pipeline.apply(outcome.gold))
        round_trip += score(outcome.gold, back)
        if back != outcome.gold:
            not_restored.append(outcome.index)
    return Details(
        intervals([outcome.score for outcome in outcomes])["f1"],
        count_attachments(outcome.parse for outcome in outcomes if outcome.parse),
        round_trip,
        not_restored,
    )


def paired_differences(first: Evaluation, second: Evaluation) -> dict[str, Difference]:
    """Subtract the second column from the first in each measure, and test the difference."""
    one, other = ([outcome.score for outcome in column.outcomes] for column in (first, second))
    return differences(one, other)


def train_on_test(
    treebank: Treebank,
    split: Split = Split(),
    decoding: Decoding = Decoding(),
    threads: int | None = None,
    progress: Progress = quiet,
) -> Evaluation:
    """Score the untransformed grammar of the held-out trees on those very trees."""
    scored = split.scored(treebank)
    return evaluate(
        treebank,
        split=split,
        decoding=decoding,
        train_on=scored,
        threads=threads,
        progress=progress,
    )


def record(column: Evaluation, more: Details | None) -> Record:
    if more is None:
        return column.summary()
    return {
        **column.summary(),
        "f1_low": more.f1_interval.low,
        "f1_high": more.f1_interval.high,
        **dict(zip(ATTACHMENTS, more.attachments, strict=True)),
        "round_trip_precision": more.round_trip.precision,
        "round_trip_recall": more.round_trip.recall,
    }


def gold_record(trees: Sequence[Tree]) -> Record:
    """Make the column of the held-out trees themselves, which are right by definition."""
    return {
        "sentences": len(trees),
        **dict.fromkeys(("precision", "recall", "f1"), 100.0),
        **dict(zip(ATTACHMENTS, count_attachments(trees), strict=True)),
    }


def attached(tree: Tree, key: str) -> frozenset[int]:
    """Find the VPs that one of `ATTACHMENTS` counts, as indices in `Tree.nodes`."""
    schema = list(ATTACHMENTS).index(key)

    def within(node: Tree | str) -> int:
        return 0 if isinstance(node, str) else attachments_in(node)[schema]

    if not within(tree):
        return frozenset()
    return frozenset(
        index
        for index, node in enumerate(tree.nodes())
        if isinstance(node, Tree) and within(node) > sum(map(within, node.children))
    )


def with_attachment(trees: Mapping[int, Tree]) -> dict[str, list[int]]:
    """Return, for each of `ATTACHMENTS`, the keys of the trees that have one."""
    counts = {index: attachments_in(tree) for index, tree in trees.items()}
    return {
        key: [index for index, found in counts.items() if found[schema]]
        for schema, key in enumerate(ATTACHMENTS)
    }
