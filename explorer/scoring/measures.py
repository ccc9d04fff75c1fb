"""The PARSEVAL measures over many sentences, each with the sentences behind it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, quiet, reporting
from explorer.scoring.brackets import Score, count_crossing, counted_spans, percent
from explorer.trees.tree import Sentence, Span, Tree

Pair: TypeAlias = tuple[Tree, Tree | None]
"""A gold tree and a parse of the same words, or None if the parser failed."""
Cell: TypeAlias = tuple[str | None, str | None]
"""The gold label and the test label over one span. None stands for no bracket."""

_BAND_WIDTH, _LONGEST_BANDED = 10, 60


class Group(NamedTuple):
    score: Score
    sentences: list[int]
    """Positions among the pairs, in order and each once."""


@dataclass(frozen=True)
class Measures:
    """An unparsed sentence misses every gold bracket, and is neither complete nor uncrossed."""

    sentences: int
    unparsed: int
    scores: Sequence[Score] = field(repr=False)
    """The labelled score of each pair."""
    labelled: Score
    unlabelled: Score
    complete_match: float
    """Percent of all sentences whose labelled brackets are exactly the gold ones."""
    no_crossing: float
    """Percent of all sentences with no test bracket that crosses a gold one."""
    two_or_less_crossing: float
    mean_crossing: float
    """Test brackets that cross a gold bracket, for each parsed sentence."""
    tagging_accuracy: float
    """Percent of `tagged_words`."""
    tagged_words: int
    """The words of parsed sentences that have a gold tag."""
    crossings: Sequence[int] = field(repr=False)
    """The crossing brackets of each pair, or 0 if it is unparsed."""
    by_label: dict[str, Group] = field(repr=False)
    """Commonest gold label first, with the sentences that have the label in either tree."""
    by_length: dict[str, Group] = field(repr=False)
    """The bands of lengths that hold a sentence, shortest first."""
    confusion: dict[Cell, list[int]] = field(repr=False)
    """The pair's position for each occurrence, matches included. Commonest cell first."""
    mistagged: list[int] = field(repr=False)
    """The positions of the pairs with a wrong tag."""

    @property
    def confused(self) -> dict[Cell, list[int]]:
        """Return the cells that are errors."""
        return {cell: found for cell, found in self.confusion.items() if cell[0] != cell[1]}


class _Comparison(NamedTuple):
    """One pair's counts."""

    length: int
    score: Score
    crossing: int
    tagged_words: int
    wrong_tags: int


def measure(pairs: Sequence[Pair], progress: Progress = quiet) -> Measures:
    """Compare each parse with its gold tree. The root bracket never counts.

    >>> from explorer import parse_tree
    >>> gold = parse_tree("(S (NP (D the) (N owl)) (VP (V slept)))")
    >>> test = parse_tree("(TOP (S (QP (D the) (N owl)) (V slept)))")
    >>> measures = measure([(gold, test)])
    >>> measures.labelled.matched, measures.unlabelled.matched, measures.confused
    (1, 2, {('NP', 'QP'): [0], ('VP', None): [0]})
    """
    confusion: defaultdict[Cell, list[int]] = defaultdict(list)
    rows = []
    with building_trees():
        for position, pair in enumerate(reporting(pairs, "Scoring", progress)):
            row, cells = _compare(*pair)
            rows.append(row)
            for cell in cells:
                confusion[cell].append(position)
    parsed = [row for row, (_, test) in zip(rows, pairs, strict=True) if test]
    labelled = sum((row.score for row in rows), Score())
    same_span = sum(len(found) for cell, found in confusion.items() if None not in cell)
    tagged_words = sum(row.tagged_words for row in rows)
    return Measures(
        sentences=len(rows),
        unparsed=len(rows) - len(parsed),
        scores=[row.score for row in rows],
        labelled=labelled,
        unlabelled=Score(same_span, labelled.gold, labelled.test),
        complete_match=percent(sum(row.score.errors == 0 for row in parsed), len(rows)),
        no_crossing=percent(sum(row.crossing == 0 for row in parsed), len(rows)),
        two_or_less_crossing=percent(sum(row.crossing <= 2 for row in parsed), len(rows)),
        mean_crossing=sum(row.crossing for row in parsed) / max(len(parsed), 1),
        tagging_accuracy=percent(tagged_words - sum(row.wrong_tags for row in rows), tagged_words),
        tagged_words=tagged_words,
        crossings=[row.crossing for row in rows],
        by_label=_by_label(confusion),
        by_length=_by_length(rows),
        confusion=dict(sorted(confusion.items(), key=lambda item: -len(item[1]))),
        mistagged=[position for position, row in enumerate(rows) if row.wrong_tags],
    )


def _compare(gold: Tree, test: Tree | None) -> tuple[_Comparison, list[Cell]]:
    tokens, wanted = gold.tokens(), counted_spans(gold)
    found = counted_spans(test) if test else []
    matched, missed, extra = _match(wanted, found)
    score = Score(len(matched), len(wanted), len(found))
    crossing = count_crossing(wanted, extra, len(tokens)) if extra else 0
    tags = _compare_tags(tokens, test.tokens()) if test else (0, 0)
    cells: list[Cell] = [(label, label) for label, _, _ in matched]
    return _Comparison(len(tokens), score, crossing, *tags), cells + _confusions(missed, extra)


def _match(gold: list[Span], test: list[Span]) -> tuple[list[Span], list[Span], list[Span]]:
    """Return the brackets in both trees, one to one; those in gold only; and those in test only."""
    waiting: dict[Span, int] = {}
    for span in gold:
        waiting[span] = waiting.get(span, 0) + 1
    matched, extra = [], []
    for span in test:
        if waiting.get(span):
            waiting[span] -= 1
            matched.append(span)
        else:
            extra.append(span)
    return matched, [span for span, count in waiting.items() if count for _ in range(count)], extra


def _confusions(missed: list[Span], extra: list[Span]) -> list[Cell]:
    """Pair off unmatched brackets over the same words, from the top down."""
    waiting: defaultdict[tuple[int, int], list[str]] = defaultdict(list)
    for label, start, end in missed:
        waiting[start, end].append(label)
    cells: list[Cell] = []
    for label, start, end in extra:
        labels = waiting.get((start, end))
        cells.append((labels.pop(0) if labels else None, label))
    return cells + [(label, None) for labels in waiting.values() for label in labels]


def _compare_tags(gold: Sentence, test: Sentence) -> tuple[int, int]:
    """Count the words that have a gold tag, and those of them that have another tag or none."""
    tagged = wrong = 0
    for wanted, found in zip(gold, test, strict=True):
        if not isinstance(wanted, str):
            tagged += 1
            wrong += isinstance(found, str) or found.label != wanted.label
    return tagged, wrong


def _by_label(confusion: dict[Cell, list[int]]) -> dict[str, Group]:
    """Score each label.

    Its gold brackets are its row of the matrix, its test brackets its column.
    """
    scores: defaultdict[str, Score] = defaultdict(Score)
    sentences: defaultdict[str, set[int]] = defaultdict(set)
    for (gold, test), found in confusion.items():
        count = len(found)
        if gold is not None:
            scores[gold] += Score(matched=count if gold == test else 0, gold=count)
            sentences[gold].update(found)
        if test is not None:
            scores[test] += Score(test=count)
            sentences[test].update(found)
    labels = sorted(scores, key=lambda label: (-scores[label].gold, -scores[label].test, label))
    return {label: Group(scores[label], sorted(sentences[label])) for label in labels}


def _by_length(rows: Sequence[_Comparison]) -> dict[str, Group]:
    bands: defaultdict[int, list[int]] = defaultdict(list)
    for position, row in enumerate(rows):
        below = (row.length - 1) // _BAND_WIDTH * _BAND_WIDTH
        bands[min(below, _LONGEST_BANDED)].append(position)
    return {
        _band_name(below): Group(sum((rows[position].score for position in band), Score()), band)
        for below, band in sorted(bands.items())
    }


def _band_name(below: int) -> str:
    return f"{below + 1}+" if below == _LONGEST_BANDED else f"{below + 1}–{below + _BAND_WIDTH}"
