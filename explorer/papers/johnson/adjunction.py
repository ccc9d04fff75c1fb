"""Johnson's NP-VP and N′-V′: each final PP gets a level of its own (his Figure 8).

    (NP NP α PP [,])  →  (NP (NP NP α) PP [,])      α is one or more trees
    (VP β PP [,])     →  (VP (VP β) PP [,])         β is two or more

N′-V′ does the same, and labels the new nodes N′ and V′.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from explorer.transforms.base import Transform, is_phrase
from explorer.transforms.editing import splice
from explorer.trees.labels import category, inserted, made_with, unused_mark
from explorer.trees.tree import Node, Tree, label_of


def _final_pp(kind: str, children: tuple[Node, ...]) -> int | None:
    """Return where `PP [,]` starts, if these children match the schema for an NP or a VP."""
    if not (kind == "VP" or (kind == "NP" and is_phrase(children[0], "NP"))):
        return None
    position = len(children) - (2 if category(label_of(children[-1])) == "," else 1)
    return position if position >= 2 and is_phrase(children[position], "PP") else None


def _adjoin(phrase: Tree, new_label: str) -> Tree:
    """Apply the schemas to a phrase, and to each node they make, until nothing matches."""
    kind, core = category(phrase.label), phrase.children
    adjuncts = []
    while (position := _final_pp(kind, core)) is not None:
        adjuncts.append(core[position:])
        core = core[:position]
    for adjunct in reversed(adjuncts):
        core = (Tree(new_label, core), *adjunct)
    return Tree(phrase.label, core) if adjuncts else phrase


@dataclass(frozen=True)
class ChomskyAdjunction(Transform):
    """
    >>> from explorer import parse_tree
    >>> print(ChomskyAdjunction().apply(parse_tree("(VP (V eat) (NP (N rice)) (PP (P up)))")))
    (VP (VP (V eat) (NP (N rice))) (PP (P up)))
    """

    title = "Chomsky adjunction"
    summary = "A PP that ends an NP or a VP gets a level of its own, as in VP → VP PP."
    way_back = "Such levels are flattened again, even those that the treebank already had."

    def apply(self, tree: Tree) -> Tree:
        return tree.rewrite(lambda phrase: _adjoin(phrase, phrase.label))

    def undo(self, tree: Tree) -> Tree:
        return tree.rewrite(self._merge)

    @staticmethod
    def _merge(phrase: Tree) -> Tree:
        kind, first = category(phrase.label), phrase.children[0]
        if isinstance(first, Tree) and is_phrase(first, kind):
            merged = first.children + phrase.children[1:]
            if _final_pp(kind, merged) == len(first.children):
                return Tree(phrase.label, merged)
        return phrase


@dataclass(frozen=True)
class BarLevels(Transform):
    """
    >>> from explorer import parse_tree
    >>> print(BarLevels().apply(parse_tree("(VP (V eat) (NP (N rice)) (PP (P up)))")))
    (VP (V′ (V eat) (NP (N rice))) (PP (P up)))
    """

    title = "N′ and V′ levels"
    summary = "The words before a PP that ends an NP or a VP are grouped in a new N′ or V′ node."
    way_back = "The N′ and V′ nodes are removed, which loses nothing."

    mark: str = field(default="′", kw_only=True)

    def fit(self, trees: Sequence[Tree]) -> Self:
        return replace(self, mark=unused_mark("′″‴", trees))

    def apply(self, tree: Tree) -> Tree:
        bars = {"NP": inserted("N", self.mark), "VP": inserted("V", self.mark)}

        def split(phrase: Tree) -> Tree:
            bar = bars.get(category(phrase.label))
            return _adjoin(phrase, bar) if bar else phrase

        return tree.rewrite(split)

    def undo(self, tree: Tree) -> Tree:
        return splice(tree, lambda label: made_with(label, self.mark))
