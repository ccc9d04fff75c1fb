"""Smoothing as a tree transform: the labels of one category share their rare rules.

    (NP^S α)  →  (NP^S (*NP α))      if training saw NP^S → α only rarely

Splitting labels spreads the counts thin. With a pool, a label that has had one rare rule can use
the rare rules of its whole category, about as often as it has had a rare one itself.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from explorer.runtime.options import option
from explorer.transforms.base import Transform
from explorer.transforms.editing import LocalTree, local_tree, splice
from explorer.trees.labels import (
    intermediate,
    is_token,
    lowest_category,
    made_with,
    mark_outside,
    role_of,
)
from explorer.trees.tree import Tree


@dataclass(frozen=True)
class Pool(Transform):
    """
    >>> from explorer import parse_tree
    >>> tree = parse_tree("(S (NP (NN owl)) (NP (NN eye)))")
    >>> print(Pool().fit([tree]).apply(tree))
    (S (*S (NP (NN owl)) (NP (NN eye))))
    """

    title = "Pooled rare rules"
    summary = "A rare rule goes through a new node that all the splits of its category share."
    way_back = "The * nodes are spliced out, which loses nothing."

    rare: int = option(1, "A rule is rare if training has it at most this often.", least=1)
    mark: str = field(default="*", kw_only=True)
    common: frozenset[LocalTree] = field(default=frozenset(), kw_only=True, repr=False)

    @property
    def heading(self) -> str:
        return self.title if self.rare == 1 else f"{self.title}, seen up to {self.rare} times"

    def fit(self, trees: Sequence[Tree]) -> Self:
        seen = Counter(local_tree(phrase) for tree in trees for phrase in tree.phrases())
        common = frozenset(rule for rule, count in seen.items() if count > self.rare)
        return replace(self, mark=mark_outside("*∗", {rule[0] for rule in seen}), common=common)

    def apply(self, tree: Tree) -> Tree:
        return tree.rewrite(self._pool)

    def undo(self, tree: Tree) -> Tree:
        return splice(tree, lambda label: made_with(label, self.mark))

    def _pool(self, phrase: Tree) -> Tree:
        if local_tree(phrase) in self.common or role_of(phrase) == "wrapper":
            return phrase
        if len(phrase.children) == 1 and not is_token(phrase.children[0]):
            return phrase  # Unary chains through a pool would link every label to every other.
        shared = intermediate(lowest_category(phrase.label), self.mark, "")
        return Tree(phrase.label, (Tree(shared, phrase.children),))
