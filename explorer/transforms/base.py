"""A transform is fitted on the training trees, applied to them, and undone on the parses."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

from explorer.trees.labels import category, is_token
from explorer.trees.tree import Node, Sentence, Tree


class Transform(ABC):
    """A change of representation that keeps the words and their order.

    Subclasses are frozen dataclasses. Their fields are the options of a spec such as
    `parent:label=NP`; keyword-only fields hold what `fit` learns.
    """

    title: ClassVar[str] = ""
    summary: ClassVar[str] = ""
    """This sentence tells a user what `apply` does."""
    way_back: ClassVar[str] = ""
    """This sentence tells a user what `undo`, the inverse transform, does."""

    @property
    def heading(self) -> str:
        """Return the title, followed by any options that are set."""
        return self.title

    def fit(self, trees: Sequence[Tree]) -> Self:
        """Return a copy that has learned what it needs from the training trees."""
        return self

    def retag(self, sentence: Sentence) -> Sentence:
        """Return the tokens as `apply` leaves them, worked out from words and tags alone.

        This is all that a parser is given. A change to a tag that depends on the tree must be a new
        node above the tag, which the parser then has to choose.
        """
        return sentence

    @abstractmethod
    def apply(self, tree: Tree) -> Tree:
        """Return the tree in the new representation."""

    @abstractmethod
    def undo(self, tree: Tree) -> Tree:
        """Detransform any tree that a grammar of transformed trees can produce."""


@dataclass(frozen=True)
class Identity(Transform):
    """Johnson's Id keeps the treebank's own representation."""

    title = "Plain trees"
    summary = "Trees stay as the treebank has them."
    way_back = "There is nothing to undo."

    def apply(self, tree: Tree) -> Tree:
        return tree

    def undo(self, tree: Tree) -> Tree:
        return tree


def is_phrase(node: Node, label: str) -> bool:
    """Return whether a node is a phrase of this category, whatever annotations it has."""
    return not isinstance(node, str) and category(node.label) == label and not is_token(node)
