"""A treebank tree, cut into the fragments that the trained `dop` model finds likeliest."""

from typing import NamedTuple

from explorer.evaluation.trained import Trained
from explorer.papers.dop.model.best_derivation import best_derivation
from explorer.papers.dop.model.parser import DopParser
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree

_IDEAL_LENGTH = 9


class Part(NamedTuple):
    fragment: Tree
    log_probability: float
    occurrences: int
    """In the training trees."""
    sources: list[int]
    """The indices of training trees that have it: the first for each different subtree."""


class CutTree(NamedTuple):
    tree: Tree
    """Transformed and binarized."""
    tops: frozenset[int]
    """Where the fragments start, by index in `Tree.nodes`."""
    parts: list[Part]
    log_derivation: float
    log_tree: float
    """The sum over all derivations."""
    derivations_log2: int


def cut_tree(trained: Trained, tree: Tree) -> CutTree:
    parser, transformed = trained.parser, trained.pipeline.apply(tree)
    assert isinstance(parser, DopParser)
    model = parser.reduction
    binarized, fragments, uses, log_derivation = best_derivation(model, transformed)
    parts = [
        Part(
            fragment,
            log_probability,
            int(model.counts[nodes].sum()),
            sorted({trained.indices[source] for source in model.sources[nodes]}),
        )
        for fragment, (_, log_probability, nodes) in zip(fragments, uses, strict=True)
    ]
    inner = [index for index, node in enumerate(binarized.nodes()) if isinstance(node, Tree)]
    tops = frozenset(inner[use.top] for use in uses)
    [log_tree] = parser.log_probabilities([transformed])
    return CutTree(binarized, tops, parts, log_derivation, log_tree, len(inner) - 1)


def unseen_trees(treebank: Treebank, split: Split) -> list[int]:
    """Held-out trees, since a training tree is one fragment. A tiny treebank offers its own."""
    size = len(treebank)
    indices = split.held_out(size) if split.can_divide(size) else range(size)
    return [i for i in indices if treebank.lengths[i] <= split.max_length] or list(indices)


def good_example(treebank: Treebank, indices: list[int]) -> int:
    def unfitness(index: int) -> tuple[bool, int]:
        *words, last = treebank.trees[index].words()
        is_plain = last == "." and all(word.isalpha() for word in words)
        return not is_plain, abs(len(words) + 1 - _IDEAL_LENGTH)

    return min(indices, key=unfitness)
