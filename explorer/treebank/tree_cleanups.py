"""Clean up what treebanks put beside their words: notes, lemmas, tags, features and empties.

Each convention has a test, which looks at all the trees of a file, and a rewrite of one tree.
`TREE_STEPS`, at the end, lists them in the order they run.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from operator import is_
from typing import NamedTuple

from explorer.treebank.prepare import EMPTY_TAG, cut_label
from explorer.treebank.text_cleanups import near_start
from explorer.trees.tree import ROOT_LABELS, Node, Tree, label_of

_LEMMA_LABELS = frozenset({"lemma", "exp_seg", "exp_abbrev"})
_SLASHED = re.compile(r"(.+)/([A-Z][^/a-z]*|[^\w/]+|-[A-Z]+-)")
_INDEXED = re.compile(r"(\d{1,6})(=.+)?")

_STARRED = re.compile(r"\*(?![LR][RCS]B\*)[^*]+\*(?:[-=]\S+)?|\*-\d+")  # *LRB* is a bracket
_TRACE = re.compile(r"\*(?:T|U|0|\?|ICH|RNR|EXP|PPA|PRO|OP|pro|exp|con|arb)\*.*|\*-\d+")
_FUNCTION_TAG = re.compile(r"\w-[A-Z]{3}")
_SYMBOL_TAG = re.compile(r"SYM|NFP|LS|HYPH|PU\w*|PONCT|F[a-z]*|grm|\W+")
_TAKES_ZERO = re.compile(r"C|SBAR|W[A-Z]*P|XXX")
_NO_TAG = "XXX"
"""What tagged text gives an empty element."""


class TreeStep(NamedTuple):
    name: str
    assumption: str
    apply: Callable[[Tree], Tree | None]
    """Returns the tree itself if there is nothing to do, and None if nothing is left."""
    clue: Callable[[str], bool]
    """A quick look at the text, which spares most files a walk over their trees."""
    fits: Callable[[Sequence[Tree]], bool] = lambda _: True


def drop_notes(tree: Tree) -> Tree | None:
    """Drop CODE anywhere, but ID and META only at the top, since elsewhere they can hold words."""
    if tree.label in ROOT_LABELS:
        kept = tuple(child for child in tree.children if not _is_header(child))
        tree = tree if len(kept) == len(tree.children) else Tree(tree.label, kept)
    return _replace(tree, lambda node: [] if node.label == "CODE" else [node])


def _is_header(node: Node) -> bool:
    if isinstance(node, str):
        return False
    if node.label == "META":
        return any(label_of(child).startswith(("ID", "URL")) for child in node.children)
    return node.label in ("METADATA", "VERSION") or (node.label == "ID" and node.is_tag)


def drop_lemma_nodes(tree: Tree) -> Tree | None:
    def rule(node: Tree) -> list[Tree]:
        words = _words_of(node)
        others = {child.label for child in node.children if isinstance(child, Tree)}
        is_leaf = words and others and others <= _LEMMA_LABELS
        return _tagged(node.label, words) if is_leaf else [node]

    return _replace(tree, rule)


def has_lemmas(trees: Sequence[Tree]) -> bool:
    """Return whether nearly every leaf is two words that look alike, as `(NP the dog)` is not."""
    leaves = [words for _, words in _leaves(trees) if words[0][0] != "*"]
    pairs = [(words[0].lower(), words[len(words) // 2].lower()) for words in leaves if words[1:]]
    equal = sum(word == lemma for word, lemma in pairs)
    alike = sum(word[0] == lemma[0] for word, lemma in pairs)
    enough = len(pairs) >= 0.8 * len(leaves) and (len(pairs) > 2 or equal == len(pairs))
    return enough and 4 * equal >= len(pairs) and 2 * alike > len(pairs)


def drop_lemmas(tree: Tree) -> Tree | None:
    def rule(node: Tree) -> list[Tree]:
        words = _words_of(node)
        if len(words) < max(len(node.children), 2):
            return [node]
        half, is_odd = divmod(len(words), 2)  # a name of several words has as many in its lemma
        is_doubled = not is_odd and words[0][0].lower() == words[half][0].lower()
        return _tagged(node.label, words[:half] if is_doubled else words[:-1])

    return _replace(tree, rule)


def cut_lemmas(tree: Tree) -> Tree | None:
    def rule(node: Tree) -> list[Tree]:
        word = _words_of(node)[0] if node.is_tag else ""
        hyphens = [index for index, letter in enumerate(word) if letter == "-"]
        if not hyphens or word[0] == "*" or not (middle := hyphens[len(hyphens) // 2]):
            return [node]
        return _tagged(node.label, [word[:middle]])

    return _replace(tree, rule)


def has_slash_tags(trees: Sequence[Tree]) -> bool:
    words = [word for tree in trees for word in tree.words()]
    return sum(bool(_SLASHED.fullmatch(word)) for word in words) > max(0.8 * len(words), 1)


def split_slash_tags(tree: Tree) -> Tree | None:
    def split(child: Node) -> Node:
        match = _SLASHED.fullmatch(child) if isinstance(child, str) else None
        return Tree(match[2], (match[1],)) if match else child

    return _replace(tree, lambda node: [_with_children(node, list(map(split, node.children)))])


def cut_features(tree: Tree) -> Tree | None:
    def rule(node: Tree) -> list[Tree]:
        start = node.label.find("##", 1)
        has_features = start > 0 and node.label.endswith("##")
        return [Tree(node.label[:start], node.children) if has_features else node]

    return _replace(tree, rule)


def has_untagged_empties(trees: Sequence[Tree]) -> bool:
    """Return whether a starred word stands for a phrase, as it does not in `(NN *really*)`."""
    starred = [tree for tree in trees if "*" in "".join(tree.words())]
    phrases = {cut_label(phrase.label) for tree in starred for phrase in tree.phrases()}
    phrases |= {"NP", _NO_TAG}
    for node, words in _leaves(starred):
        if node.is_tag:
            is_phrase = cut_label(node.label) in phrases or _FUNCTION_TAG.search(node.label)
            if words[0] == "*0*" or (is_phrase and _is_starred(words[0], node)):
                return True
        elif any(map(_TRACE.fullmatch, words)):
            return True
    return False


def tag_empties(tree: Tree) -> Tree | None:
    def rule(node: Tree) -> list[Tree]:
        marked = [
            Tree(EMPTY_TAG, (child,)) if _is_empty(child, node) else child
            for child in node.children
        ]
        result = _with_children(node, marked)
        is_retagged = result is not node and node.is_tag and node.label == _NO_TAG
        return [Tree(EMPTY_TAG, node.children) if is_retagged else result]

    return _replace(tree, rule)


def _is_empty(child: Node, parent: Tree) -> bool:
    if not isinstance(child, str) or parent.label == EMPTY_TAG:
        return False
    if child == "0":
        return bool(_TAKES_ZERO.fullmatch(cut_label(parent.label)))
    return _is_starred(child, parent)


def _is_starred(word: str, parent: Tree) -> bool:
    if word[0] != "*" or _SYMBOL_TAG.fullmatch(parent.label):
        return False
    return parent.is_tag if word == "*" else bool(_STARRED.fullmatch(word))


def has_word_positions(trees: Sequence[Tree]) -> bool:
    """Return whether every tree's words are numbered, as formats for discontinuous trees need."""
    for tree in trees:
        matches = list(map(_INDEXED.fullmatch, tree.words()))
        positions = sorted(int(match[1]) for match in matches if match)
        if positions not in (list(range(len(matches))), list(range(1, len(matches) + 1))):
            return False
    return bool(trees)


def _replace(tree: Tree, rule: Callable[[Tree], list[Tree]]) -> Tree | None:
    """Replace each phrase and tag by any number of nodes, from the leaves up.

    Phrases left empty go. If nothing changes, the result is the same object.
    """

    def replace_children(phrase: Tree) -> Tree:
        children: list[Node] = []
        for child in phrase.children:
            if isinstance(child, str):
                children.append(child)
            elif child.children:
                children += rule(child)
        return _with_children(phrase, children)

    top = Tree("", (tree,)).rewrite(replace_children)
    if len(top.children) == 1 and isinstance(only := top.children[0], Tree):
        return only
    return top if top.children else None


def _with_children(node: Tree, children: list[Node]) -> Tree:
    is_same = len(children) == len(node.children) and all(map(is_, children, node.children))
    return node if is_same else Tree(node.label, tuple(children))


def _leaves(trees: Sequence[Tree]) -> Iterator[tuple[Tree, list[str]]]:
    """Return each node that stands directly over words, with those words."""
    nodes = (node for tree in trees for node in tree.nodes() if isinstance(node, Tree))
    return ((node, words) for node in nodes if (words := _words_of(node)))


def _words_of(node: Tree) -> list[str]:
    return [child for child in node.children if isinstance(child, str)]


def _tagged(tag: str, words: Sequence[str]) -> list[Tree]:
    """Give each word of a leaf its tag, so that none is changed or left bare."""
    return [Tree(tag, (word,)) for word in words]


TREE_STEPS = (
    TreeStep(
        "notes",
        "ID, CODE and META nodes are notes, not words",
        drop_notes,
        lambda text: "(CODE" in text or near_start(r"\((?:ID|META)")(text),
    ),
    TreeStep(
        "lemma-nodes",
        "A node beside a word, as in (N owls (lemma owl)), is not a word",
        drop_lemma_nodes,
        near_start(r"\(lemma\s"),
    ),
    TreeStep(
        "slash-tags",
        "A leaf such as owl/NN is a word and its tag",
        split_slash_tags,
        near_start(r"/[A-Z]"),
        has_slash_tags,
    ),
    TreeStep(
        "lemmas",
        "A leaf such as (N owls owl) is a tag, a word and a lemma, which is left out",
        drop_lemmas,
        near_start(r"\([^\s()]++\s++[^\s()]++\s++[^\s()]"),
        has_lemmas,
    ),
    TreeStep(
        "hyphen-lemmas",
        "A word such as owls-owl ends in its lemma, which is left out",
        cut_lemmas,
        lambda _: False,  # it would change words that merely have a hyphen, so it must be asked for
    ),
    TreeStep(
        "features",
        "Features between ## and ## are not part of a label",
        cut_features,
        near_start("##"),
    ),
    TreeStep(
        "empties",
        f"Leaves such as *T*-1, *0* and a complementizer 0 are empty elements, tagged {EMPTY_TAG}",
        tag_empties,
        lambda text: EMPTY_TAG not in text and "*" in text,
        has_untagged_empties,
    ),
)
