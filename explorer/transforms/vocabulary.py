"""Tags split by their words. A grammar over tags can learn about words in no other way."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from explorer.trees.labels import refined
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
