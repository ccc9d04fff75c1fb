"""Parents on tags (Klein and Manning 2003, section 4): `(PP (IN^PP (IN=of of)) …)`.

A test sentence does not say what a tag's parent is, so the annotated tag is a new node that the
parser must choose. What it adds is that words prefer some parents: *of* a PP, *if* an SBAR. The
grammar sees only tags, so each common word gets a tag of its own below the new node.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self, TypeAlias

from explorer.errors import ExplorerError
from explorer.transforms.base import Transform
from explorer.transforms.editing import drop_notes, splice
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

Notes: TypeAlias = Mapping[tuple[str, str], str]
"""For a tag and a word as `spelling` gives it, the note that the tag gets."""
_LEFT_UNSPLIT = 10
"""A plain tag must stay in the grammar, for the words that training never saw."""


def spelling(tag: Tree) -> str:
    return word_of(tag).lower().replace("’", "'")


def common_notes(
    trees: Iterable[Tree], note_on: Callable[[str, str], str | None], least: int
) -> Notes:
    """What `note_on(tag, word)` proposes, where a tag gets that note at least `least` times."""
    tokens = (token for tree in trees for token in tree.tokens() if isinstance(token, Tree))
    seen = Counter((token.label, spelling(token)) for token in tokens)
    proposed = {pair: note_on(*pair) or "" for pair in seen}
    by_tag: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for (tag, word), note in proposed.items():
        by_tag[tag][note] += seen[tag, word]

    kept = set()
    for tag, counts in by_tag.items():
        unsplit = counts.total()
        for note in sorted(counts, key=lambda note: (-counts[note], note)):
            if note and counts[note] >= least and unsplit - counts[note] >= _LEFT_UNSPLIT:
                kept.add((tag, note))
                unsplit -= counts[note]
    return {(tag, word): note for (tag, word), note in proposed.items() if (tag, note) in kept}


@dataclass(frozen=True)
class Retagger:
    """Adds the notes that training chose."""

    mark: str
    notes: Notes = field(default_factory=dict, repr=False)

    def tag(self, tag: Tree) -> Tree:
        note = self.notes.get((tag.label, spelling(tag)))
        return Tree(refined(tag.label, self.mark, note), tag.children) if note else tag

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
        words = f"words seen {self.common} times" if self.common else "no words"
        return f"{self.title}, with {words}"

    def fit(self, trees: Sequence[Tree]) -> Self:
        labels, tags, _ = symbols_in(trees)
        mark, word_mark = (mark_outside(marks, labels | tags) for marks in ("^↑⇑", "=≡"))
        notes = common_notes(trees, lambda _, word: word, self.common) if self.common else {}
        return replace(self, mark=mark, words=Retagger(word_mark, notes))

    def retag(self, sentence: Sentence) -> Sentence:
        return self.words.sentence(sentence)

    def apply(self, tree: Tree) -> Tree:
        return self.words.tag(tree) if tree.is_tag else tree.rewrite(self._wrap_tags)

    def undo(self, tree: Tree) -> Tree:
        return drop_notes(splice(tree, self._is_wrapper), self.words.mark)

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
