"""The edits that several transforms share."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from explorer.trees.labels import made_with, refined, role_of, without
from explorer.trees.tree import Node, Tree, label_of

LocalTree: TypeAlias = tuple[str, ...]
"""A local tree is one rule: the label of a phrase, then the labels of its children."""


def local_tree(phrase: Tree) -> LocalTree:
    return (phrase.label, *map(label_of, phrase.children))


def splice(tree: Tree, is_added: Callable[[str], bool]) -> Tree:
    """Remove each phrase whose label `is_added`, and put its children in its place."""

    def splice_children(phrase: Tree) -> Tree:
        children: list[Node] = []
        for child in phrase.children:
            if isinstance(child, Tree) and is_added(child.label) and not child.is_tag:
                children += child.children
            else:
                children.append(child)
        return Tree(phrase.label, tuple(children))

    return tree.rewrite(splice_children)


def rewrite_below_root(tree: Tree, rule: Callable[[Tree], Tree]) -> Tree:
    """Rewrite every phrase but the root, whose label is the grammar's start symbol."""
    children = (child if isinstance(child, str) else child.rewrite(rule) for child in tree.children)
    return Tree(tree.label, tuple(children))


def refine_phrases(tree: Tree, mark: str, annotations_of: Callable[[Tree], Iterable[str]]) -> Tree:
    """Add annotations to each phrase's label, from the leaves up."""

    def refine(phrase: Tree) -> Tree:
        annotation = "" if role_of(phrase) else mark.join(annotations_of(phrase))
        return _with_annotation(phrase, mark, annotation) if annotation else phrase

    return rewrite_below_root(tree, refine)


def _with_annotation(phrase: Tree, mark: str, annotation: str) -> Tree:
    """Annotate a phrase and its intermediate nodes, so that all its rules see the annotation."""
    parts = [phrase]
    for part in parts:  # the list grows as it is read
        parts += [c for c in part.children if isinstance(c, Tree) and role_of(c) == "intermediate"]
    if len(parts) == 1:
        return Tree(refined(phrase.label, mark, annotation), phrase.children)
    done: dict[int, Tree] = {}
    for part in reversed(parts):
        children = tuple(done.get(id(child), child) for child in part.children)
        done[id(part)] = Tree(refined(part.label, mark, annotation), children)
    return done[id(phrase)]


def refine_tags(tree: Tree, mark: str, retag: Callable[[Tree], Tree]) -> Tree:
    """Replace each tag by `retag(tag)`. A wrapper above a tag gets the same annotation."""

    def retag_children(phrase: Tree) -> Tree:
        children = [retag(c) if isinstance(c, Tree) and c.is_tag else c for c in phrase.children]
        label, first = phrase.label, children[0]
        if role_of(phrase) == "wrapper" and made_with(below := label_of(first), mark):
            label = refined(label, mark, below.note)
        return Tree(label, tuple(children))

    return retag(tree) if tree.is_tag else tree.rewrite(retag_children)


def drop_annotations(tree: Tree, mark: str) -> Tree:
    """Remove the annotations that were added with this mark, from phrases and tags alike."""

    def plain(node: Node) -> Node:
        if isinstance(node, str) or not made_with(node.label, mark):
            return node
        return Tree(without(node.label, mark), node.children)

    def plain_children(phrase: Tree) -> Tree:
        return Tree(phrase.label, tuple(map(plain, phrase.children)))

    return Tree(without(tree.label, mark), tree.rewrite(plain_children).children)
