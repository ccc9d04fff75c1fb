"""A treebank tree, cut into the fragments that the trained `dop` model finds likeliest."""

from typing import NamedTuple

from explorer.evaluation.trained import Trained
from explorer.papers.dop.model.best_derivation import best_derivation
from explorer.papers.dop.model.parser import DopParser
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree

_IDEAL_LENGTH = 9


class UsedFragment(NamedTuple):
    fragment: Tree
    log_probability: float
    occurrences: int
    """How often the training trees have it."""
    sources: list[int]
    """The indices of training trees that have it: the first tree for each different subtree."""


class CutTree(NamedTuple):
    tree: Tree
    """The tree as the model sees it: transformed and binarized."""
    tops: frozenset[int]
    """The positions in `Tree.nodes` at which the fragments start."""
    parts: list[UsedFragment]
    log_derivation: float
    log_tree: float
    """The tree's log probability, summed over all its derivations."""
    derivations_log2: int


def cut_tree(trained: Trained, tree: Tree) -> CutTree:
    parser, transformed = trained.parser, trained.pipeline.apply(tree)
    assert isinstance(parser, DopParser)
    model = parser.reduction
    binarized, fragments, uses, log_derivation = best_derivation(model, transformed)
    parts = [
        UsedFragment(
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
    """Return the held-out trees, since a training tree would be just one fragment.

    A treebank that is too small to split offers its training trees.
    """
    size = len(treebank)
    indices = split.held_out(size) if split.can_divide(size) else range(size)
    return [i for i in indices if treebank.lengths[i] <= split.max_length] or list(indices)


def good_example(treebank: Treebank, indices: list[int]) -> int:
    """Choose a short sentence of plain words."""

    def penalty(index: int) -> tuple[bool, int]:
        *words, last = treebank.trees[index].words()
        is_plain = last == "." and all(word.isalpha() for word in words)
        return not is_plain, abs(len(words) + 1 - _IDEAL_LENGTH)

    return min(indices, key=penalty)
