"""A user's transform, run with care."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from explorer.errors import ExplorerError
from explorer.transforms.base import Transform
from explorer.transforms.failures import blaming, quoted, require_tree, require_words
from explorer.trees.labels import Derived
from explorer.trees.tree import Node, Sentence, Tree, word_of


@dataclass(frozen=True)
class Guarded(Transform):
    """Every failure of `inner` becomes a message, and it may treat labels as plain strings.

    Cutting a string up loses what a `Derived` label remembers, which the steps before this one
    need on the way back. So the labels that went in are kept, and put back after `undo`.
    """

    name: str
    inner: Transform
    received: dict[str, Derived] = field(default_factory=dict, repr=False, compare=False)

    @property
    def heading(self) -> str:
        return self.inner.heading or self.name

    def fit(self, trees: Sequence[Tree]) -> Self:
        with blaming(f"The step “{self.name}” failed in fit"):
            fitted: object = self.inner.fit(trees)
            if not isinstance(fitted, Transform):
                raise ExplorerError(f"it returned {type(fitted).__name__}, not a transform")
        return replace(self, inner=fitted, received={})

    def retag(self, sentence: Sentence) -> Sentence:
        words = list(map(word_of, sentence))
        self._remember(sentence)
        with blaming(self._failed("retag", words)):
            retagged = list(self.inner.retag(sentence))
            require_words(retagged, words)
        return retagged

    def apply(self, tree: Tree) -> Tree:
        words = tree.words()
        self._remember(list(tree.nodes()))
        with blaming(self._failed("apply", words)):
            return require_tree(self.inner.apply(tree), words)

    def undo(self, tree: Tree) -> Tree:
        words = tree.words()
        with blaming(self._failed("undo", words)):
            tree = require_tree(self.inner.undo(tree), words)
        return self._recall(tree.rewrite(self._recall_children)) if self.received else tree

    def _failed(self, method: str, words: list[str]) -> str:
        return f"The step “{self.name}” failed in {method}, on {quoted(words)}"

    def _remember(self, nodes: Sequence[Node]) -> None:
        for node in nodes:
            if isinstance(node, Tree) and isinstance(node.label, Derived):
                self.received[node.label] = node.label

    def _recall(self, node: Tree) -> Tree:
        if isinstance(node.label, Derived):
            return node
        return Tree(self.received.get(node.label, node.label), node.children)

    def _recall_children(self, phrase: Tree) -> Tree:
        children = (c if isinstance(c, str) else self._recall(c) for c in phrase.children)
        return Tree(phrase.label, tuple(children))


def unguarded(step: Transform) -> Transform:
    return step.inner if isinstance(step, Guarded) else step
