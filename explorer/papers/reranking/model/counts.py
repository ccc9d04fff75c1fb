"""Lists of parses as one sparse matrix of feature counts.

A conditional field sees only how a sentence's parses differ. So each row holds a parse's counts
less those of the first in its list, and whatever all the parses share is never looked at.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count, repeat
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from explorer.papers.reranking.model.features import TEMPLATES, Feature, Site, count_sites
from explorer.papers.reranking.model.nbest import Candidates
from explorer.parsing.pcfg.tables import Ints

_LISTS_AT_ONCE = 200


class Counts(NamedTuple):
    """One list's counts, as the product of two factors that are far smaller."""

    in_parses: sparse.csr_array
    """[parse, site]"""
    features: Ints
    """Each site's features in turn. One that the vocabulary lacks is −1."""
    sizes: Ints
    """[site] How many features it has."""


class Vocabulary:
    """Numbers features as it meets them or, if it is given some, knows only those."""

    def __init__(self, features: Iterable[Feature] | None = None) -> None:
        self._is_open = features is None
        following = count().__next__
        self._numbers: dict[str, dict[Any, int]] = {
            template.title: defaultdict(following) for template in TEMPLATES
        }
        for template, values in features or ():
            self._numbers[template.title][values] = following()
        self._readers = defaultdict(list)
        for template in TEMPLATES:
            self._readers[template.site].append((template.read, self._numbers[template.title]))

    def __len__(self) -> int:
        return sum(map(len, self._numbers.values()))

    def features(self, numbers: Sequence[int]) -> list[Feature]:
        wanted = set(numbers)
        found = {
            number: Feature(template, values)
            for template in TEMPLATES
            for values, number in self._numbers[template.title].items()
            if number in wanted
        }
        return [found[number] for number in numbers]

    def count(self, candidates: Candidates) -> Counts:
        sites, in_parses = count_sites(candidates)
        in_parses -= in_parses[0].copy()
        columns: defaultdict[type[Site], list[int]] = defaultdict(list)
        for column in np.flatnonzero(in_parses.any(axis=0)).tolist():
            columns[type(sites[column])].append(column)
        order, sizes, features = list[int](), list[int](), [np.empty(0, np.int32)]
        for kind, own in columns.items():
            varying, found = [sites[column] for column in own], list[int]()
            for read, numbers in self._readers[kind]:
                values = map(read, varying)
                if self._is_open:
                    found += map(numbers.__getitem__, values)
                else:
                    found += map(numbers.get, values, repeat(-1))
            features.append(np.array(found, np.int32).reshape(-1, len(own)).T.ravel())
            order += own
            sizes += [len(self._readers[kind])] * len(own)
        differences = sparse.csr_array(in_parses[:, order].astype(np.float32))
        return Counts(differences, np.concatenate(features), np.array(sizes, np.int32))


def matrix(lists: Sequence[Counts], columns: Ints) -> sparse.csr_array:
    """Stack the lists' counts of the features numbered `columns`, as [parse, column]."""
    size = max(columns.max(initial=0), *(one.features.max(initial=0) for one in lists)) + 2
    column_of = np.full(size, -1, np.int32)  # the last is for features that have no number
    column_of[columns] = np.arange(len(columns))
    blocks = []
    for first in range(0, len(lists), _LISTS_AT_ONCE):
        in_parses, features, sizes = zip(*lists[first : first + _LISTS_AT_ONCE], strict=True)
        found, counts = column_of[np.concatenate(features)], np.concatenate(sizes)
        sites, kept = np.repeat(np.arange(len(counts), dtype=np.int32), counts), found >= 0
        entries = np.ones(kept.sum(), np.float32), (sites[kept], found[kept])
        in_sites = sparse.csr_array(entries, shape=(len(counts), len(columns)))
        blocks.append(sparse.block_diag(in_parses, format="csr") @ in_sites)
    return sparse.vstack(blocks, format="csr")


def common_features(lists: Sequence[Counts], least: int) -> Ints:
    """Return the features whose sites tell parses apart in at least so many lists."""
    distinct = [np.unique(one.features) for one in lists]
    return np.flatnonzero(np.bincount(np.concatenate(distinct)) >= least)
