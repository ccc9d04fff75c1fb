"""Where a PP after a verb's object hangs: the last four rows of Johnson's Table 1.

    NP attachment   (VP V (NP NP PP))       NP*   (VP V (NP NP PP α))
    VP attachment   (VP V NP PP)            VP*   (VP V NP PP α)

V is any verb tag. α is any trees or none, so a starred count includes the plain one.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from explorer.transforms.base import is_phrase
from explorer.trees.labels import category
from explorer.trees.tree import Node, Tree

VERB_TAGS = ("VB", "VBD", "VBG", "VBN", "VBP", "VBZ", "AUX", "AUXG", "V")
"""Penn's, Charniak's for auxiliaries, and the V of textbooks."""


class AttachmentCounts(NamedTuple):
    np: int = 0
    vp: int = 0
    np_star: int = 0
    vp_star: int = 0


def attachments_in(tree: Tree) -> AttachmentCounts:
    """Return how often each schema matches in a tree.

    >>> from explorer import parse_tree
    >>> attachments_in(parse_tree("(VP (VB eat) (NP (NN rice)) (PP (IN at)) (ADVP (RB now)))"))
    AttachmentCounts(np=0, vp=0, np_star=0, vp_star=1)
    """
    np = vp = np_star = vp_star = 0
    for phrase in tree.phrases():
        if category(phrase.label) != "VP" or len(phrase.children) < 2:
            continue
        verb, *rest = phrase.children
        if not _is_verb(verb):
            continue
        if _starts_with_np_pp(rest):
            vp_star += 1
            vp += len(rest) == 2
        elif len(rest) == 1 and isinstance(object_ := rest[0], Tree) and is_phrase(object_, "NP"):
            is_match = _starts_with_np_pp(object_.children)
            np_star += is_match
            np += is_match and len(object_.children) == 2
    return AttachmentCounts(np, vp, np_star, vp_star)


def count_attachments(trees: Iterable[Tree]) -> AttachmentCounts:
    """Return the totals over several trees."""
    return AttachmentCounts(*map(sum, zip(*map(attachments_in, trees), strict=True)))


def _is_verb(node: Node) -> bool:
    return isinstance(node, Tree) and node.is_tag and category(node.label) in VERB_TAGS


def _starts_with_np_pp(nodes: Sequence[Node]) -> bool:
    return len(nodes) >= 2 and is_phrase(nodes[0], "NP") and is_phrase(nodes[1], "PP")
