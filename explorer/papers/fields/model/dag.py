"""Directed acyclic graphs with labelled nodes, and an attribute on each arc."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

Arc: TypeAlias = tuple[int, str, int]
"""An arc holds a node, an attribute, and the node that is the attribute's value."""
UNLABELLED = ""
BARE = r"""(?!['%])(?:(?!->)[^\s()\[\]<>⟨⟩=:|#&"“”→])+"""
"""This pattern matches a label or an attribute that needs no quotes."""


class Dag(NamedTuple):
    """Nodes are numbered from 0. No node has two arcs with one attribute.

    Every dag that the package makes is numbered canonically, so isomorphic dags are equal.

    >>> print(Dag(("S", "A", "A", "a"), ((0, "1", 1), (0, "2", 2), (1, "1", 3), (2, "1", 3))))
    (S (A [1]=a) (A [1]))
    """

    labels: tuple[str, ...]
    arcs: tuple[Arc, ...]

    def children(self) -> list[dict[str, int]]:
        """Return each node's values by attribute: numbered attributes first, then names."""
        children: list[dict[str, int]] = [{} for _ in self.labels]
        for source, attribute, target in sorted(self.arcs, key=_reading_order):
            children[source][attribute] = target
        return children

    def shared(self) -> set[int]:
        """Return the reentrant nodes, which are those that more than one arc leads to."""
        arrivals = Counter(target for _, _, target in self.arcs)
        return {node for node, arcs in arrivals.items() if arcs > 1}

    def __str__(self) -> str:
        """Write the dag as in a corpus. A feature may have several roots, which `&` joins."""
        children, shared = self.children(), self.shared()
        roots = sorted(set(range(len(self.labels))) - {target for _, _, target in self.arcs})
        waiting: list[int | str] = [part for root in roots[::-1] for part in (root, " & ")][:-1]
        tags: dict[int, str] = {}
        written = []
        while waiting:
            node = waiting.pop()
            if isinstance(node, str):
                written.append(node)
            elif node in tags:
                written.append(tags[node])
            else:
                if node in shared:
                    tags[node] = f"[{len(tags) + 1}]"
                    written.append(f"{tags[node]}=")
                if children[node]:
                    written.append("(")
                    waiting.append(")")
                written.append(spell(self.labels[node]))
                for place, (name, child) in reversed([*enumerate(children[node].items(), 1)]):
                    waiting += child, " " if name == str(place) else f" {spell(name)}:"
        return "".join(written)


def spell(symbol: str) -> str:
    r"""Return a label or an attribute as the notations write it.

    >>> print(*map(spell, ["PRP$", "", ":", "'s"]))
    PRP$ _ ':' '\'s'
    """
    if re.fullmatch(BARE, symbol) and symbol not in ("_", "ε"):
        return symbol
    return "'" + re.sub(r"(['\\])", r"\\\1", symbol) + "'" if symbol else "_"


def _reading_order(arc: Arc) -> tuple[bool, int, str]:
    name = arc[1]
    return (False, len(name), name) if name.isdigit() else (True, 0, name)


def canonical(
    labels: Sequence[str], children: Sequence[Mapping[str, int]], find: Callable[[int], int] = int
) -> tuple[Dag, dict[int, int]]:
    """Return the dag below node 0, and each old node's new number. `find` follows merged nodes.

    Nodes are numbered as a breadth-first walk meets them, taking attributes in order. That walk
    depends only on the graph's shape.
    """
    order = [find(0)]
    numbers = {order[0]: 0}
    arcs = []
    for source, node in enumerate(order):  # the list grows as it is read
        if below := children[node]:
            for attribute in sorted(below):
                child = find(below[attribute])
                if child not in numbers:
                    numbers[child] = len(order)
                    order.append(child)
                arcs.append((source, attribute, numbers[child]))
    return Dag(tuple([labels[node] for node in order]), tuple(arcs)), numbers


def has_cycle(
    top: int, children: Sequence[Mapping[str, int]], find: Callable[[int], int] = int
) -> bool:
    """Say whether some node at or below `top` lies below itself."""
    path = {top: iter(children[top].values())}
    cleared = set()
    while path:
        for child in map(find, next(reversed(path.values()))):
            if child in path:
                return True
            if child not in cleared:
                path[child] = iter(children[child].values())
                break
        else:
            cleared.add(path.popitem()[0])
    return False
