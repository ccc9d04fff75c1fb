"""Linguistic splits, in the manner of Klein and Manning 2003. They know Penn labels only."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from explorer.transforms.base import Transform
from explorer.transforms.editing import drop_notes, refine_phrases, refine_tags
from explorer.transforms.vocabulary import Retagger, common_notes
from explorer.trees.heads import head_token
from explorer.trees.labels import *
from explorer.trees.tree import Sentence, Tree, label_of

X = dict(least=30)
_AUX = dict.fromkeys("be am is are was were been being 'm 's 're".split(), "be")
_AUX |= dict.fromkeys("have has had having 've 'd".split(), "have")
_FINITE = {"VBD", "VBP", "VBZ", "MD", "AUX"}
_TIME = set(
    "monday tuesday wednesday thursday friday saturday sunday yesterday today tomorrow year years month months week weeks day days hour hours minutes time times quarter night morning".split()
)


def _switch(meaning: str, on: bool = True) -> bool:
    return field(default=on, metadata={"help": meaning})


@dataclass(frozen=True)
class Splits(Transform):
    title = "Linguistic splits"
    summary = "Labels and tags are split where one name hides different behaviour."
    way_back = "The annotations are dropped, which loses nothing."

    auxiliaries: bool = _switch("x")
    prepositions: bool = _switch("x")
    conjunctions: bool = _switch("x")
    percent: bool = _switch("x")
    verb_form: bool = _switch("x")
    possessive: bool = _switch("x")
    base_np: bool = _switch("x")
    no_subject: bool = _switch("x")
    unary: bool = _switch("x", False)
    has_verb: bool = _switch("x", False)
    right_np: bool = _switch("x", False)
    pp_head: bool = _switch("x", False)
    of: bool = _switch("x", False)
    sform: bool = _switch("x", False)
    time: bool = _switch("x", False)
    det: bool = _switch("x", False)
    adv: bool = _switch("x", False)
    coord: bool = _switch("x", False)
    words: Retagger = field(default=Retagger("~"), kw_only=True, repr=False)

    def fit(self, trees: Sequence[Tree]) -> Self:
        labels, tags, _ = symbols_in(trees)
        notes = common_notes(trees, self._note_on_tag, X["least"])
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
        if self.auxiliaries and tag.startswith("VB"):
            return _AUX.get(word)
        if self.prepositions and tag == "IN":
            return word
        if self.conjunctions and tag == "CC" and word in ("but", "&"):
            return word
        if self.percent and word == "%":
            return word
        if self.time and tag.startswith("NN") and word in _TIME:
            return "time"
        if self.det and tag == "DT":
            return "art" if word in ("a", "an", "the") else None
        if self.adv and tag == "RB":
            return "not" if word in ("not", "n't") else "ly" if word.endswith("ly") else None
        return None

    def _notes_on_phrase(self, phrase: Tree) -> list[str]:
        kind, children = lowest_category(phrase.label), real_children(phrase)
        kinds = [category(label_of(child)) for child in children]
        notes = []
        if (self.verb_form and kind == "VP") or (self.sform and kind == "S"):
            tag = category(label_of(head_token(phrase)))
            if tag in _FINITE or tag in ("TO", "VB", "VBG", "VBN"):
                notes.append("fin" if tag in _FINITE else tag)
        if kind == "NP":
            if self.possessive and kinds[-1] == "POS":
                notes.append("poss")
            if self.base_np and all(map(is_token, children)):
                notes.append("base")
            if self.right_np and kinds[-1] == "NP":
                notes.append("right")
            if self.time and getattr(label_of(head_token(phrase)), "note", "") == "time":
                notes.append("time")
        if kind == "PP" and (self.pp_head or self.of):
            n = getattr(label_of(children[0]), "note", "") or "to" * (kinds[0] == "TO")
            if n and is_token(children[0]) and (self.pp_head or n == "of"):
                notes.append(n)
        if (
            self.no_subject
            and kind == "S"
            and "VP" in kinds
            and "NP" not in kinds[: kinds.index("VP")]
        ):
            notes.append("gap")
        if self.coord and "CC" in kinds[1:] and kind in ("NP", "VP", "S"):
            notes.append("cc")
        if self.unary and len(children) == 1 and not is_token(children[0]):
            notes.append("U")
        if (
            self.has_verb
            and kind not in ("VP", "S", "SBAR")
            and any(category(p.label) == "VP" for p in phrase.phrases())
        ):
            notes.append("v")
        return notes
