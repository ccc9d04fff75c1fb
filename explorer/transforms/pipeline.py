"""A pipeline applies transforms one after another, and undoes them in the opposite order.

Fitting first tries it on a few training trees. It may lose brackets, as `npvp` and `flatten` do. It
may not fill the memory, lose words or tags, leave labels of its own behind, or let a tag tell the
parser about the gold tree.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Self

from explorer.errors import ExplorerError
from explorer.transforms.base import Transform
from explorer.transforms.guard import Guarded, StepError, blaming, quoted, require_tree
from explorer.trees.tree import Sentence, Tree, label_of, word_of

MAX_CHARACTERS = 50_000_000
"""All the labels of the transformed training trees together may be this long."""
_TREES_MEASURED = 200
_TREES_TRIED = 8
_TREES_TRIED_WITH_PLUGINS = 200


@dataclass(frozen=True)
class Pipeline(Transform):
    steps: tuple[Transform, ...]

    def fit(self, trees: Sequence[Tree]) -> Self:
        """Fit each step on the trees as the steps before it leave them, and check the inverse."""
        check_size(self.steps, trees)
        fitted: list[Transform] = []
        current = trees
        for step in self.steps:
            if fitted:
                current = [fitted[-1].apply(tree) for tree in current]
            fitted.append(step.fit(current))
        result = replace(self, steps=tuple(fitted))
        check_inverse(result, trees)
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


def check_size(steps: Sequence[Transform], trees: Sequence[Tree]) -> None:
    """Refuse, before the long work, a pipeline whose labels would fill the memory.

    A plugin is left out, since it may not expect to be fitted twice.
    """
    sample = trees[:: len(trees) // _TREES_MEASURED + 1]
    for number, step in enumerate(steps, 1):
        if isinstance(step, Guarded) or not sample:
            continue
        place = f"The pipeline grows too large at step {number}, “{step.heading}”."
        try:
            sample = list(map(step.fit(sample).apply, sample))
        except ExplorerError as error:
            raise StepError(f"{place} {error}") from None
        measured = sum(len(phrase.label) for tree in sample for phrase in tree.phrases())
        if (characters := measured * len(trees) // len(sample)) > MAX_CHARACTERS:
            raise StepError(
                f"{place} The training trees' labels would have about {characters:,} characters, "
                f"and the limit is {MAX_CHARACTERS:,}. Use a simpler pipeline."
            )


def check_inverse(fitted: Pipeline, trees: Sequence[Tree]) -> None:
    """Raise an error that names the step, the tree and the cause, if `undo` cannot work."""
    steps = fitted.steps
    has_plugin = any(isinstance(step, Guarded) for step in steps)
    tried = _TREES_TRIED_WITH_PLUGINS if has_plugin else _TREES_TRIED

    @cache
    def treebank_labels() -> set[str]:
        return {phrase.label for tree in trees for phrase in tree.phrases()}

    for index in range(0, len(trees), len(trees) // tried + 1):
        tree = trees[index]
        if not _round_trip_problem(steps, tree, treebank_labels):
            continue
        for number, step in enumerate(steps, 1):  # Find the first step that fails.
            if problem := _round_trip_problem(steps[:number], tree, treebank_labels):
                raise StepError(
                    f"The pipeline cannot be undone at step {number}, “{_name(step)}”. "
                    f"On training tree {index + 1}, {quoted(tree.words())}, {problem}."
                )


def _round_trip_problem(
    steps: Sequence[Transform], tree: Tree, known: Callable[[], set[str]]
) -> str | None:
    """Apply and undo the steps, and say what went wrong. `known` gives the treebank's labels."""
    words, tokens = tree.words(), tree.tokens()
    after = tree
    retagged: Sentence = tokens
    for step in steps:
        with blaming(f"The step “{_name(step)}” failed on {quoted(words)}"):
            after, retagged = require_tree(step.apply(after), words), step.retag(retagged)
    if change := _first_change(retagged, after.tokens()):
        word, given, trained = change
        return (
            f"apply tags “{word}” {trained}, but retag gives {given}. A parser gets only what "
            "retag makes of the words and tags. If a tag depends on the tree, put a new node above "
            "it instead"
        )
    back = after
    for step in reversed(steps):
        with blaming(f"The step “{_name(step)}” failed in undo, on {quoted(words)}"):
            back = require_tree(step.undo(back), words)
    if back == tree:
        return None
    if change := _first_change(tokens, back.tokens()):
        word, old, new = change
        return f"undo leaves “{word}” tagged {new}, not {old}"
    # A guess such as flatten's may use a label that only other trees have.
    left = {phrase.label for phrase in back.phrases()} - {p.label for p in tree.phrases()}
    if left and (foreign := left - known()):
        return f"undo leaves the label {min(foreign)}, which the treebank does not have"
    return None


def _first_change(one: Sentence, other: Sentence) -> tuple[str, str, str] | None:
    """Return the first word whose tags differ, with both tags."""
    pairs = zip(one, other, strict=True)
    return next(((word_of(a), label_of(a), label_of(b)) for a, b in pairs if a != b), None)


def _name(step: Transform) -> str:
    return step.name if isinstance(step, Guarded) else step.heading
