"""Johnson's Flatten: an NP absorbs its first child, if that is an NP.

    (NP (NP α) …)  →  (NP α …)

Different trees flatten alike, so the inverse is a guess: the fragment that each flat local tree
most often came from in training.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self, TypeAlias

from explorer.transforms.base import Transform, is_phrase
from explorer.transforms.editing import LocalTree, local_tree
from explorer.trees.tree import Node, Tree

Fragment: TypeAlias = tuple[tuple[str, int], ...]
"""A fragment lists the absorbed NPs, innermost first, each as its label and number of children."""


def _absorb(phrase: Tree) -> tuple[Tree, Fragment]:
    """Return an NP without the chain of NPs down its left edge, and that chain."""
    children = phrase.children
    absorbed = []
    while isinstance(first := children[0], Tree) and is_phrase(first, "NP"):
        absorbed.append((first.label, len(first.children)))
        children = first.children + children[1:]
    return Tree(phrase.label, children) if absorbed else phrase, tuple(reversed(absorbed))


@dataclass(frozen=True)
class Flatten(Transform):
    """
    >>> from explorer import parse_tree
    >>> tree = parse_tree("(NP (NP (D a) (N cup)) (PP (P of) (NP (N tea))))")
    >>> flatten = Flatten().fit([tree])
    >>> print(flatten.apply(tree))
    (NP (D a) (N cup) (PP (P of) (NP (N tea))))
    >>> flatten.undo(flatten.apply(tree)) == tree
    True
    """

    title = "Flat NPs"
    summary = "An NP that begins with an NP absorbs that NP's children."
    way_back = (
        "Each flat NP becomes the fragment that it most often came from in training; "
        "one never seen stays flat."
    )

    fragments: Mapping[LocalTree, Fragment] = field(default_factory=dict, kw_only=True, repr=False)

    def fit(self, trees: Sequence[Tree]) -> Self:
        seen: defaultdict[LocalTree, Counter[Fragment]] = defaultdict(Counter)
        waiting: list[Node] = list(trees)
        while waiting:
            node = waiting.pop()
            if isinstance(node, str) or node.is_tag:
                continue
            if is_phrase(node, "NP"):
                node, fragment = _absorb(node)
                seen[local_tree(node)][fragment] += 1
            waiting += node.children
        return replace(self, fragments={flat: _commonest(seen[flat]) for flat in seen})

    def apply(self, tree: Tree) -> Tree:
        return tree.rewrite(lambda node: _absorb(node)[0] if is_phrase(node, "NP") else node)

    def undo(self, tree: Tree) -> Tree:
        return tree.rewrite(self._unflatten)

    def _unflatten(self, phrase: Tree) -> Tree:
        children = phrase.children
        for label, width in self.fragments.get(local_tree(phrase), ()):
            children = (Tree(label, children[:width]), *children[width:])
        return Tree(phrase.label, children)


def _commonest(counts: Counter[Fragment]) -> Fragment:
    """Ties go to the smaller fragment, so that the order of the training trees does not matter."""
    return min(counts, key=lambda fragment: (-counts[fragment], len(fragment), fragment))
