"""One training tree under DOP1, as a W-grammar."""

from explorer.papers.dop.model.stsg import Dop1Index, Stsg
from explorer.papers.wgrammars.experiments.embedded import Embedded
from explorer.papers.wgrammars.model.embeddings.dop import to_w_grammar, to_w_tree
from explorer.runtime.progress import Progress, quiet
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree

DEPTH = 2
"""Each fragment is a meta-rule, and with no limit a tree of ten words has tens of thousands."""


def learn(treebank: Treebank, split: Split, progress: Progress = quiet) -> Dop1Index:
    """DOP1 over the training trees' fragments of at most `DEPTH` levels of rules."""
    return Dop1Index(split.training(treebank), DEPTH, progress)


def embed(
    treebank: Treebank, split: Split, index: int, learned: Dop1Index | None = None
) -> Embedded:
    tree = treebank.trees[index]
    return embedded((learned or learn(treebank, split)).excerpt(tree), tree)


def embedded(grammar: Stsg, tree: Tree) -> Embedded:
    return Embedded(to_w_grammar(grammar), to_w_tree(tree), grammar.log_probability(tree))
