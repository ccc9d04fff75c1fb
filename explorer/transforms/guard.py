"""A user's transform may fail in any way, so each of its calls is checked.

Whatever goes wrong becomes a message that names the step, the sentence and the line of code.
"""

import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from explorer.errors import ExplorerError
from explorer.transforms.base import Transform
from explorer.trees.labels import Derived
from explorer.trees.tree import Node, Sentence, Tree, word_of

_PACKAGE = str(Path(__file__).parents[1])
_WORDS_QUOTED = 8


class StepError(ExplorerError):
    """Its message already names the step that failed, so `blaming` lets it pass unchanged."""


@contextmanager
def blaming(what: str) -> Iterator[None]:
    """Turn any exception into a message that begins with `what`."""
    try:
        yield
    except StepError:
        raise
    except Exception as error:
        raise StepError(f"{what}: {cause_of(error)}") from error


def cause_of(error: BaseException) -> str:
    """Describe an exception, with the deepest line that it passed in the user's own file."""
    text = str(error) if isinstance(error, ExplorerError) else f"{type(error).__name__}: {error}"
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith((_PACKAGE, contextmanager.__code__.co_filename))
    ]
    lines = [frame.lineno for frame in frames if frame.filename == frames[0].filename]
    place = f" ({frames[0].filename}, line {lines[-1]})" if frames else ""
    return f"{text.rstrip('.: ')}{place}."


def require_tree(result: object, words: list[str]) -> Tree:
    """Return the result of `apply` or `undo` if it is a well-formed tree over these words."""
    if not isinstance(result, Tree):
        raise ExplorerError(f"it returned {type(result).__name__}, not a Tree")
    waiting = [result]
    for node in waiting:  # the list grows as it is read
        if not isinstance(node.label, str):
            raise ExplorerError(f"it made the label {node.label!r}, which is not a string")
        if not (isinstance(node.children, tuple) and node.children) or not all(
            isinstance(child, Tree | str) for child in node.children
        ):
            raise ExplorerError(
                f"the children of its {node.label} are not a tuple of one or more trees or words"
            )
        waiting += [child for child in node.children if isinstance(child, Tree)]
    require_words(result.tokens(), words)
    return result


def require_words(sentence: Sentence, words: list[str]) -> None:
    found = list(map(word_of, sentence))
    if found != words:
        pairs = enumerate(zip(found, words, strict=False))
        at = next((i for i, (new, old) in pairs if new != old), min(len(found), len(words)))
        old, new = (
            quoted(side[at : at + 1]) if side[at:] else "nothing" for side in (words, found)
        )
        raise ExplorerError(f"it must keep the words, but word {at + 1} went from {old} to {new}")


def quoted(words: list[str]) -> str:
    """Quote the first few words of a sentence, for a message.

    >>> quoted(list("abcdefghij"))
    '“a b c d e f g h …”'
    """
    return f"“{' '.join(words[:_WORDS_QUOTED])}{' …' if len(words) > _WORDS_QUOTED else ''}”"


@dataclass(frozen=True)
class Guarded(Transform):
    """Wrap a user's transform, which may then raise errors and treat labels as plain strings.

    Cutting a string up loses what a `Derived` label remembers, which the steps before this one need
    for their own `undo`. So the labels that went in are kept, and put back afterwards.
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
