"""Head annotation: each phrase is labelled with the tag of its head word too."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from explorer.runtime.options import option
from explorer.transforms.base import Transform
from explorer.transforms.editing import drop_annotations, refine_phrases
from explorer.treebank.profiles.heads import head_token
from explorer.trees.labels import category, mark_outside, symbols_in
from explorer.trees.tree import Tree


@dataclass(frozen=True)
class HeadTags(Transform):
    """
    >>> from explorer import parse_tree
    >>> tree = parse_tree("(ROOT (S (NP (PRP we)) (VP (VBD left))))")
    >>> print(HeadTags().apply(tree))
    (ROOT (S/VBD (NP/PRP (PRP we)) (VP/VBD (VBD left))))
    >>> print(HeadTags(label="VP").apply(tree))
    (ROOT (S (NP (PRP we)) (VP/VBD (VBD left))))
    """

    title = "Head annotation"
    summary = "Each phrase's label also names the tag of its head word, found by Collins's rules."
    way_back = "The annotations are dropped, which loses nothing."

    label: str | None = option(None, "Annotate only this label, or several with spaces between.")
    mark: str = field(default="/", kw_only=True)

    @property
    def heading(self) -> str:
        return f"{self.title} of {', '.join(self.label.split())} only" if self.label else self.title

    def fit(self, trees: Sequence[Tree]) -> Self:
        labels, tags, _ = symbols_in(trees)
        return replace(self, mark=mark_outside("/÷", labels | tags))

    def apply(self, tree: Tree) -> Tree:
        return refine_phrases(tree, self.mark, self._head_tag)

    def undo(self, tree: Tree) -> Tree:
        return drop_annotations(tree, self.mark)

    def _head_tag(self, phrase: Tree) -> list[str]:
        if self.label and category(phrase.label) not in self.label.split():
            return []
        head = head_token(phrase)
        return [] if isinstance(head, str) else [category(head.label)]
