"""Johnson's Parent: each phrase is labelled with its parent's label too (his Figure 2)."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from explorer.runtime.options import option
from explorer.transforms.base import Transform
from explorer.trees.labels import (
    Derived,
    annotated,
    category,
    made_with,
    mark_outside,
    role_of,
    short_name,
    symbols_in,
)
from explorer.trees.tree import Node, Tree


@dataclass(frozen=True)
class Parent(Transform):
    """Annotate every phrase, or only those with this `label`, or only those `under` that one.

    >>> from explorer import parse_tree
    >>> tree = parse_tree("(S (NP (PRP we)) (VP (VBD saw) (NP (PRP it))))")
    >>> print(Parent().apply(tree))
    (S (NP^S (PRP we)) (VP^S (VBD saw) (NP^VP (PRP it))))
    >>> print(Parent(label="NP", under="S").apply(tree))
    (S (NP^S (PRP we)) (VP (VBD saw) (NP (PRP it))))
    >>> print(Parent(depth=2).apply(tree))
    (S (NP^S (PRP we)) (VP^S (VBD saw) (NP^VP^S (PRP it))))
    """

    title = "Parent annotation"
    summary = "Each phrase's label also names its parent, so a subject NP differs from an object."
    way_back = "The annotations are dropped, which loses nothing."

    label: str | None = option(None, "Annotate only this label.")
    under: str | None = option(None, "Annotate only the children of this label.")
    depth: int = option(1, "How many ancestors a label names; 2 adds the grandparent.", least=1)
    mark: str = field(default="^", kw_only=True)
    has_added_nodes: bool = field(default=False, kw_only=True, repr=False)
    """Earlier steps may have added intermediate nodes or wrappers, which count as no parent."""

    @property
    def heading(self) -> str:
        of = f" of {self.label}" if self.label else ""
        under = f" under {self.under}" if self.under else ""
        depth = f", {self.depth} ancestors deep" if self.depth > 1 else ""
        return f"{self.title}{of}{under}{' only' if of or under else ''}{depth}"

    def fit(self, trees: Sequence[Tree]) -> Self:
        labels, _, _ = symbols_in(trees)
        has_added_nodes = any(isinstance(label, Derived) and label.role for label in labels)
        return replace(self, mark=mark_outside("^↑⇑", labels), has_added_nodes=has_added_nodes)

    def apply(self, tree: Tree) -> Tree:
        if self.depth == 1 and not self.has_added_nodes:
            return tree.rewrite(self._annotate_children)
        labels = self._labels_from_the_top(tree)
        return tree.rewrite(lambda phrase: Tree(labels.pop(), phrase.children))

    def undo(self, tree: Tree) -> Tree:
        return tree.rewrite(self._drop_annotation)

    def _annotate_children(self, parent: Tree) -> Tree:
        if self.under is not None and category(parent.label) != self.under:
            return parent
        name = short_name(parent.label)
        return Tree(parent.label, tuple([self._annotate(child, name) for child in parent.children]))

    def _annotate(self, child: Node, name: str) -> Node:
        if isinstance(child, str) or child.is_tag:
            return child
        if self.label is not None and category(child.label) != self.label:
            return child
        return Tree(annotated(child.label, self.mark, name), child.children)

    def _labels_from_the_top(self, tree: Tree) -> list[str]:
        """List the new labels top-down and right to left, which reverses `rewrite`'s order."""
        labels = []
        waiting: list[tuple[Tree, tuple[str, ...], str | None]] = [(tree, (), None)]
        while waiting:
            phrase, ancestors, annotation = waiting.pop()
            label, role = phrase.label, role_of(phrase)
            if role is None:  # An intermediate node keeps its phrase's annotation.
                annotation = self._annotation(label, ancestors) if ancestors else None
                ancestors = (label, *ancestors[: self.depth - 1])
            if annotation is not None and role != "wrapper":
                label = annotated(label, self.mark, annotation)
            labels.append(label)
            for child in phrase.children:
                if not (isinstance(child, str) or child.is_tag):
                    waiting.append((child, ancestors, annotation))
        return labels

    def _annotation(self, label: str, ancestors: tuple[str, ...]) -> str | None:
        if self.label is not None and category(label) != self.label:
            return None
        if self.under is not None and category(ancestors[0]) != self.under:
            return None
        return self.mark.join(map(short_name, ancestors))

    def _drop_annotation(self, phrase: Tree) -> Tree:
        label = phrase.label
        if made_with(label, self.mark) and label.origin is not None and label.role != "wrapper":
            return Tree(label.origin, phrase.children)
        return phrase
