"""Horizontal Markovization (Klein and Manning 2003, section 2): long rules become short steps.

A phrase generates one child at a time. The rest go under an intermediate node, whose label
remembers only the last few children generated, so the grammar can put together rules that it never
saw whole.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, Self

from explorer.runtime.options import option
from explorer.transforms.base import Transform
from explorer.transforms.editing import splice
from explorer.treebank.profiles.heads import head_child
from explorer.trees.labels import category, intermediate, made_with, mark_outside, symbols_in
from explorer.trees.tree import Node, Tree

UNLIMITED = -1


@dataclass(frozen=True)
class Markov(Transform):
    """An intermediate node is named by its phrase, the siblings it remembers, and a gap (…).

    >>> from explorer import parse_tree
    >>> tree = parse_tree("(NP (DT an) (JJ old) (NN owl))")
    >>> print(Markov().apply(tree))
    (NP (DT an) (@NP_DT_… (JJ old) (@NP_JJ_… (NN owl))))
    >>> print(Markov(direction="left", order=2).apply(tree))
    (NP (@NP_…_NN (@NP_…_JJ_NN (DT an)) (JJ old)) (NN owl))
    """

    title = "Markov binarization"
    summary = "Long rules become chains of binary ones, which remember only the last few siblings."
    way_back = "The @ nodes are spliced out, which loses nothing."

    direction: Literal["left", "right", "head"] = option(
        "right", "Whether trees branch to the left, to the right, or out from the head."
    )
    order: int = option(
        1, "How many siblings a new node remembers; -1 is all of them.", least=UNLIMITED
    )
    common: int = option(
        0, "A new node seen less often than this remembers one sibling at most.", least=0
    )
    mark: str = field(default="@", kw_only=True)
    joint: str = field(default="_", kw_only=True)
    gap: str = field(default="…", kw_only=True)
    homonyms: frozenset[str] = field(default=frozenset(), kw_only=True, repr=False)
    """These tags are phrase labels too."""
    kept: frozenset[str] | None = field(default=None, kw_only=True, repr=False)
    """These intermediate labels are common enough for the full order. None stands for all."""

    @property
    def heading(self) -> str:
        direction = "head-outward" if self.direction == "head" else self.direction
        order = "unlimited order" if self.order == UNLIMITED else f"order {self.order}"
        condition = f" if seen {self.common} times" if self.common else ""
        return f"{self.title}, {direction}, {order}{condition}"

    def fit(self, trees: Sequence[Tree]) -> Self:
        labels, tags, words = symbols_in(trees)
        mark, joint, gap = (mark_outside(m, labels | tags | words) for m in ("@§", "_·", "…⋯"))
        homonyms = frozenset(labels & tags)
        full = replace(self, mark=mark, joint=joint, gap=gap, homonyms=homonyms, kept=None)
        if not self.common:
            return full
        seen = Counter(part.label for tree in trees for part in full.apply(tree).phrases())
        return replace(full, kept=frozenset(label for label in seen if seen[label] >= self.common))

    def apply(self, tree: Tree) -> Tree:
        return tree.rewrite(self._binarize)

    def undo(self, tree: Tree) -> Tree:
        return splice(tree, lambda label: made_with(label, self.mark))

    def _binarize(self, phrase: Tree) -> Tree:
        children = phrase.children
        if len(children) <= 2:
            return phrase
        names = [self._name(child) for child in children]
        if self.direction == "head":
            core = head_child(phrase)
            names[core] = self.gap + names[core]
        else:
            core = 0 if self.direction == "left" else len(children) - 1
            names[core] = self.gap
        # From the outside in: the children left of the core, then those right of it.
        generated = [*range(core), *range(len(children) - 1, core, -1)]
        memory = len(children) if self.order == UNLIMITED else self.order
        # Even the core gets an intermediate node, so the last step is like all the others.
        rest: tuple[Node, ...] = (children[core],)
        while generated:
            recent = generated[max(len(generated) - memory, 0) :]
            label = self._label(phrase, names, [core, *recent])
            if self.kept is not None and label not in self.kept:
                label = self._label(phrase, names, [core, *recent[-1:]])
            inner: Node = Tree(label, rest)
            if len(rest) == 1 and isinstance(rest[0], str):  # A node over one word would be a tag.
                inner = rest[0]
            outer = generated.pop()
            rest = (children[outer], inner) if outer < core else (inner, children[outer])
        return Tree(phrase.label, rest)

    def _label(self, phrase: Tree, names: Sequence[str], remembered: Sequence[int]) -> str:
        context = "".join([self.joint + names[position] for position in sorted(remembered)])
        return intermediate(phrase.label, self.mark, context)

    def _name(self, child: Node) -> str:
        """Return a child's name in an intermediate label. At unlimited order it loses nothing."""
        if isinstance(child, str):
            return f"{self.mark}{child}"
        if self.order != UNLIMITED:
            return category(child.label)
        is_homonym = child.is_tag and child.label in self.homonyms
        return child.label + self.mark if is_homonym else child.label
