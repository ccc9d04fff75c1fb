"""Horizontal Markovization (Klein and Manning 2003, section 2): long rules become short steps.

A phrase gives up one child at a time. The rest go in a *piece*, whose label remembers only the
last few children given up, so the grammar can put together rules that it never saw whole.
"""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, Self

from explorer.errors import ExplorerError
from explorer.transforms.base import Transform
from explorer.transforms.editing import splice
from explorer.trees.heads import head_child
from explorer.trees.labels import category, made_with, mark_outside, piece, symbols_in
from explorer.trees.tree import Node, Tree

UNLIMITED = -1
X = dict(keep=2, least=3, head=1, full=0)


@dataclass(frozen=True)
class Markov(Transform):
    title = "Markov binarization"
    summary = "Long rules become chains of binary ones, which remember only the last few siblings."
    way_back = "The @ nodes are spliced out, which loses nothing."

    direction: Literal["left", "right", "head"] = field(
        default="right",
        metadata={"help": "Whether trees branch to the left, to the right, or out from the head."},
    )
    order: int = field(
        default=1, metadata={"help": "How many siblings a new node remembers; -1 is all of them."}
    )
    mark: str = field(default="@", kw_only=True)
    joint: str = field(default="_", kw_only=True)
    gap: str = field(default="…", kw_only=True)
    homonyms: frozenset[str] = field(default=frozenset(), kw_only=True, repr=False)
    """Tags that are phrase labels too."""

    def __post_init__(self) -> None:
        if self.order < UNLIMITED:
            raise ExplorerError(
                f"The order of markov must be 0 or more, or -1 for no limit, not {self.order}."
            )

    @property
    def heading(self) -> str:
        direction = "head-outward" if self.direction == "head" else self.direction
        order = "unlimited order" if self.order == UNLIMITED else f"order {self.order}"
        return f"{self.title}, {direction}, {order}"

    def fit(self, trees: Sequence[Tree]) -> Self:
        labels, tags, words = symbols_in(trees)
        mark, joint, gap = (mark_outside(m, labels | tags | words) for m in ("@§", "_·", "…⋯"))
        return replace(self, mark=mark, joint=joint, gap=gap, homonyms=frozenset(labels & tags))

    def apply(self, tree: Tree) -> Tree:
        return tree.rewrite(self._binarize)

    def undo(self, tree: Tree) -> Tree:
        return splice(tree, lambda label: made_with(label, self.mark))

    def _binarize(self, phrase: Tree) -> Tree:
        children = phrase.children
        if len(children) < X["least"]:
            return phrase
        names = [self._name(child) for child in children]
        core, gap = 0 if self.direction == "left" else len(children) - 1, self.gap
        if self.direction == "head":
            core = head_child(phrase)
            gap += names[core] * X["head"]
        # From the outside in: the children left of the core, then those right of it.
        given_up = [*range(core), *range(len(children) - 1, core, -1)]
        rest: tuple[Node, ...] = (children[core],)
        for count in range(len(given_up), 0, -1):
            if len(rest) >= X["keep"]:
                recent = given_up[
                    0 if self.order == UNLIMITED else max(count - self.order, 0) : count
                ]
                context = [gap if i == core else names[i] for i in sorted([core, *recent])]
                rest = (Tree(piece(self.joint.join([phrase.label, *context]), self.mark), rest),)
            outer = given_up[count - 1]
            rest = (children[outer], *rest) if outer < core else (*rest, children[outer])
        return Tree(phrase.label, rest)

    def _name(self, child: Node) -> str:
        """How a piece remembers a child. With no limit nothing may be lost, not even its kind."""
        if isinstance(child, str):
            return f"{self.mark}{child}"
        if self.order != UNLIMITED:
            return child.label if X["full"] else category(child.label)
        return child.label + self.mark * (child.is_tag and child.label in self.homonyms)
