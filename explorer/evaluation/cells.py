"""A sentence's CKY chart as a class would fill it: cell by cell, the shortest spans first."""

from typing import NamedTuple, TypeAlias

import numpy as np

from explorer.evaluation.ambiguity import Ambiguity
from explorer.parsing.forest.forest import Constituent
from explorer.parsing.pcfg.grammar import Terminal
from explorer.trees.tree import ROOT_LABELS

CellSpan: TypeAlias = tuple[int, int]


class Entry(NamedTuple):
    constituent: Constituent
    log_best: float
    log_inside: float
    posterior: float


class Summary(NamedTuple):
    label: str
    """The label of the cell's most important entry, without annotations if it can be."""
    entries: int
    posterior: float
    """The posterior probability of that label over the cell's span."""


def filling_order(length: int) -> list[CellSpan]:
    """
    >>> filling_order(3)
    [(0, 1), (1, 2), (2, 3), (0, 2), (1, 3), (0, 3)]
    """
    widths = range(1, length + 1)
    return [(start, start + width) for width in widths for start in range(length - width + 1)]


def best_spans(ambiguity: Ambiguity) -> set[CellSpan]:
    """Return the cells that the most probable derivation uses."""
    forest = ambiguity.forest
    if not (best := next(forest.derivations(), None)):
        return set()
    # Over a bare word, as in a typed grammar, a phrase looks like a tag.
    pairs = enumerate(zip(best.tree.tokens(), forest.sentence, strict=True))
    over_words = {(at, at + 1) for at, (ours, given) in pairs if ours != given}
    return over_words | {(start, end) for _, start, end in best.tree.spans()}


class Cells:
    """The phrases in each cell. Those that parses use most come first, then the most probable.

    The root comes last: it only repeats what is under it.
    """

    def __init__(self, ambiguity: Ambiguity) -> None:
        self._ambiguity, analyser = ambiguity, ambiguity.analyser
        self._columns = entries = ambiguity.forest.entries
        self._symbols = analyser.parser.symbols
        totals = [
            0 if isinstance(s, Terminal) else analyser.grammar.totals[s] for s in self._symbols
        ]
        self._frequency = np.array(totals)
        self._is_root = np.array([symbol in ROOT_LABELS for symbol in self._symbols])
        phrases = np.flatnonzero(self._frequency[entries.symbol])
        start, end = entries.start[phrases], entries.end[phrases]
        groups = np.split(phrases, np.flatnonzero(np.diff(start) | np.diff(end)) + 1)
        self._rows = {
            (int(entries.start[rows[0]]), int(entries.end[rows[0]])): rows
            for rows in groups
            if len(rows)
        }

    def entries(self, span: CellSpan) -> list[Entry]:
        symbol, _, _, *numbers = self._columns
        return [
            Entry(
                Constituent(self._symbols[symbol[row]], *span),
                *(float(column[row]) for column in numbers),
            )
            for row in self._in_order(span)
        ]

    def summaries(self) -> dict[CellSpan, Summary]:
        likeliest: dict[CellSpan, tuple[float, str]] = {}
        for (label, start, end), posterior in self._ambiguity.posteriors.items():
            if label not in ROOT_LABELS and posterior > likeliest.get((start, end), (0, ""))[0]:
                likeliest[start, end] = posterior, label
        found = {}
        for span, rows in sorted(self._rows.items()):
            posterior, label = likeliest.get(span) or (0, self._first_label(span))
            found[span] = Summary(label, len(rows), posterior)
        return found

    def _first_label(self, span: CellSpan) -> str:
        plain = self._ambiguity.analyser.projection.plain
        numbers = self._columns.symbol[self._in_order(span)].tolist()
        return str(next((plain[n][0] for n in numbers if plain[n]), self._symbols[numbers[0]]))

    def _in_order(self, span: CellSpan) -> list[int]:
        """Sort a cell only on demand: a large grammar's chart has too many to sort them all."""
        if (rows := self._rows.get(span)) is None:
            return []
        symbol = self._columns.symbol[rows]
        weight = self._columns.log_inside[rows] + np.log(self._frequency[symbol])
        order = np.lexsort((-weight, -self._columns.posterior[rows], self._is_root[symbol]))
        return list(rows[order])
