"""Trees to and from NLTK's. NLTK is optional, and is imported only when it is asked for."""

from typing import Any

from explorer.errors import ExplorerError
from explorer.trees.tree import Tree


def to_nltk(tree: Tree) -> Any:
    """Return an `nltk.Tree` with the same labels and words."""
    nltk_tree = _nltk_tree_class()
    top = nltk_tree(str(tree.label), [])
    waiting = [(tree, top)]
    while waiting:
        original, copy = waiting.pop()
        for child in original.children:
            if isinstance(child, str):
                copy.append(child)
            else:
                copy.append(nltk_tree(str(child.label), []))
                waiting.append((child, copy[-1]))
    return top


def from_nltk(tree: Any) -> Tree:
    """Return the `Tree` for an `nltk.Tree`. A chunker's leaf, `(word, tag)`, becomes a tag."""
    nltk_tree = _nltk_tree_class()
    if not isinstance(tree, nltk_tree):
        raise ExplorerError(f"Expected an nltk.Tree, not a {type(tree).__name__}.")
    phrases = [tree]
    for phrase in phrases:  # the list grows, until it holds every parent before its children
        phrases += [child for child in phrase if isinstance(child, nltk_tree)]
    made: dict[int, Tree] = {}
    for phrase in reversed(phrases):
        label = str(phrase.label())
        if len(phrase) == 0:
            raise ExplorerError(f"The node “{label}” has no children. Give it a word, or drop it.")
        children = [made.get(id(child)) or _leaf(child, label) for child in phrase]
        made[id(phrase)] = Tree(label, tuple(children))
    return made[id(tree)]


def _leaf(leaf: object, parent: str) -> Tree | str:
    match leaf:
        case str():
            return leaf
        case (str(word), str(tag)):
            return Tree(tag, (word,))
    raise ExplorerError(f"The leaf {leaf!r} under “{parent}” is neither a word nor (word, tag).")


def _nltk_tree_class() -> Any:
    try:
        from nltk import Tree as NltkTree
    except ImportError:
        raise ExplorerError("Converting trees needs NLTK: run `pip install nltk`.") from None
    return NltkTree
