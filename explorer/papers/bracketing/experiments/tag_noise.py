"""Tagging errors that leave the frequency of every tag as it was."""

import random
from collections.abc import Iterator, Sequence
from typing import cast

from explorer.errors import ExplorerError
from explorer.trees.tree import Node, Tree


def with_tag_noise(trees: Sequence[Tree], percent: float, seed: int = 0) -> list[Tree]:
    """Random pairs of words with different tags swap them, until `percent` have a wrong tag.

    Fewer are wrong only if no such pair is left.

    >>> from explorer import parse_tree
    >>> print(*with_tag_noise([parse_tree("(NP (DT the) (NN owl))")], 100))
    (NP (NN the) (DT owl))
    """
    if not 0 <= percent <= 100:
        raise ExplorerError(f"Tag noise must be 0 to 100%, not {percent}%.")
    tags = [token.label for tree in trees for token in tree.tokens() if isinstance(token, Tree)]
    swaps = round(len(tags) * percent / 200)
    waiting: list[int] = []  # words that all have one tag, and so no partner yet
    for at in random.Random(seed).sample(range(len(tags)), len(tags)):
        if not swaps:
            break
        if waiting and tags[waiting[-1]] != tags[at]:
            other = waiting.pop()
            tags[at], tags[other] = tags[other], tags[at]
            swaps -= 1
        else:
            waiting.append(at)
    remaining = iter(tags)
    return [_retagged(tree, remaining) for tree in trees]


def _retagged(tree: Tree, tags: Iterator[str]) -> Tree:
    """Read backwards, `Tree.nodes` gives each node after all its children."""
    nodes = [
        Tree(next(tags), node.children) if isinstance(node, Tree) and node.is_tag else node
        for node in tree.nodes()
    ]
    built: list[Node] = []
    for node in reversed(nodes):
        if isinstance(node, Tree):
            node = Tree(node.label, tuple(built.pop() for _ in node.children))
        built.append(node)
    return cast(Tree, built[0])
