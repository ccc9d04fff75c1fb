"""Features (section 4 of the paper), and how often they occur in dags.

A feature is a small connected subdag, built by joining two smaller ones with an arc. So it is a
tree if the arcs' directions are ignored, though it may have several roots. It is stored as a `Dag`
in which arc i joins node i + 1 to an earlier node. `DagTable` relies on that order to find a
feature in many dags at once, by joining tables of arcs as a database would.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple, NewType, TypeAlias

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.fields.model.arrays import Integers
from explorer.papers.fields.model.dag import Arc, Dag
from explorer.papers.fields.model.notation import read_dag

Feature = NewType("Feature", Dag)
MAX_NODES = 7
ArcKind: TypeAlias = tuple[str, str, str]
"""A kind of arc is the label above, the attribute, and the label below."""
_MAX_EMBEDDINGS = 1_000_000
_NO_ARCS = np.empty((0, 2), dtype=np.int64)


def atom(label: str) -> Feature:
    return Feature(Dag((label,), ()))


def joined(upper: Feature, source: int, attribute: str, lower: Feature, target: int) -> Feature:
    """Join two features by an arc from a node of one to a node of the other.

    >>> print(joined(atom("A"), 0, "1", joined(atom("B"), 0, "1", atom("a"), 0), 1))
    (A [1]=a) & (B [1])
    """
    shift = len(upper.labels)
    moved = [(one + shift, name, other + shift) for one, name, other in lower.arcs]
    arcs = [*upper.arcs, (source, attribute, target + shift), *moved]
    return _canonical(upper.labels + lower.labels, arcs)


def read_feature(text: str) -> Feature:
    """Read a feature with one root, in the notation for dags."""
    dag = read_dag(text, "The feature")
    if dag.shared() or len(dag.labels) > MAX_NODES:
        raise ExplorerError(f"A typed feature has at most {MAX_NODES} nodes, none of them shared.")
    return _canonical(*dag)


def _canonical(labels: Sequence[str], arcs: Sequence[Arc]) -> Feature:
    """Describe the tree as seen from each root, and number it by the least description."""
    around: list[list[tuple[bool, str, int]]] = [[] for _ in labels]
    for source, attribute, target in arcs:
        around[source].append((False, attribute, target))
        around[target].append((True, attribute, source))

    def described(node: int, origin: int) -> tuple[str, list[Any]]:
        onward = [(up, name, described(n, node)) for up, name, n in around[node] if n != origin]
        return labels[node], sorted(onward)

    new_labels: list[str] = []
    new_arcs: list[Arc] = []

    def number(label: str, onward: list[Any]) -> None:
        node = len(new_labels)
        new_labels.append(label)
        for leads_up, attribute, neighbour in onward:
            other = len(new_labels)
            new_arcs.append((other, attribute, node) if leads_up else (node, attribute, other))
            number(*neighbour)

    roots = set(range(len(labels))) - {target for _, _, target in arcs}
    number(*min(described(root, -1) for root in roots))
    return Feature(Dag(tuple(new_labels), tuple(new_arcs)))


class TooCommonError(ExplorerError):
    """A feature through a much-shared node can have more embeddings than memory holds."""


class Occurrences(NamedTuple):
    dags: Integers
    """The indices of the dags that have the feature."""
    counts: Integers


class DagTable:
    """An index of many dags' nodes by label and arcs by kind. Nodes are numbered in one series."""

    def __init__(self, dags: Sequence[Dag]) -> None:
        self.dags = dags
        nodes: defaultdict[str, list[int]] = defaultdict(list)
        arcs: defaultdict[ArcKind, list[int]] = defaultdict(list)
        first = 0
        for labels, dag_arcs in dags:
            for node, label in enumerate(labels, first):
                nodes[label].append(node)
            for source, name, target in dag_arcs:
                arcs[labels[source], name, labels[target]] += first + source, first + target
            first += len(labels)
        self.nodes = {label: np.array(found) for label, found in nodes.items()}
        self.arcs = {kind: np.array(ends).reshape(-1, 2) for kind, ends in arcs.items()}
        self._dag_of = np.repeat(np.arange(len(dags)), [len(dag.labels) for dag in dags])
        self._sorted: dict[tuple[ArcKind, bool], tuple[Integers, Integers]] = {}
        self._found: dict[Feature, Occurrences] = {}

    def embeddings(self, feature: Feature) -> Integers:
        """Return a row for each way to map the feature onto distinct nodes, keeping its arcs."""
        rows: Integers = self.nodes.get(feature.labels[0], _NO_ARCS[:, 0])[:, None]
        for source, name, target in feature.arcs:
            kind = feature.labels[source], name, feature.labels[target]
            known, new = self._arcs_by_end(kind, by_source=source < target)
            if rows.shape[1] == 1:
                rows = np.column_stack([known, new])
                continue
            ends = rows[:, min(source, target)]
            starts = np.searchsorted(known, ends)
            matches = np.searchsorted(known, ends, side="right") - starts
            if (total := matches.sum()) > _MAX_EMBEDDINGS:
                raise TooCommonError(f"The feature {feature} occurs too often to count.")
            reached = new[
                np.repeat(starts - matches.cumsum() + matches, matches) + np.arange(total)
            ]
            rows = np.repeat(rows, matches, axis=0)
            rows = np.column_stack([rows, reached])[(rows != reached[:, None]).all(axis=1)]
        return rows

    def _arcs_by_end(self, kind: ArcKind, by_source: bool) -> tuple[Integers, Integers]:
        if (kind, by_source) not in self._sorted:
            ends = self.arcs.get(kind, _NO_ARCS)[:, :: 1 if by_source else -1]
            order = np.argsort(ends[:, 0], kind="stable")
            self._sorted[kind, by_source] = ends[order, 0], ends[order, 1]
        return self._sorted[kind, by_source]

    def occurrences(self, feature: Feature) -> Occurrences:
        """Count a feature in each dag. Embeddings that differ only by a symmetry count once."""
        if feature not in self._found:
            dags, counts = np.unique(
                self._dag_of[self.embeddings(feature)[:, 0]], return_counts=True
            )
            self._found[feature] = Occurrences(dags, counts // _symmetries(feature))
        return self._found[feature]

    def counts(self, features: Sequence[Feature]) -> Integers:
        """Return a table whose entry [x, i] is how often feature i occurs in dag x."""
        table = np.zeros((len(self.dags), len(features)), dtype=np.int64)
        for column, feature in enumerate(features):
            dags, counts = self.occurrences(feature)
            table[dags, column] = counts
        return table


def _symmetries(feature: Feature) -> int:
    """Count a feature's automorphisms. Only arcs with one attribute into one node can swap."""
    if len({arc[1:] for arc in feature.arcs}) == len(feature.arcs):
        return 1
    return len(DagTable([feature]).embeddings(feature))


def covered(dag: Dag, feature: Feature) -> tuple[set[int], set[tuple[int, str]]]:
    """Return the nodes, and the arcs by source and attribute, that lie in some occurrence."""
    rows = DagTable([dag]).embeddings(feature).tolist()
    nodes = {node for row in rows for node in row}
    return nodes, {(row[source], name) for row in rows for source, name, _ in feature.arcs}
