"""Linguistic splits, in the manner of Klein and Manning 2003 (their names are in the comments).

The splits know Penn labels, and leave any others alone. A tag is split by its word only, so a
test sentence can be retagged without its tree.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from explorer.runtime.options import option
from explorer.transforms.base import Transform
from explorer.transforms.editing import drop_annotations, refine_phrases, refine_tags
from explorer.transforms.tags import Retagger, common_annotations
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

    auxiliaries: bool = option(True, "Forms of be and of have get their own verb tags.")
    prepositions: bool = option(True, "Each common preposition or subordinator gets its own tag.")
    conjunctions: bool = option(True, "But and & are told apart from other conjunctions.")
    percent: bool = option(True, "The percent sign is told apart from other nouns.")
    adverbs: bool = option(True, "Not, and adverbs in -ly, are told apart from other adverbs.")
    verb_form: bool = option(
        True, "A VP says whether its verb is finite, or which other form it has."
    )
    possessive: bool = option(True, "An NP that ends in a possessive is marked.")
    base_np: bool = option(True, "An NP with no phrase inside it is marked.")
    right_np: bool = option(True, "An NP whose last child is an NP is marked.")
    no_subject: bool = option(True, "An S with no subject is marked.")
    unary: bool = option(True, "A phrase whose only child is a phrase is marked.")
    dominates_verb: bool = option(True, "A non-clausal phrase with a VP inside is marked.")
    words: Retagger = field(default=Retagger("~"), kw_only=True, repr=False)

    @property
    def heading(self) -> str:
        off = [name for name, value in vars(self).items() if value is False]
        return f"{self.title} without {', '.join(off)}" if off else self.title

    def fit(self, trees: Sequence[Tree]) -> Self:
        labels, tags, _ = symbols_in(trees)
        annotations = common_annotations(trees, self._tag_annotation, _COMMON)
        return replace(self, words=Retagger(mark_outside("~≈", labels | tags), annotations))

    def retag(self, sentence: Sentence) -> Sentence:
        return self.words.sentence(sentence)

    def apply(self, tree: Tree) -> Tree:
        tree = refine_tags(tree, self.words.mark, self.words.tag)
        return refine_phrases(tree, self.words.mark, self._phrase_annotations)

    def undo(self, tree: Tree) -> Tree:
        return drop_annotations(tree, self.words.mark)

    def _tag_annotation(self, tag: str, word: str) -> str | None:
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

    def _phrase_annotations(self, phrase: Tree) -> Iterator[str]:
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
        is_clausal = kind in ("VP", "S", "SBAR")
        if self.dominates_verb and not is_clausal and _has_vp(phrase):  # DOMINATES-V
            yield "v"


def _has_vp(phrase: Tree) -> bool:
    return any(lowest_category(inner.label) == "VP" for inner in phrase.phrases())
