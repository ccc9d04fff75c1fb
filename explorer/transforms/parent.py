"""Johnson's Parent: each phrase is labelled with its parent's label too (his Figure 2)."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from explorer.errors import ExplorerError
from explorer.transforms.base import Transform
from explorer.trees.labels import Derived, annotated, category, made_with, short_name, unused_mark
from explorer.trees.tree import Tree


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

    label: str | None = field(default=None, metadata={"help": "Annotate only this label."})
    under: str | None = field(
        default=None, metadata={"help": "Annotate only the children of this label."}
    )
    depth: int = field(
        default=1, metadata={"help": "How many ancestors a label names; 2 adds the grandparent."}
    )
    mark: str = field(default="^", kw_only=True)

    def __post_init__(self) -> None:
        if self.depth < 1:
            raise ExplorerError(f"The depth of parent must be at least 1, not {self.depth}.")

    @property
    def heading(self) -> str:
        of = f" of {self.label}" if self.label else ""
        under = f" under {self.under}" if self.under else ""
        depth = f", {self.depth} ancestors deep" if self.depth > 1 else ""
        return f"{self.title}{of}{under}{' only' if of or under else ''}{depth}"

    def fit(self, trees: Sequence[Tree]) -> Self:
        return replace(self, mark=unused_mark("^↑⇑", trees))

    def apply(self, tree: Tree) -> Tree:
        labels = self._new_labels(tree)
        return tree.rewrite(lambda phrase: Tree(labels.pop(), phrase.children))

    def undo(self, tree: Tree) -> Tree:
        return tree.rewrite(self._drop_annotation)

    def _new_labels(self, tree: Tree) -> list[str]:
        """From the root down and right to left: the reverse of the order that `rewrite` takes."""
        labels = []
        waiting: list[tuple[Tree, tuple[str, ...], str | None]] = [(tree, (), None)]
        while waiting:
            (label, children), ancestors, note = waiting.pop()
            role = label.role if isinstance(label, Derived) else None
            if role is None:  # A piece of a binarized phrase keeps that phrase's note.
                note = self._note(label, ancestors) if ancestors else None
                ancestors = (label, *ancestors[: self.depth - 1])
            is_plain = note is None or role == "wrapper"
            labels.append(label if is_plain else annotated(label, self.mark, note or ""))
            for child in children:
                if not (isinstance(child, str) or child.is_tag):
                    waiting.append((child, ancestors, note))
        return labels

    def _note(self, label: str, ancestors: tuple[str, ...]) -> str | None:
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
