"""A tree's fragments, and the ways to cut it into them, listed one by one.

A *fragment* is a connected part of a tree in which each node has all its children or none. A node
with none is a *site*, where another fragment goes: `(S (NP) (VP (V left)))`.
"""

from collections.abc import Callable, Iterator
from itertools import chain, product
from math import prod
from typing import NamedTuple, TypeAlias, TypeVar

from explorer.errors import ExplorerError
from explorer.trees.tree import Node, Tree

MAX_FRAGMENTS = 3000
MAX_DERIVATIONS = 4096

Derivation: TypeAlias = tuple[Tree, ...]
"""Each fragment fills the leftmost open site."""
_Value = TypeVar("_Value")


class Occurrence(NamedTuple):
    """A fragment at its place in a tree. Nodes go by their positions in `inner_nodes`."""

    fragment: Tree
    top: int
    sites: tuple[int, ...]


def inner_nodes(tree: Tree) -> list[Tree]:
    """Return the phrases, tags and sites in preorder."""
    return [node for node in tree.nodes() if isinstance(node, Tree)]


def _from_below(tree: Tree, value: Callable[[int, Tree, list[_Value]], _Value]) -> list[_Value]:
    """Compute each inner node's value from its position and the values of its inner children."""
    found: list[_Value] = []
    waiting: list[_Value] = []
    for position, node in reversed(list(enumerate(inner_nodes(tree)))):
        below = [waiting.pop() for child in node.children if isinstance(child, Tree)]
        waiting.append(value(position, node, below))
        found.append(waiting[-1])
    return found[::-1]


def fragment_counts(tree: Tree, depth: int | None = None) -> list[int]:
    """Count the fragments that start at each inner node. Each child is a site or starts one itself.

    >>> from explorer import parse_tree
    >>> fragment_counts(parse_tree("(S (A a) (A a))")), fragment_counts(parse_tree("(S (A a))"), 1)
    ([4, 1, 1], [1, 1])
    """
    if depth is None:
        return _from_below(tree, lambda _, __, below: prod(1 + count for count in below))

    def by_depth(_: int, __: Tree, below: list[list[int]]) -> list[int]:
        return [0, *(prod([1 + counts[less] for counts in below]) for less in range(depth))]

    return [counts[depth] for counts in _from_below(tree, by_depth)]


def occurrences(tree: Tree, depth: int | None = None) -> list[Occurrence]:
    """List every fragment of at most `depth` levels of rules, a parent's before its children's.

    >>> from explorer import parse_tree
    >>> [str(found.fragment) for found in occurrences(parse_tree("(S (A a) b)"))]
    ['(S (A) b)', '(S (A a) b)', '(A a)']
    """
    check_size("The tree has", sum(fragment_counts(tree, depth)), "fragments", MAX_FRAGMENTS)

    def at(top: int, node: Tree, below: list[list[tuple[Occurrence, int]]]) -> _Found:
        choices = map(cut_or_kept, below)
        options = [[(c, (), 0)] if isinstance(c, str) else next(choices) for c in node.children]
        found = []
        for chosen in product(*options):
            children, sites, depths = zip(*chosen, strict=True)
            fragment = Tree(node.label, children)
            found.append((Occurrence(fragment, top, tuple(chain(*sites))), 1 + max(depths)))
        return found

    def cut_or_kept(child: _Found) -> list[tuple[Node, tuple[int, ...], int]]:
        fragment, top, _ = child[0][0]
        kept = [(one.fragment, one.sites, levels) for one, levels in child if levels != depth]
        return [(Tree(fragment.label, ()), (top,), 0), *kept]

    return [found for node in _from_below(tree, at) for found, _ in node]


_Found: TypeAlias = list[tuple[Occurrence, int]]
"""The fragments that start at one node, each with its depth."""


def derivations(tree: Tree) -> Iterator[Derivation]:
    """Yield every derivation. Each inner node but the top is cut or not, so n nodes give 2ⁿ⁻¹."""
    below_top = len(inner_nodes(tree)) - 1
    check_size("The tree has", 2**below_top, "derivations", MAX_DERIVATIONS)
    for is_cut in product((False, True), repeat=below_top):
        yield cut_at(tree, {place for place, cut in enumerate(is_cut, start=1) if cut})


def cut_at(tree: Tree, cuts: set[int]) -> Derivation:
    """Cut a tree into fragments at these positions among its inner nodes.

    >>> from explorer import parse_tree
    >>> print(*cut_at(parse_tree("(S (A a) (B b))"), {2}))
    (S (A a) (B)) (B b)
    """
    fragments = []

    def rest(position: int, node: Tree, below: list[Tree]) -> Tree:
        inner = iter(below)
        kept = Tree(node.label, tuple(c if isinstance(c, str) else next(inner) for c in node[1]))
        if position and position not in cuts:
            return kept
        fragments.append(kept)
        return Tree(node.label, ())

    _from_below(tree, rest)
    return tuple(reversed(fragments))


def matches(fragment: Tree, node: Tree) -> bool:
    """Return whether the fragment starts at this node."""
    pairs: list[tuple[Node, Node]] = [(fragment, node)]
    for ours, theirs in pairs:  # The list grows as it is read.
        if isinstance(ours, str) or isinstance(theirs, str):
            if ours != theirs:
                return False
        elif ours.label != theirs.label or len(ours.children) not in (0, len(theirs.children)):
            return False
        elif ours.children:
            pairs += zip(ours.children, theirs.children, strict=True)
    return True


def check_size(subject: str, size: int, things: str, most: int) -> None:
    if size > most:
        amount = f"{size:,}" if size < 10**12 else f"over 10^{(size.bit_length() - 1) * 3 // 10}"
        raise ExplorerError(
            f"{subject} {amount} {things}, and at most {most:,} can be listed. "
            "Each further node can double them, so use smaller trees."
        )
