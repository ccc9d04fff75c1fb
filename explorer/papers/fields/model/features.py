"""Features are small connected subdags, built by joining two smaller ones with an arc.

So a feature is a tree if the arcs' directions are ignored, though it may have several roots. It is
a `Dag` in which arc i joins node i + 1 to an earlier node.
"""

from collections.abc import Sequence
from typing import Any, NewType

from explorer.errors import ExplorerError
from explorer.papers.fields.model.dag import Arc, Dag
from explorer.papers.fields.model.notation import read_dag

Feature = NewType("Feature", Dag)
MAX_NODES = 7


def atom(label: str) -> Feature:
    return Feature(Dag((label,), ()))


def joined(upper: Feature, source: int, attribute: str, lower: Feature, target: int) -> Feature:
    """Two features, with an arc from a node of one to a node of the other.

    >>> print(joined(atom("A"), 0, "1", joined(atom("B"), 0, "1", atom("a"), 0), 1))
    (A [1]=a) & (B [1])
    """
    shift = len(upper.labels)
    moved = [(one + shift, name, other + shift) for one, name, other in lower.arcs]
    arcs = [*upper.arcs, (source, attribute, target + shift), *moved]
    return _canonical(upper.labels + lower.labels, arcs)


def read_feature(text: str) -> Feature:
    """A feature with one root, in the notation for dags."""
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
