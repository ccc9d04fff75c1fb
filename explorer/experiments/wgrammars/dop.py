"""One training tree under DOP1, as a W-grammar."""

from explorer.experiments.wgrammars.embedded import Embedded
from explorer.models.wgrammars.dop.embedding import to_w_grammar, to_w_tree
from explorer.models.wgrammars.dop.estimates import dop1_excerpt
from explorer.models.wgrammars.dop.stsg import Stsg
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree

DEPTH = 2
"""Each fragment is a meta-rule, and with no limit a tree of ten words has tens of thousands."""


def embed(treebank: Treebank, split: Split, index: int) -> Embedded:
    """The model is DOP1 over the training trees' fragments of at most `DEPTH` levels of rules."""
    tree = treebank.trees[index]
    return embedded(dop1_excerpt(split.training(treebank), tree, DEPTH), tree)


def embedded(grammar: Stsg, tree: Tree) -> Embedded:
    return Embedded(to_w_grammar(grammar), to_w_tree(tree), grammar.log_probability(tree))
