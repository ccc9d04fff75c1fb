"""Sort a parse's wrong brackets into the kinds of mistake that a linguist would name.

One mistake often spoils several brackets: a PP attached too high shortens every phrase that should
have held it. So each wrong bracket is paired with a like-labelled bracket of the other tree that
shares one of its edges. The words between their other edges are in dispute, and the largest phrase
there is the *culprit*. Brackets with one culprit are one mistake, named for the culprit's label.

This is a heuristic for Penn Treebank labels. With other labels most attachments count as "other".
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from explorer.scoring.difference import Mark, difference
from explorer.treebank.prepare import cut_label
from explorer.trees.tree import ROOT_LABELS, Span, Tree, label_of


class ErrorClass(StrEnum):
    PP = "pp"
    CLAUSE = "clause"
    MODIFIER = "modifier"
    NP = "np"
    COORDINATION = "coordination"
    NP_INTERNAL = "np-internal"
    UNARY = "unary"
    LABEL = "label"
    OTHER = "other"


CLASS_NAMES = {
    ErrorClass.PP: ("PP attachment", "A prepositional phrase hangs from the wrong phrase."),
    ErrorClass.CLAUSE: ("Clause attachment", "A clause or a VP hangs from the wrong phrase."),
    ErrorClass.MODIFIER: ("Modifier attachment", "An adverb, adjective or aside is misplaced."),
    ErrorClass.NP: ("NP attachment", "A noun or noun phrase hangs from the wrong phrase."),
    ErrorClass.COORDINATION: ("Coordination", "A conjunction joins the wrong things."),
    ErrorClass.NP_INTERNAL: ("NP-internal structure", "A simple NP is bracketed wrongly inside."),
    ErrorClass.UNARY: ("Unary", "A phrase with one child is missing or extra."),
    ErrorClass.LABEL: ("Label", "The right words are grouped, under the wrong label."),
    ErrorClass.OTHER: ("Other", "None of the rest: misplaced punctuation, for one."),
}
"""The title and the meaning of each class."""

_CLASS_OF_CULPRIT = {
    label: kind
    for kind, labels in {
        ErrorClass.PP: "PP WHPP",
        ErrorClass.CLAUSE: "S SBAR SBARQ SINV SQ RRC VP",
        ErrorClass.MODIFIER: "ADJP ADVP WHADVP PRN PRT QP JJ JJR JJS RB RBR RBS RP",
        ErrorClass.NP: "NP NML NX WHNP NN NNS NNP NNPS PRP CD",
        ErrorClass.COORDINATION: "CC CONJP",
    }.items()
    for label in labels.split()
}
_PUNCTUATION = {",", ".", ":", "``", "''", "-LRB-", "-RRB-", "HYPH"}
_NOMINAL = {"NP", "NML", "NX", "WHNP"}


@dataclass
class Mistake:
    kind: ErrorClass
    start: int
    end: int
    """`start` and `end` give the words of the culprit."""
    missed: list[int] = field(default_factory=list)
    extra: list[int] = field(default_factory=list)
    """The brackets that it spoils, by index in the gold and the test tree's `phrases`."""

    @property
    def brackets(self) -> int:
        return len(self.missed) + len(self.extra)


class _Cause(NamedTuple):
    kind: ErrorClass
    start: int
    end: int


class _Side:
    """One tree, with the brackets that the other lacks."""

    def __init__(self, tree: Tree, marks: dict[int, Mark]) -> None:
        self.phrases = list(tree.phrases())
        self.spans = [(cut_label(label), start, end) for label, start, end in tree.spans()]
        self.tags = [label_of(token) for token in tree.tokens()]
        self.marks = marks
        self.extents = {span[1:] for span in self.spans if span[0] not in ROOT_LABELS}

    def coordinates(self, index: int) -> bool:
        return any(label_of(child) in ("CC", "CONJP") for child in self.phrases[index].children)

    def culprit(self, start: int, end: int, at_start: bool) -> _Cause:
        """Return the largest phrase or tag at one edge of some words, punctuation aside."""
        words = [i for i in range(start, end) if self.tags[i] not in _PUNCTUATION]
        if not words:
            return _Cause(ErrorClass.OTHER, start, end)
        edge = words[0] if at_start else words[-1]
        inside = (span for span in self.spans if start <= span[1] <= edge < span[2] <= end)
        label, first, last = next(inside, (self.tags[edge], edge, edge + 1))
        return _Cause(_CLASS_OF_CULPRIT.get(label, ErrorClass.OTHER), first, last)


def classify(gold: Tree, test: Tree) -> list[Mistake]:
    """Return the mistakes of a parse, from left to right. Each wrong bracket is in exactly one.

    >>> from explorer import parse_tree
    >>> gold = parse_tree("(VP (VB eat) (NP (NN rice)) (PP (IN with) (NP (NNS forks))))")
    >>> test = parse_tree("(VP (VB eat) (NP (NP (NN rice)) (PP (IN with) (NP (NNS forks)))))")
    >>> [(str(m.kind), m.start, m.end, m.brackets) for m in classify(gold, test)]
    [('pp', 2, 4, 1)]
    """
    marks = difference(gold, test)
    wanted, found = _Side(gold, marks.first), _Side(test, marks.second)
    mistakes: dict[tuple[ErrorClass, int], Mistake] = {}
    wrong = [
        (list(_causes(index, own, other)), is_gold, index)
        for own, other, is_gold in ((wanted, found, True), (found, wanted, False))
        for index in sorted(own.marks)
    ]
    # Brackets with one possible cause go first. The others then prefer a cause already found.
    for causes, is_gold, index in sorted(wrong, key=lambda entry: len(entry[0]) > 1):
        cause = next((c for c in causes if (c.kind, c.start) in mistakes), causes[0])
        mistake = mistakes.setdefault((cause.kind, cause.start), Mistake(*cause))
        (mistake.missed if is_gold else mistake.extra).append(index)
    return sorted(mistakes.values(), key=lambda mistake: (mistake.start, mistake.kind))


def _causes(index: int, own: _Side, other: _Side) -> Iterator[_Cause]:
    """Yield what may have made a bracket wrong, the likeliest first. There is always a cause."""
    label, start, end = span = own.spans[index]
    if own.marks[index] is Mark.RELABELLED:
        yield _Cause(ErrorClass.LABEL, start, end)
    elif (start, end) in other.extents:
        yield _Cause(ErrorClass.UNARY, start, end)
    elif simple_np := _simple_np_around(span, own, other):
        yield simple_np
    elif disputes := _disputes(span, own, other, among_wrong=True):
        yield from disputes
    elif own.coordinates(index):
        conjunction = next((i for i in range(start, end) if own.tags[i] == "CC"), start)
        yield _Cause(ErrorClass.COORDINATION, conjunction, conjunction + 1)
    elif end - start == 1:
        yield _Cause(ErrorClass.UNARY, start, end)
    else:
        yield from _disputes(span, own, other, among_wrong=False) or [
            _Cause(_CLASS_OF_CULPRIT.get(label, ErrorClass.OTHER), start, end)
        ]


def _simple_np_around(span: Span, own: _Side, other: _Side) -> _Cause | None:
    """Blame the smallest NP that both trees have around a bracket, if it holds no PP or clause."""
    _, start, end = span
    around = (s for s in reversed(own.spans) if s[1] <= start and end <= s[2] and s[1:] != span[1:])
    shared = next((s for s in around if s[1:] in other.extents), None)
    if shared is None or shared[0] not in _NOMINAL:
        return None
    _, first, last = shared
    inside = (
        s[0]
        for s in (*own.spans, *other.spans)
        if first <= s[1] and s[2] - s[1] < last - first and s[2] <= last
    )
    if {_CLASS_OF_CULPRIT.get(label) for label in inside} & {ErrorClass.PP, ErrorClass.CLAUSE}:
        return None
    conjunction = next((i for i in range(first, last) if own.tags[i] == "CC"), None)
    if conjunction is not None:
        return _Cause(ErrorClass.COORDINATION, conjunction, conjunction + 1)
    return _Cause(ErrorClass.NP_INTERNAL, first, last)


def _disputes(span: Span, own: _Side, other: _Side, among_wrong: bool) -> list[_Cause]:
    """Return a culprit for each bracket of the other tree with this label and one of these edges.

    Those that share the start come first, and then the nearest.
    """
    label, start, end = span
    found = []
    for index, (other_label, other_start, other_end) in enumerate(other.spans):
        if other_label != label or (index in other.marks) != among_wrong:
            continue
        longer = own if end - start > other_end - other_start else other
        if other_start == start:
            low, high = sorted((end, other_end))
            found.append((0, high - low, longer.culprit(low, high, at_start=True)))
        elif other_end == end:
            low, high = sorted((start, other_start))
            found.append((1, high - low, longer.culprit(low, high, at_start=False)))
    return list(dict.fromkeys(cause for _, _, cause in sorted(found)))
