"""Linguistic splits, in the manner of Klein and Manning 2003 (their names are in the comments).

The splits know Penn labels, and leave any others alone. A tag is split by its word only, so a
test sentence can be retagged without its tree.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from explorer.transforms.base import Transform
from explorer.transforms.editing import drop_notes, refine_phrases, refine_tags
from explorer.transforms.tags import Retagger, common_notes
from explorer.treebank.profiles.heads import HEAD_RULES, head_token
from explorer.trees.labels import (
    category,
    is_token,
    lowest_category,
    mark_outside,
    real_children,
    symbols_in,
)
from explorer.trees.tree import Sentence, Tree, label_of

_COMMON = 30
"""A tag is split only if the new tag occurs this often in training."""
_AUXILIARIES = dict.fromkeys("be am is are was were been being 'm 's 're".split(), "be")
_AUXILIARIES |= dict.fromkeys("have has had having 've 'd".split(), "have")
_VERB_FORMS = dict.fromkeys("VBD VBP VBZ MD AUX".split(), "fin")
_VERB_FORMS |= {"TO": "to", "VB": "inf", "VBG": "ing", "VBN": "en"}


def _switch(meaning: str) -> bool:
    return field(default=True, metadata={"help": meaning})


@dataclass(frozen=True)
class Splits(Transform):
    """
    >>> from explorer import parse_tree
    >>> tree = parse_tree("(ROOT (S (VP (VB Feed) (NP (NP (NNP Al) (POS 's)) (NN owl)))))")
    >>> print(Splits(unary=False).apply(tree))
    (ROOT (S~gap (VP~inf (VB Feed) (NP (NP~poss~base (NNP Al) (POS 's)) (NN owl)))))
    """

    title = "Linguistic splits"
    summary = "Labels and tags are split where one name hides different behaviour."
    way_back = "The annotations are dropped, which loses nothing."

    auxiliaries: bool = _switch("Forms of be and of have get their own verb tags.")
    prepositions: bool = _switch("Each common preposition or subordinator gets its own tag.")
    conjunctions: bool = _switch("But and & are told apart from other conjunctions.")
    percent: bool = _switch("The percent sign is told apart from other nouns.")
    adverbs: bool = _switch("Not, and adverbs in -ly, are told apart from other adverbs.")
    verb_form: bool = _switch("A VP says whether its verb is finite, or which other form it has.")
    possessive: bool = _switch("An NP that ends in a possessive is marked.")
    base_np: bool = _switch("An NP with no phrase inside it is marked.")
    right_np: bool = _switch("An NP whose last child is an NP is marked.")
    no_subject: bool = _switch("An S with no subject is marked.")
    unary: bool = _switch("A phrase whose only child is a phrase is marked.")
    dominates_verb: bool = _switch("A phrase that is no clause but has a VP inside is marked.")
    words: Retagger = field(default=Retagger("~"), kw_only=True, repr=False)

    @property
    def heading(self) -> str:
        off = [name for name, value in vars(self).items() if value is False]
        return f"{self.title} without {', '.join(off)}" if off else self.title

    def fit(self, trees: Sequence[Tree]) -> Self:
        labels, tags, _ = symbols_in(trees)
        notes = common_notes(trees, self._note_on_tag, _COMMON)
        return replace(self, words=Retagger(mark_outside("~≈", labels | tags), notes))

    def retag(self, sentence: Sentence) -> Sentence:
        return self.words.sentence(sentence)

    def apply(self, tree: Tree) -> Tree:
        tree = refine_tags(tree, self.words.mark, self.words.tag)
        return refine_phrases(tree, self.words.mark, self._notes_on_phrase)

    def undo(self, tree: Tree) -> Tree:
        return drop_notes(tree, self.words.mark)

    def _note_on_tag(self, tag: str, word: str) -> str | None:
        tag = category(tag)
        if self.auxiliaries and tag.startswith("VB"):  # SPLIT-AUX
            return _AUXILIARIES.get(word)
        if self.prepositions and tag == "IN":  # SPLIT-IN, but by word
            return word
        if self.conjunctions and tag == "CC" and word in ("but", "&"):  # SPLIT-CC
            return word
        if self.percent and tag == "NN" and word == "%":  # SPLIT-%
            return word
        if self.adverbs and tag == "RB":
            return "not" if word in ("not", "n't") else "ly" if word.endswith("ly") else None
        return None

    def _notes_on_phrase(self, phrase: Tree) -> Iterator[str]:
        kind, children = lowest_category(phrase.label), real_children(phrase)
        if kind not in HEAD_RULES:
            return
        if kind == "NP":
            last = category(label_of(children[-1]))
            if self.possessive and last == "POS":  # POSS-NP
                yield "poss"
            if self.base_np and all(map(is_token, children)):  # BASE-NP
                yield "base"
            if self.right_np and last == "NP":  # RIGHT-REC-NP
                yield "right"
        elif kind == "VP" and self.verb_form:  # SPLIT-VP
            if form := _VERB_FORMS.get(category(label_of(head_token(phrase)))):
                yield form
        elif kind == "S" and self.no_subject:  # GAPPED-S
            kinds = (category(label_of(child)) for child in children)
            if next((one for one in kinds if one in ("NP", "VP")), None) == "VP":
                yield "gap"
        if self.unary and len(children) == 1 and not is_token(children[0]):  # UNARY-INTERNAL
            yield "U"
        if (
            self.dominates_verb and kind not in ("VP", "S", "SBAR") and _has_vp(phrase)
        ):  # DOMINATES-V
            yield "v"


def _has_vp(phrase: Tree) -> bool:
    return any(lowest_category(inner.label) == "VP" for inner in phrase.phrases())
