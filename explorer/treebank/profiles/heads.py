"""Which child heads a phrase: the rules of Collins's thesis (1999, Appendix A), for Penn labels.

A label with no rule falls back on its first child of the same label, else its first child with
the same initial (an N for an NP, a v for a vp), else its first child that is not punctuation.
"""

from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import Literal, TypeAlias

from explorer.trees.labels import category, lowest_category, real_children
from explorer.trees.tree import Node, Token, Tree, label_of

Side: TypeAlias = Literal["left", "right"]
Search: TypeAlias = tuple[Side, Collection[str]]
"""From this side, look for the first child with any of these labels."""


def _in_turn(side: Side, labels: str = "") -> list[Search]:
    """Return one search for each label. With no label, the search only says which side is first."""
    return [(side, [label]) for label in labels.split()] or [(side, [])]


HEAD_RULES: dict[str, list[Search]] = {
    "ADJP": _in_turn("left", "NNS QP NN $ ADVP JJ VBN VBG ADJP JJR NP JJS DT FW RBR RBS SBAR RB"),
    "ADVP": _in_turn("right", "RB RBR RBS FW ADVP TO CD JJR JJ IN NP JJS NN"),
    "CONJP": _in_turn("right", "CC RB IN"),
    "FRAG": _in_turn("right"),
    "INTJ": _in_turn("left"),
    "LST": _in_turn("right", "LS :"),
    "NAC": _in_turn("left", "NN NNS NNP NNPS NP NAC EX $ CD QP PRP VBG JJ JJS JJR ADJP FW"),
    "NP": [
        ("right", "NN NNP NNPS NNS NX POS JJR".split()),
        ("left", ["NP"]),
        ("right", "$ ADJP PRN".split()),
        ("right", ["CD"]),
        ("right", "JJ JJS RB QP".split()),
    ],
    "PP": _in_turn("right", "IN TO VBG VBN RP FW"),
    "PRN": _in_turn("left"),
    "PRT": _in_turn("right", "RP"),
    "QP": _in_turn("left", "$ IN NNS NN JJ RB DT CD NCD QP JJR JJS"),
    "RRC": _in_turn("right", "VP NP ADVP ADJP PP"),
    "S": _in_turn("left", "TO IN VP S SBAR ADJP UCP NP"),
    "SBAR": _in_turn("left", "WHNP WHPP WHADVP WHADJP IN DT S SQ SINV SBAR FRAG"),
    "SBARQ": _in_turn("left", "SQ S SINV SBARQ FRAG"),
    "SINV": _in_turn("left", "VBZ VBD VBP VB MD VP S SINV ADJP NP"),
    "SQ": _in_turn("left", "VBZ VBD VBP VB MD VP SQ"),
    "UCP": _in_turn("right"),
    "VP": _in_turn("left", "TO VBD VBN MD VBZ VB VBG VBP VP ADJP NN NNS NP"),
    "WHADJP": _in_turn("left", "CC WRB JJ ADJP"),
    "WHADVP": _in_turn("right", "CC WRB"),
    "WHNP": _in_turn("left", "WDT WP WP$ WHADJP WHPP WHNP"),
    "WHPP": _in_turn("right", "IN TO FW"),
}
"""The first search that succeeds decides. If none does, the head is the first child from the
first search's side that is not punctuation."""
HEAD_RULES["NX"] = HEAD_RULES["NP"]
_READ_AS = {"NML": "NX", "N′": "NP", "V′": "VP", "AUX": "VBZ"}
"""Labels from later treebanks, and from our own transforms and preparation."""
_PUNCTUATION = frozenset(", . : `` '' -LRB- -RRB- HYPH PU PUNC PUNCT".split())


def head_child(phrase: Tree) -> int:
    """Return the position of the head among a phrase's children. Annotations make no difference.

    >>> from explorer import parse_tree
    >>> head_child(parse_tree("(NP (DT the) (JJ old) (NN owl))"))
    2
    """
    return _head_among(phrase.label, phrase.children)


def head_token(node: Node) -> Token:
    """Follow the heads down to a tagged word. This works in a binarized tree as well.

    >>> from explorer import parse_tree
    >>> print(head_token(parse_tree("(S (NP (PRP we)) (VP (VBD saw) (NP (PRP it))))")))
    (VBD saw)
    """
    while not (isinstance(node, str) or node.is_tag):
        children = real_children(node)
        node = children[_head_among(node.label, children)]
    return node


def _head_among(label: str, children: Sequence[Node]) -> int:
    if len(children) == 1:
        return 0
    return _head(lowest_category(label), tuple(category(label_of(child)) for child in children))


@lru_cache(maxsize=2**15)
def _head(label: str, child_labels: tuple[str, ...]) -> int:
    label, *children = map(_as_in_the_rules, (label, *child_labels))
    searches = HEAD_RULES.get(label) or _fallback(label, children)
    words = [child for child in children if child not in _PUNCTUATION and child[:1].isalnum()]
    positions = {"left": range(len(children)), "right": range(len(children))[::-1]}
    first_side = searches[0][0]
    head = next(
        position
        for side, wanted in (*searches, (first_side, words), (first_side, children))
        for position in positions[side]
        if children[position] in wanted
    )
    # Of two conjuncts, the first is the head.
    is_second_conjunct = head >= 2 and children[head - 1] == "CC" and children[head - 2] in words
    return head - 2 if is_second_conjunct else head


def _fallback(label: str, children: Sequence[str]) -> list[Search]:
    alike = [c for c in children if c[:1].lower() == label[:1].lower() and c not in _PUNCTUATION]
    return [("left", [label]), ("left", alike)]


def _as_in_the_rules(label: str) -> str:
    """Return the label that the rules know, which has no function tag as NP-SBJ does."""
    label = label.partition("-")[0] or label
    return _READ_AS.get(label, label)
