"""A corpus small enough to list: its fragments, a tree's derivations, DOP1's bias, and EM."""

import math
from collections import Counter
from itertools import islice
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.papers.dop.model.fragments import (
    MAX_FRAGMENTS,
    Derivation,
    check_size,
    derivations,
    fragment_counts,
    inner_nodes,
    matches,
)
from explorer.papers.dop.model.stsg import (
    Corpus,
    Stsg,
    count_fragments,
    dop1,
    em_steps,
    log_likelihood,
)
from explorer.runtime.progress import Progress, quiet, reporting
from explorer.trees.reader import BracketReader, Problem
from explorer.trees.tree import Tree

EM_STEPS = 30
SHARES = tuple(step / 20 for step in range(21))
_MAX_CHARACTERS = 10_000
_MAX_NODES = 50
"""One tree may have so many nodes. A wide or deep one has few fragments, but large ones."""


class Example(NamedTuple):
    corpus: str
    tree: str
    """The tree to derive at first."""


EXAMPLES = {
    "Three sentences": Example(
        "(S (NP owls)\n   (VP (V hunt) (NP mice)))\n"
        "(S (NP cats)\n   (VP (V chase) (NP mice)))\n"
        "(S (NP mice) (VP (V hide)))",
        "(S (NP cats) (VP (V hunt) (NP mice)))",
    ),
    "The smallest biased corpus": Example("(S (A a))\n(S (A a) (A a))", "(S (A a))"),
    "Two attachments": Example(
        "(VP (V saw)\n    (NP (NP owls) (PP in trees)))\n(VP (V saw) (NP owls)\n    (PP at dusk))",
        "(VP (V saw) (NP (NP owls) (PP at dusk)))",
    ),
}


class Fit(NamedTuple):
    """A grammar, and how well it fits the corpus."""

    grammar: Stsg
    probabilities: list[float]
    """The probability of each of the corpus's different trees."""
    log_likelihood: float

    @property
    def unseen(self) -> float:
        """Return the probability that is left for all other trees."""
        left = 1 - math.fsum(self.probabilities)
        return left if left > 1e-12 else 0


class SmallCorpus:
    """A typed corpus, with all its fragments listed and DOP1 estimated from them.

    >>> corpus = SmallCorpus("(S (A a)) (S (A a) (A a))")
    >>> [round(fit.probabilities[0], 3) for fit in corpus.run_em()[:2]], corpus.shares
    ([0.333, 0.5], [0.5, 0.5])
    """

    def __init__(self, text: str) -> None:
        trees = read_trees(text, "The corpus")
        self.counts: Corpus = Counter(trees)
        self.trees = list(self.counts)
        self.shares = [times / len(trees) for times in self.counts.values()]
        self.fragments = count_fragments(self.counts)
        self.size = sum(sum(fragment_counts(tree)) for tree in self.trees)
        self.dop1 = dop1(self.counts)

    def run_em(self) -> list[Fit]:
        """Return DOP1, then the grammar after each step of EM, with how each fits the corpus."""
        fits = []
        for grammar in islice(em_steps(self.counts, self.dop1), EM_STEPS + 1):
            logs = list(map(grammar.log_probability, self.trees))
            fits.append(Fit(grammar, list(map(math.exp, logs)), log_likelihood(self.counts, logs)))
        return fits

    @property
    def best_log_likelihood(self) -> float:
        """Return the likelihood if each tree gets its share of the corpus. No model beats it."""
        return log_likelihood(self.counts, map(math.log, self.shares))

    def trees_containing(self, fragment: Tree) -> list[Tree]:
        return [t for t in self.trees if any(matches(fragment, node) for node in inner_nodes(t))]

    def bias_curves(self, which: int, progress: Progress = quiet) -> list[list[float]]:
        """Return one tree's estimate as it takes each of `SHARES` of the corpus.

        There is a curve for DOP1, then one for each step of EM. The other trees divide the rest of
        the corpus as they do now.
        """
        if len(self.trees) < 2:
            raise ExplorerError("The bias needs two different trees, and the corpus has one.")
        tree, others, columns = self.trees[which], 1 - self.shares[which], []
        for share in reporting(SHARES, "Estimating", progress):
            scaled = [(1 - share) * own / others for own in self.shares]
            corpus = dict(zip(self.trees, scaled, strict=True)) | {tree: share}
            steps = islice(em_steps(corpus, dop1(corpus)), EM_STEPS + 1)
            columns.append([grammar.probability(tree) for grammar in steps])
        return list(map(list, zip(*columns, strict=True)))


def ranked_derivations(grammar: Stsg, tree: Tree) -> list[tuple[Derivation, float]]:
    """Return all derivations, best first. One that needs an unseen fragment has probability 0."""
    found = [(one, grammar.derivation_probability(one)) for one in derivations(tree)]
    return sorted(found, key=lambda pair: -pair[1])


def read_trees(text: str, name: str) -> list[Tree]:
    """Read trees as they are typed, with no preparation. `name` names the text in errors."""
    if len(text) > _MAX_CHARACTERS:
        raise ExplorerError(
            f"{name} has {len(text):,} characters, and this view takes {_MAX_CHARACTERS:,}."
        )
    trees = []
    for item in BracketReader().read(text, name):
        if isinstance(item, Problem):
            raise ExplorerError(str(item).replace(" was skipped", " cannot be used"))
        line, tree = item
        place = f"{name}, line {line}:"
        while not tree.label and len(tree.children) == 1 and isinstance(tree.children[0], Tree):
            tree = tree.children[0]
        if not all(node.label and node.children for node in inner_nodes(tree)):
            raise ExplorerError(f"{place} each bracket needs a label, and something under it.")
        check_size(f"{place} the tree has", sum(fragment_counts(tree)), "fragments", MAX_FRAGMENTS)
        if (size := len(list(tree.nodes()))) > _MAX_NODES:
            raise ExplorerError(
                f"{place} the tree has {size:,} nodes and words, and this view takes {_MAX_NODES}."
            )
        trees.append(tree)
    if not trees:
        raise ExplorerError(f"{name} is empty. Write a tree in brackets, such as (S (A a) (B b)).")
    return trees


def read_tree(text: str) -> Tree:
    first, *others = read_trees(text, "The tree to derive")
    if others:
        raise ExplorerError(f"Give one tree to derive, not {1 + len(others)}.")
    return first
