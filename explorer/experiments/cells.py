"""A sentence's CKY chart as a class would fill it: cell by cell, the shortest spans first."""

from typing import NamedTuple, TypeAlias

import numpy as np

from explorer.experiments.ambiguity import Ambiguity
from explorer.forest.forest import Constituent
from explorer.pcfg.grammar import Terminal
from explorer.trees.tree import ROOT_LABELS

Extent: TypeAlias = tuple[int, int]


class Entry(NamedTuple):
    constituent: Constituent
    log_best: float
    log_inside: float
    posterior: float


class Summary(NamedTuple):
    label: str
    """Of the entry that matters most, in the treebank's terms if it can be."""
    entries: int
    posterior: float
    """That of the treebank's likeliest label here."""


def filling_order(length: int) -> list[Extent]:
    """
    >>> filling_order(3)
    [(0, 1), (1, 2), (2, 3), (0, 2), (1, 3), (0, 3)]
    """
    widths = range(1, length + 1)
    return [(start, start + width) for width in widths for start in range(length - width + 1)]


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
        frequency = np.array(totals)[entries.symbol]
        phrases = np.flatnonzero(frequency)
        weight = entries.log_inside[phrases] + np.log(frequency[phrases])
        width = len(ambiguity.words) + 1
        cell = entries.start[phrases] * width + entries.end[phrases]
        is_root = np.array([symbol in ROOT_LABELS for symbol in self._symbols])[entries.symbol]
        order = np.lexsort((-weight, -entries.posterior[phrases], is_root[phrases], cell))
        cells, firsts = np.unique(cell[order], return_index=True)
        groups = np.split(phrases[order], firsts[1:])
        self._rows = {
            divmod(int(key), width): rows for key, rows in zip(cells, groups, strict=False)
        }

    def entries(self, extent: Extent) -> list[Entry]:
        symbol, _, _, *figures = self._columns
        return [
            Entry(
                Constituent(self._symbols[symbol[row]], *extent),
                *(float(column[row]) for column in figures),
            )
            for row in self._rows.get(extent, ())
        ]

    def summaries(self) -> dict[Extent, Summary]:
        plain = self._ambiguity.analyser.projection.plain
        likeliest: dict[Extent, tuple[float, str]] = {}
        for (label, start, end), posterior in self._ambiguity.posteriors.items():
            if label not in ROOT_LABELS and posterior > likeliest.get((start, end), (0, ""))[0]:
                likeliest[start, end] = posterior, label
        found = {}
        for extent, rows in self._rows.items():
            numbers = self._columns.symbol[rows].tolist()
            first = next((plain[n][0] for n in numbers if plain[n]), self._symbols[numbers[0]])
            posterior, label = likeliest.get(extent, (0, str(first)))
            found[extent] = Summary(label, len(rows), posterior)
        return found
