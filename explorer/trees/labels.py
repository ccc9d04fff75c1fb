"""Labels that a transform made, which remember how.

Real treebanks use every marker that one might pick (`ADVP|PRT`, `NP+SBJ`, `NP^S`), so a transform
is never undone by splitting a string. It asks the label instead.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from itertools import count
from typing import Literal, TypeAlias, TypeGuard

from explorer.errors import ExplorerError
from explorer.trees.tree import Node, Tree

MAX_LABEL_LENGTH = 20_000
"""In characters. Each `parent` in a pipeline doubles a label's length."""

_Operation: TypeAlias = Literal["annotate", "refine", "wrap", "join"]
Role: TypeAlias = Literal["intermediate", "wrapper"] | None
"""An *intermediate* node holds some of a binarized phrase's children. A *wrapper* stands above a
tag, and splits it. Later steps look through both."""


class Derived(str):
    """A label's text, with the `mark` of the transform that made it and the label it annotates.

    `origin` is None on a node that the transform inserted.
    """

    mark: str
    origin: str | None
    note: str = ""
    """What follows the mark."""
    role: Role = None
    short: str | None = None
    """What other nodes' labels call this one, if not by its whole text."""
    below: str | None = None
    """The label that the children belong to, in a collapsed chain or under an intermediate node."""


def _derive(text: str, mark: str, origin: str | None, role: Role = None) -> Derived:
    if len(text) > MAX_LABEL_LENGTH:
        raise ExplorerError(
            f"The label “{text[:24]}…” would have {len(text):,} characters, and the limit is "
            f"{MAX_LABEL_LENGTH:,}. Use a simpler pipeline."
        )
    label = Derived(text)
    label.mark, label.origin, label.role = mark, origin, role
    return label


def _identity(label: str) -> int:
    """Return a key for caches. Equal texts may have different histories, so text is not enough."""
    return id(label) if isinstance(label, Derived) else 0


@lru_cache(maxsize=2**16)
def _annotate(
    label: str, mark: str, note: str, operation: _Operation, *_identities: int
) -> Derived:
    new = _derive(f"{label}{mark}{note}", mark, label)
    new.note = note
    new.short = f"{short_name(label)}{mark}{note}"
    if isinstance(label, Derived):
        new.role, new.below = label.role, label.below
    if operation == "refine":
        new.short = short_name(label)
    elif operation == "wrap":
        new.role = "wrapper"
    elif operation == "join":
        new.short, new.below = f"{short_name(label)}{mark}{short_name(note)}", note
    return new


def annotated(label: str, mark: str, note: str) -> Derived:
    """
    >>> label = annotated("NP", "^", "S")
    >>> label, label.origin
    ('NP^S', 'NP')
    """
    return _annotate(label, mark, note, "annotate", _identity(label))


def refined(label: str, mark: str, note: str) -> Derived:
    """Annotate a label with what its node contains, which its children's labels do not repeat.

    >>> label = annotated(refined("NP", "~", "base"), "^", "S")
    >>> label, short_name(label)
    ('NP~base^S', 'NP^S')
    """
    return _annotate(label, mark, note, "refine", _identity(label))


def wrapper(tag: str, mark: str, note: str) -> Derived:
    """Return the label of a node above a tag. Its category is the tag's."""
    return _annotate(tag, mark, note, "wrap", _identity(tag))


def joined(upper: str, mark: str, lower: str) -> Derived:
    """Return one label for a phrase and its only child."""
    return _annotate(upper, mark, lower, "join", _identity(upper), _identity(lower))


@lru_cache(maxsize=2**10)
def inserted(name: str, mark: str) -> Derived:
    return _derive(f"{name}{mark}", mark, None)


@lru_cache(maxsize=2**16)
def _intermediate(phrase: str, mark: str, context: str, _identity: int) -> Derived:
    new = _derive(f"{mark}{phrase}{context}", mark, None, "intermediate")
    new.short, new.below = short_name(phrase), phrase
    return new


def intermediate(phrase: str, mark: str, context: str) -> Derived:
    """Return the label of an intermediate node. Its children's labels use its phrase's name."""
    return _intermediate(phrase, mark, context, _identity(phrase))


def made_with(label: str, mark: str) -> TypeGuard[Derived]:
    """Return whether the last step to touch a label was the one with this mark."""
    return isinstance(label, Derived) and label.mark == mark


def without(label: str, mark: str) -> str:
    """Return a label without the annotations that this mark added last."""
    while isinstance(label, Derived) and label.mark == mark and label.origin is not None:
        label = label.origin
    return label


def category(label: str) -> str:
    """Return a label without its annotations: NP for `NP^S`."""
    while isinstance(label, Derived) and label.origin is not None:
        label = label.origin
    return label


def lowest_category(label: str) -> str:
    """Return the category that a node's children belong to: VP for the collapsed chain `S+VP`."""
    while isinstance(label, Derived) and label.below is not None:
        label = label.below
    return category(label)


def short_name(label: str) -> str:
    return label.short or label if isinstance(label, Derived) else label


def role_of(node: Node) -> Role:
    return None if isinstance(node, str) or not isinstance(node.label, Derived) else node.label.role


def is_token(node: Node) -> bool:
    """Return whether a node is a word, a tag, or a wrapper that stands for a tag."""
    return isinstance(node, str) or node.is_tag or role_of(node) == "wrapper"


def real_children(phrase: Tree) -> Sequence[Node]:
    """Return a phrase's children as they were before any binarization."""
    children: list[Node] = []
    waiting = list(reversed(phrase.children))
    while waiting:
        child = waiting.pop()
        if isinstance(child, Tree) and role_of(child) == "intermediate":
            waiting += reversed(child.children)
        else:
            children.append(child)
    return children


def unused_mark(choices: Sequence[str], trees: Iterable[Tree]) -> str:
    """Return the first mark that no label contains, so that new labels cannot collide with old."""
    return mark_outside(choices, {phrase.label for tree in trees for phrase in tree.phrases()})


def mark_outside(choices: Sequence[str], labels: Collection[str]) -> str:
    numbered = (f"{choices[0]}{number}{choices[0]}" for number in count(2))
    return next(
        mark
        for marks in (choices, numbered)
        for mark in marks
        if not any(mark in label for label in labels)
    )


def symbols_in(trees: Iterable[Tree]) -> tuple[set[str], set[str], set[str]]:
    """Return the phrase labels, the tags, and the words that have no tag."""
    labels, tags, words = set(), set(), set()
    for tree in trees:
        nodes: list[Node] = [tree]
        for node in nodes:  # the list grows as it is read
            if isinstance(node, str):
                words.add(node)
            elif len(below := node.children) == 1 and isinstance(below[0], str):
                tags.add(node.label)
            else:
                labels.add(node.label)
                nodes += below
    return labels, tags, words
