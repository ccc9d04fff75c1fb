"""Parents on tags (Klein and Manning 2003, section 4): `(PP (IN^PP (IN=of of)) …)`.

A test sentence does not say what a tag's parent is, so the annotated tag is a wrapper: a new node
above the tag, which the parser must choose. What it adds is that words prefer some parents: *of* a
PP, *if* an SBAR. A grammar over tags can learn about a word only if that word has a tag of its own.
`Retagger` gives common words one, here and in `splits`.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self, TypeAlias

from explorer.runtime.options import option
from explorer.transforms.base import Transform
from explorer.transforms.editing import drop_annotations, splice
from explorer.trees.labels import (
    made_with,
    mark_outside,
    refined,
    role_of,
    short_name,
    symbols_in,
    wrapper,
)
from explorer.trees.tree import Sentence, Tree, word_of

Annotations: TypeAlias = Mapping[tuple[str, str], str]
"""This maps a tag and the `spelling` of its word to the annotation that the tag gets."""
_LEFT_UNSPLIT = 10
"""A plain tag must stay in the grammar, for the words that training never saw."""


def spelling(tag: Tree) -> str:
    return word_of(tag).lower().replace("’", "'")


def common_annotations(
    trees: Iterable[Tree], annotation_of: Callable[[str, str], str | None], least: int
) -> Annotations:
    """Keep each `annotation_of(tag, word)` that its tag would get at least `least` times."""
    tokens = (token for tree in trees for token in tree.tokens() if isinstance(token, Tree))
    seen = Counter((token.label, spelling(token)) for token in tokens)
    proposed = {pair: annotation_of(*pair) or "" for pair in seen}
    by_tag: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for (tag, word), annotation in proposed.items():
        by_tag[tag][annotation] += seen[tag, word]

    kept = set()
    for tag, counts in by_tag.items():
        unsplit = counts.total()
        for annotation in sorted(counts, key=lambda annotation: (-counts[annotation], annotation)):
            if (
                annotation
                and counts[annotation] >= least
                and unsplit - counts[annotation] >= _LEFT_UNSPLIT
            ):
                kept.add((tag, annotation))
                unsplit -= counts[annotation]
    return {
        (tag, word): annotation
        for (tag, word), annotation in proposed.items()
        if (tag, annotation) in kept
    }


@dataclass(frozen=True)
class Retagger:
    """Split tags by their words, with the annotations that were chosen in training."""

    mark: str
    annotations: Annotations = field(default_factory=dict, repr=False)

    def tag(self, tag: Tree) -> Tree:
        annotation = self.annotations.get((tag.label, spelling(tag)))
        return Tree(refined(tag.label, self.mark, annotation), tag.children) if annotation else tag

    def sentence(self, sentence: Sentence) -> Sentence:
        return [token if isinstance(token, str) else self.tag(token) for token in sentence]


@dataclass(frozen=True)
class TagParents(Transform):
    """
    >>> from explorer import parse_tree
    >>> print(TagParents().apply(parse_tree("(PP (IN of) (NP (NN tea)))")))
    (PP (IN^PP (IN of)) (NP (NN^NP (NN tea))))
    """

    title = "Parents on tags"
    summary = "A new node above each tag names its parent, which the common words then predict."
    way_back = "The new nodes are spliced out and the tags restored, which loses nothing."

    common: int = option(
        50, "A word seen this often in training gets its own tag; 0 is for none.", least=0
    )
    mark: str = field(default="^", kw_only=True)
    words: Retagger = field(default=Retagger("="), kw_only=True, repr=False)

    @property
    def heading(self) -> str:
        if self.common == TagParents.common:
            return self.title
        words = f"words seen {self.common} times" if self.common else "no words"
        return f"{self.title}, with {words}"

    def fit(self, trees: Sequence[Tree]) -> Self:
        labels, tags, _ = symbols_in(trees)
        mark, word_mark = (mark_outside(marks, labels | tags) for marks in ("^↑⇑", "=≡"))
        annotations = (
            common_annotations(trees, lambda _, word: word, self.common) if self.common else {}
        )
        return replace(self, mark=mark, words=Retagger(word_mark, annotations))

    def retag(self, sentence: Sentence) -> Sentence:
        return self.words.sentence(sentence)

    def apply(self, tree: Tree) -> Tree:
        return self.words.tag(tree) if tree.is_tag else tree.rewrite(self._wrap_tags)

    def undo(self, tree: Tree) -> Tree:
        return drop_annotations(splice(tree, self._is_wrapper), self.words.mark)

    def _wrap_tags(self, phrase: Tree) -> Tree:
        children, parent = list(phrase.children), short_name(phrase.label)
        for position, child in enumerate(children):
            if isinstance(child, Tree) and child.is_tag:
                tag = self.words.tag(child)
                is_wrapped = role_of(phrase) == "wrapper"
                above = wrapper(child.label, self.mark, parent)
                children[position] = tag if is_wrapped else Tree(above, (tag,))
        return Tree(phrase.label, tuple(children))

    def _is_wrapper(self, label: str) -> bool:
        return made_with(label, self.mark) and label.role == "wrapper"
