"""How the model `brill` gets from words to a labelled tree, stage by stage."""

from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.evaluation.evaluate import Evaluation, Outcome
from explorer.papers.bracketing.model.labeller import Decision
from explorer.trees.tree import ROOT, Tree

_READABLE = range(8, 13)
"""Two trees with this many tokens fit side by side on a screen."""


class Stages(NamedTuple):
    bracketed: Tree
    dropped: Tree
    labelled: Tree
    decisions: list[Decision]
    """There is a decision on each bracket and each word, from the smallest up."""


def stages(column: Evaluation, outcome: Outcome) -> Stages:
    from explorer.papers.bracketing.model.parser import BrillParser  # Numba is slow to import

    if not isinstance(parser := column.parser, BrillParser):
        raise ExplorerError(f"Only brill labels brackets, and this model is {column.model}.")
    [bracketing] = parser.bracket([outcome.sentence])
    tree, decisions = parser.labeller.label(outcome.sentence, bracketing)
    labelled = column.pipeline.undo(tree)
    return Stages(bracketing.tree(outcome.gold.tokens()), unlabelled(labelled), labelled, decisions)


def unlabelled(tree: Tree) -> Tree:
    """Replace every label but the root's by X, and keep only one bracket over any span.

    >>> from explorer import parse_tree
    >>> print(unlabelled(parse_tree("(ROOT (S (VP (VB go) (NP (NN home)))))")))
    (ROOT (X (VB go) (NN home)))
    """

    def blank(phrase: Tree) -> Tree:
        first, *others = phrase.children
        return Tree("X", phrase.children) if others or isinstance(first, str) else first

    return Tree(ROOT, (tree.rewrite(blank),))


def good_example(column: Evaluation) -> int:
    """Return the position of the best parse of a short sentence."""
    outcomes = column.outcomes
    return max(
        range(len(outcomes)),
        key=lambda at: (len(outcomes[at].sentence) in _READABLE, outcomes[at].score.f1),
    )
