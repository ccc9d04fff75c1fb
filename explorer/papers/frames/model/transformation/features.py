"""The features of every edit in every context (Table 2), as one sparse matrix."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from explorer.errors import ExplorerError
from explorer.papers.frames.model.frame import Floats
from explorer.papers.frames.model.transformation.edits import (
    DELETE,
    HALT,
    INSERT,
    KINDS,
    SUBSTITUTE,
    SWAP,
    Context,
)

Ints: TypeAlias = NDArray[np.intp]
Template: TypeAlias = tuple[str, ...]
"""The fields of a `Context` that a feature tests, and `new` for the label that the edit adds."""

_AROUND: list[Template] = [(), ("left",), ("right",), ("left", "right")]


def _beside(*fields: str) -> list[Template]:
    return [fields, (*fields, "left"), (*fields, "right")]


def _sided(templates: list[Template]) -> list[Template]:
    return templates + [("side", *template) for template in templates]


TEMPLATES: dict[str, list[Template]] = {
    INSERT: _sided(_AROUND + _beside("new")),
    DELETE: _sided(_AROUND + _beside("old")),
    SUBSTITUTE: _sided(_AROUND + _beside("old") + _beside("new") + [("old", "new")]),
    SWAP: _sided(_AROUND + _beside("old", "second") + [("old",), ("second",)]),
    HALT: [(), ("length",), ("core",)],
}
OFFSETS = {INSERT: -2.0, DELETE: -2.0, SUBSTITUTE: -2.0, SWAP: -4.0, HALT: 0.0}
"""Fixed scores, so that with every weight at zero a walk soon halts."""
ADDING = INSERT, SUBSTITUTE
MAX_CHOICES = 2_000_000


class Feature(NamedTuple):
    kind: str
    tests: dict[str, str | int | None]


class Features:
    """A *choice* is a context, with a new label if its kind adds one. Many arcs share a choice.

    `matrix` is choices × features. Only features that some choice has get a column.
    """

    def __init__(self, contexts: Sequence[Context], unigram: Mapping[str, float]) -> None:
        self.contexts, self.labels = contexts, tuple(unigram)
        self.label_numbers = {label: number for number, label in enumerate(self.labels)}
        sizes = np.array([len(unigram) if each.kind in ADDING else 1 for each in contexts])
        if sizes.sum() > MAX_CHOICES:
            raise ExplorerError(
                f"With {len(unigram):,} labels these frames have {sizes.sum():,} different edits, "
                f"and at most {MAX_CHOICES:,} fit in memory. Use fewer trees or coarser labels."
            )
        self.first: Ints = np.cumsum(sizes) - sizes
        """Each context's first choice. The rest follow, in the order of the labels."""
        self.context: Ints = np.repeat(np.arange(len(contexts)), sizes)
        self.new: Ints = np.arange(len(self.context)) - self.first[self.context]
        self.kind: Ints = np.array([KINDS.index(each.kind) for each in contexts])[self.context]
        self.offsets = self._offsets(np.log(list(unigram.values())))
        self._number_features()

    def _offsets(self, log_unigram: Floats) -> Floats:
        offsets: Floats = np.array([OFFSETS[kind] for kind in KINDS])[self.kind]
        adds = np.isin(self.kind, [KINDS.index(kind) for kind in ADDING])
        offsets[adds] += log_unigram[self.new[adds]]
        for first, context in zip(self.first, self.contexts, strict=True):
            if context.kind == SUBSTITUTE and context.old is not None:
                offsets[first + self.label_numbers[context.old]] = -np.inf  # not a change
        return offsets

    def _number_features(self) -> None:
        columns = zip(Context._fields, zip(*self.contexts, strict=True), strict=True)
        codes = {field: _coded(values)[self.context] for field, values in columns}
        codes["new"] = self.new
        self._origins: list[tuple[Template, int]] = []  # each feature, by a choice that has it
        rows, features = [], []
        for number, kind in enumerate(KINDS):
            choices = np.flatnonzero((self.kind == number) & np.isfinite(self.offsets))
            for template in TEMPLATES[kind]:
                keys = np.zeros(len(choices), dtype=np.int64)
                for field in template:
                    keys = keys * (codes[field].max() + 1) + codes[field][choices]
                _, examples, inverse = np.unique(keys, return_index=True, return_inverse=True)
                rows.append(choices)
                features.append(len(self._origins) + inverse)
                self._origins += [(template, choice) for choice in choices[examples].tolist()]
        where = np.concatenate(rows).astype(np.int32), np.concatenate(features).astype(np.int32)
        shape = len(self.context), len(self._origins)
        self.matrix = sparse.csr_array((np.ones(len(where[0])), where), shape=shape)
        self.matrix.sort_indices()

    def __len__(self) -> int:
        return len(self._origins)

    def __getitem__(self, feature: int) -> Feature:
        template, choice = self._origins[feature]
        context = self.contexts[self.context[choice]]
        tests = {
            field: self.labels[self.new[choice]] if field == "new" else getattr(context, field)
            for field in template
        }
        return Feature(context.kind, tests)

    def of(self, choice: int) -> Ints:
        """Return the choice's features, in the order of its kind's templates."""
        start, end = self.matrix.indptr[choice : choice + 2]
        return np.array(self.matrix.indices[start:end], dtype=np.intp)

    def of_kind(self, kind: str) -> NDArray[np.bool_]:
        """Return a mask of the features that belong to that kind of arc."""
        return np.array(self.kind[[choice for _, choice in self._origins]] == KINDS.index(kind))

    @cached_property
    def merged_into(self) -> Ints:
        """Map each feature to itself, or to its twin with no side if the same choices have both."""
        choices, merged = np.bincount(self.matrix.indices), np.arange(len(self))
        for feature, (template, choice) in enumerate(self._origins):
            if "side" in template:
                place = TEMPLATES[KINDS[self.kind[choice]]].index(template[1:])
                twin = self.matrix.indices[self.matrix.indptr[choice] + place]
                if choices[twin] == choices[feature]:
                    merged[feature] = twin
        return merged


def _coded(values: Sequence[object]) -> Ints:
    codes: dict[object, int] = {}
    return np.array([codes.setdefault(value, len(codes)) for value in values])
