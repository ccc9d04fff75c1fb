"""Random small corpora, and data-oriented parsing done the slow way."""

import math
import random
from collections import Counter, defaultdict
from functools import cache
from itertools import product

from explorer import Tree
from explorer.papers.dop.model.fragments import derivations, inner_nodes, occurrences
from explorer.papers.dop.model.nodes import NodeTable
from explorer.papers.dop.model.stsg import Stsg

PHRASES, TAGS = ("S", "NP^S", "A·B"), ("PRP$", "S")
"""Labels that look like a transform's and a marker's, and a tag that is a phrase label too."""


def random_tree(rng, words, widest=2, labels=PHRASES):
    """Unary rules go down the list of labels, so they make no cycle. A few words are bare."""
    label = rng.choice(labels)
    lower = labels[labels.index(label) + 1 :]
    if lower and rng.random() < 0.2:
        return Tree(label, (random_tree(rng, words, widest, lower),))
    if words == 1:
        return Tree(label, (Tree(TAGS[0], (rng.choice("ab"),)),))
    cuts = sorted(rng.sample(range(1, words), min(rng.randint(2, widest), words) - 1))
    children = []
    for start, end in zip([0, *cuts], [*cuts, words], strict=True):
        if end - start > 1 or rng.random() < 0.15:
            children.append(random_tree(rng, end - start, widest))
        else:
            is_bare = rng.random() < 0.1
            children.append("a" if is_bare else Tree(rng.choice(TAGS), (rng.choice("ab"),)))
    return Tree(label, tuple(children))


def random_corpus(seed, size=6, widest=2):
    rng = random.Random(seed)
    trees = [random_tree(rng, rng.randint(1, 4), widest) for _ in range(size)]
    return [*trees, trees[0]]


def binarized(tree, order):
    table = NodeTable(order)
    return table.tree(table.add(tree))


def decay_grammar(trees, keep, words):
    """Pick a node, and toss a coin at each child that the copy reaches."""
    labels = Counter(node.label for tree in trees for node in inner_nodes(tree))
    fragments = defaultdict(float)
    for tree in trees:
        nodes = inner_nodes(tree)
        for fragment, _, sites in occurrences(tree):
            kept = [node for node in inner_nodes(fragment)[1:] if node.children]
            chance = math.prod(words if node.is_tag else keep for node in kept)
            chance *= math.prod(1 - (words if nodes[site].is_tag else keep) for site in sites)
            fragments[fragment] += chance / labels[fragment.label]
    roots = Counter(tree.label for tree in trees)
    return Stsg({label: count / len(trees) for label, count in roots.items()}, fragments)


def summed(grammar, tree):
    return math.fsum(map(grammar.derivation_probability, derivations(tree)))


def all_parses(trees, tokens):
    """Every tree over the tokens that has only the rules and top labels of `trees`."""

    def name(node):
        return (node,) if isinstance(node, str) else node.label

    rules = {(node.label, *map(name, node.children)) for tree in trees for node in tree.phrases()}

    @cache
    def over(start, end):
        found = [tokens[start]] if end - start == 1 else []
        for middle in range(start + 1, end):
            for pair in product(over(start, middle), over(middle, end)):
                found += [Tree(top, pair) for top in PHRASES if (top, *map(name, pair)) in rules]
        for node in found:  # the list grows as it is read
            found += [Tree(top, (node,)) for top in PHRASES if (top, name(node)) in rules]
        return found

    roots = {tree.label for tree in trees}
    return [tree for tree in over(0, len(tokens)) if name(tree) in roots]
