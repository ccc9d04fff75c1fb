"""The preparation of Johnson 1998, section 1: what happens to trees before any experiment."""

import re
from dataclasses import dataclass
from functools import lru_cache

from explorer.runtime.options import option
from explorer.trees.tree import ROOT, ROOT_LABELS, Tree, word_of

EMPTY_TAG = "-NONE-"
AUXILIARIES = frozenset(
    "be am is are was were been being ai 'm 's 're "
    "have has had having 've 'd "
    "do does did done doing".split()
)


@dataclass(frozen=True)
class Preparation:
    """Which steps run. The defaults are the standard protocol."""

    add_root: bool = option(
        True,
        "The outer bracket becomes `ROOT`; a tree with none gets one.",
        title="Add ROOT",
        flag="--root",
        link="root",
    )
    drop_empties: bool = option(
        True,
        "Words tagged `-NONE-` go, and so do phrases left empty.",
        title="Drop empty elements",
    )
    cut_labels: bool = option(
        True,
        "A phrase label ends at its first -, = or |: `NP-SBJ-1` becomes `NP`. Tags are never cut.",
        title="Cut function tags",
    )
    merge_unaries: bool = option(
        True,
        "A phrase whose only child is a phrase with the same label is merged with it.",
        title="Merge X over X",
    )
    retag_aux: bool = option(
        False,
        "Verb forms of `be`, `have` and `do` are tagged `AUX`.",
        title="Retag auxiliaries",
        flag="--aux/--no-aux",
        link="aux",
    )

    def apply(self, tree: Tree) -> Tree | None:
        """Return the prepared tree, or None if no word is left.

        >>> from explorer import parse_tree
        >>> Preparation().apply(parse_tree("(S (NP-SBJ (-NONE- *)) (VP-1 (VP (VB Go))))"))
        <Tree (ROOT (S (VP (VB Go))))>
        """
        if tree.is_tag and not self.add_root:
            return None if self.drop_empties and tree.label == EMPTY_TAG else self._retag(tree)
        if self.add_root:
            has_root = tree.label in ROOT_LABELS and not tree.is_tag
            tree = Tree(ROOT, tree.children if has_root else (tree,))
        prepared = tree.rewrite(self._prepare_phrase)
        return prepared if prepared.children else None

    def _prepare_phrase(self, phrase: Tree) -> Tree:
        label = cut_label(phrase.label) if self.cut_labels else phrase.label
        empty_tag = EMPTY_TAG if self.drop_empties else None
        children = [
            child
            for child in phrase.children
            if isinstance(child, str) or (child.children and child.label != empty_tag)
        ]
        if self.retag_aux:
            children = [c if isinstance(c, str) else self._retag(c) for c in children]
        if self.merge_unaries and len(children) == 1:
            only = children[0]
            if isinstance(only, Tree) and only.label == label and not only.is_tag:
                return only
        kept = tuple(children)
        is_same = label == phrase.label and len(kept) == len(phrase.children) and not self.retag_aux
        return phrase if is_same else Tree(label, kept)

    def _retag(self, node: Tree) -> Tree:
        is_verb = self.retag_aux and node.label.startswith("VB") and node.is_tag
        if is_verb and word_of(node).lower().replace("’", "'") in AUXILIARIES:
            return Tree("AUX", node.children)
        return node


@lru_cache(maxsize=2**14)
def cut_label(label: str) -> str:
    """Return a phrase label without its function tags and indices.

    Its first character always stays.

    >>> cut_label("NP-SBJ=2"), cut_label("ADVP|PRT"), cut_label("-X-1")
    ('NP', 'ADVP', '-X')
    """
    return label[:1] + re.split("[-=|]", label[1:], maxsplit=1)[0]
