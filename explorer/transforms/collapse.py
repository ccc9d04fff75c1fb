"""A chain of phrases, each the only child of the one above, becomes one node."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from explorer.transforms.base import Transform
from explorer.transforms.editing import rewrite_below_root
from explorer.trees.labels import is_token, joined, made_with, role_of, unused_mark
from explorer.trees.tree import Tree


@dataclass(frozen=True)
class Collapse(Transform):
    """
    >>> from explorer import parse_tree
    >>> print(Collapse().apply(parse_tree("(ROOT (SBAR (S (VP (VB go)))))")))
    (ROOT (SBAR+S+VP (VB go)))
    """

    title = "Collapsed unary chains"
    summary = "A phrase whose only child is a phrase merges with it, as in S+VP."
    way_back = "Each merged node becomes its chain again, which loses nothing."

    mark: str = field(default="+", kw_only=True)

    def fit(self, trees: Sequence[Tree]) -> Self:
        return replace(self, mark=unused_mark("+⊕", trees))

    def apply(self, tree: Tree) -> Tree:
        return rewrite_below_root(tree, self._merge)

    def undo(self, tree: Tree) -> Tree:
        return tree.rewrite(self._expand)

    def _merge(self, phrase: Tree) -> Tree:
        only, *others = phrase.children
        if others or isinstance(only, str) or is_token(only) or role_of(phrase):
            return phrase
        return Tree(joined(phrase.label, self.mark, only.label), only.children)

    def _expand(self, phrase: Tree) -> Tree:
        label, above = phrase.label, []
        while made_with(label, self.mark) and label.origin is not None and label.below is not None:
            above.append(label.origin)
            label = label.below
        chain = Tree(label, phrase.children)
        for upper in reversed(above):
            chain = Tree(upper, (chain,))
        return chain
