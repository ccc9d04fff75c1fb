"""Transforms applied one after another, and undone in the opposite order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from explorer.transforms.base import Transform
from explorer.transforms.checks import check, check_size
from explorer.trees.tree import Sentence, Tree


@dataclass(frozen=True)
class Pipeline(Transform):
    steps: tuple[Transform, ...]

    def fit(self, trees: Sequence[Tree]) -> Self:
        """Fit each step on the trees as the steps before it leave them, and check the way back."""
        check_size(self.steps, trees)
        fitted: list[Transform] = []
        current = trees
        for step in self.steps:
            if fitted:
                current = [fitted[-1].apply(tree) for tree in current]
            fitted.append(step.fit(current))
        result = replace(self, steps=tuple(fitted))
        check(result, trees)
        return result

    def retag(self, sentence: Sentence) -> Sentence:
        for step in self.steps:
            sentence = step.retag(sentence)
        return sentence

    def apply(self, tree: Tree) -> Tree:
        for step in self.steps:
            tree = step.apply(tree)
        return tree

    def undo(self, tree: Tree) -> Tree:
        for step in reversed(self.steps):
            tree = step.undo(tree)
        return tree
