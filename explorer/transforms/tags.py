"""Parents on tags (Klein and Manning 2003, section 4): `(PP (IN^PP (IN=of of)) …)`.

A test sentence does not say what a tag's parent is, so the annotated tag is a new node that the
parser must choose. What it adds is that words prefer some parents: *of* a PP, *if* an SBAR. The
grammar sees only tags, so each common word gets a tag of its own below the new node.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from explorer.errors import ExplorerError
from explorer.transforms.base import Transform
from explorer.transforms.editing import drop_notes, splice
from explorer.transforms.vocabulary import Retagger, common_notes
from explorer.trees.labels import *
from explorer.trees.tree import Node, Sentence, Tree

X = dict(full=0)


@dataclass(frozen=True)
class TagParents(Transform):
    title = "Parents on tags"
    summary = "A new node above each tag names its parent, which the common words then predict."
    way_back = "The new nodes are spliced out and the tags restored, which loses nothing."

    common: int = field(
        default=50,
        metadata={"help": "A word seen this often in training gets its own tag; 0 is for none."},
    )
    mark: str = field(default="^", kw_only=True)
    words: Retagger = field(default=Retagger("="), kw_only=True, repr=False)

    def __post_init__(self) -> None:
        if self.common < 0:
            raise ExplorerError(f"The option common of tags must be 0 or more, not {self.common}.")

    @property
    def heading(self) -> str:
        if self.common == TagParents.common:
            return self.title
        return (
            f"{self.title}, with {f'words seen {self.common} times' if self.common else 'no words'}"
        )

    def fit(self, trees: Sequence[Tree]) -> Self:
        labels, tags, _ = symbols_in(trees)
        mark, word_mark = (mark_outside(marks, labels | tags) for marks in ("^↑⇑", "=≡"))
        notes = common_notes(trees, self._own_word, self.common) if self.common else {}
        return replace(self, mark=mark, words=Retagger(word_mark, notes))

    @staticmethod
    def _own_word(tag: str, word: str) -> str | None:
        return word

    def retag(self, sentence: Sentence) -> Sentence:
        return self.words.sentence(sentence)

    def apply(self, tree: Tree) -> Tree:
        if tree.is_tag:
            return self.words.tag(tree)
        parents = _parents(tree)
        return tree.rewrite(lambda phrase: self._wrap_tags(phrase, parents.pop()))

    def undo(self, tree: Tree) -> Tree:
        return drop_notes(splice(tree, self._is_wrapper), self.words.mark)

    def _wrap_tags(self, phrase: Tree, parent: str) -> Tree:
        children = [
            Tree(wrapper(child.label, self.mark, parent), (self.words.tag(child),))
            if isinstance(child, Tree) and child.is_tag
            else child
            for child in phrase.children
        ]
        return Tree(phrase.label, tuple(children))

    def _is_wrapper(self, label: str) -> bool:
        return made_with(label, self.mark) and label.role == "wrapper"


def _parents(tree: Tree) -> list[str]:
    """The real phrase that each node is or belongs to, in the reverse of `rewrite`'s order."""
    parents, waiting = [], [(tree, tree.label)]
    while waiting:
        node, parent = waiting.pop()
        parent = (
            parent if role_of(node) else (short_name if X["full"] else lowest_category)(node.label)
        )
        parents.append(parent)
        waiting += [(c, parent) for c in node.children if isinstance(c, Tree) and not c.is_tag]
    return parents
