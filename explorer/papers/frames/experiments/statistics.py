"""Table 3: how many rules there are, and how many of the held-out ones are new."""

from collections.abc import Collection, Hashable, Sequence
from typing import NamedTuple

from explorer.papers.frames.experiments.data import FrameData, rules_of
from explorer.papers.frames.model.frame import FlatRule


class Novel(NamedTuple):
    """For each kind of item, the percentage that training never had."""

    rule_tokens: float
    frame_tokens: float
    head_tokens: float
    rule_types: float
    frame_types: float
    head_types: float


class Statistics(NamedTuple):
    sentences: int
    rule_tokens: int
    rule_types: int
    frame_types: int
    head_types: int
    novel: Novel | None
    """This is None for the training set, and for a part with no rules."""


def statistics(data: FrameData) -> dict[str, Statistics]:
    """Return the columns of Table 3, under the names `train`, `dev` and `test`."""
    seen = [set(tokens) for tokens in _views(list(data.counts))]
    found = {}
    parts = zip(data.parts._fields, data.parts, (data.train, data.dev, data.test), strict=True)
    for name, trees, part in parts:
        tokens = _views(rules_of(part))
        rules, frames, heads = types = [set(each) for each in tokens]
        novel = None
        if part and name != "train":
            novel = Novel(*map(_percent_new, tokens, seen), *map(_percent_new, types, seen))
        found[name] = Statistics(len(trees), len(part), len(rules), len(frames), len(heads), novel)
    return found


def rows(columns: Sequence[Statistics]) -> list[list[str]]:
    """Return the table's rows as text: a title, and then a cell for each column."""
    counts = [
        [field.replace("_", " ").capitalize(), *(f"{column[at]:,}" for column in columns)]
        for at, field in enumerate(Statistics._fields[:-1])
    ]
    shares = [
        [
            f"New {field.replace('_', ' ')}",
            *(f"{column.novel[at]:.1f}%" if column.novel else "" for column in columns),
        ]
        for at, field in enumerate(Novel._fields)
    ]
    return counts + shares


def _views(rules: Sequence[FlatRule]) -> tuple[Sequence[Hashable], ...]:
    return rules, [rule.frame for rule in rules], [rule.head for rule in rules]


def _percent_new(items: Collection[Hashable], seen: Collection[Hashable]) -> float:
    return 100 * sum(item not in seen for item in items) / len(items)
