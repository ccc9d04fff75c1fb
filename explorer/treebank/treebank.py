"""A treebank that is read and prepared for experiments, and its statistics."""

import os
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from explorer.bundled import SAMPLE
from explorer.errors import ExplorerError
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, part, quiet, reporting
from explorer.treebank.corpus import Corpus, Place, read_corpus
from explorer.treebank.files import Source, from_bytes, from_path
from explorer.treebank.prepare import Preparation
from explorer.treebank.reading import Reading
from explorer.trees.reader import Problem
from explorer.trees.tree import Tree, word_of
from explorer.wording import count

_SAMPLE_TREES = "TREEBANK_EXPLORER_SAMPLE_TREES"


class Treebank:
    """The prepared `trees` in reading order. The original of each stays available."""

    def __init__(
        self, corpus: Corpus, preparation: Preparation = Preparation(), progress: Progress = quiet
    ) -> None:
        self.corpus = corpus
        self.preparation = preparation
        with building_trees():
            prepared = list(map(preparation.apply, reporting(corpus.trees, "Preparing", progress)))
        self.trees: Sequence[Tree] = tuple(tree for tree in prepared if tree)
        self._origins = [index for index, tree in enumerate(prepared) if tree]
        emptied = [
            Problem(*place, "a tree with only empty elements was dropped")
            for place, tree in zip(corpus.places, prepared, strict=True)
            if not tree
        ]
        self.problems: Sequence[Problem] = sorted(
            [*corpus.problems, *emptied], key=lambda problem: (problem.file, problem.line or 0)
        )
        if not self.trees:
            raise ExplorerError(f"No tree is left after preparation.\n{emptied[0]}.")

    def __len__(self) -> int:
        return len(self.trees)

    def __repr__(self) -> str:
        return f"<Treebank of {count(len(self), 'tree')}>"

    @property
    def key(self) -> tuple[str, Preparation]:
        """Return a key that is equal for treebanks with equal trees."""
        return self.corpus.digest, self.preparation

    cache_key = key

    @cached_property
    def lengths(self) -> Sequence[int]:
        """Return the number of tokens in each tree."""
        return [len(tree.tokens()) for tree in self.trees]

    def original(self, index: int) -> Tree:
        return self.corpus.trees[self._origins[index]]

    def place(self, index: int) -> Place:
        return self.corpus.places[self._origins[index]]


def load(
    *paths: str | os.PathLike[str],
    preparation: Preparation = Preparation(),
    reading: Reading = Reading(),
    progress: Progress = quiet,
) -> Treebank:
    """Load files, folders or zips of Penn brackets; with no path, the model-labelled sample."""
    sources = [from_path(path) for path in paths] or [sample_source()]
    corpus = read_corpus(sources, reading, part(progress, 0, 0.5))
    return Treebank(corpus, preparation, part(progress, 0.5, 1))


def load_text(text: str, *, preparation: Preparation = Preparation()) -> Treebank:
    """Load trees from a string of Penn brackets.

    >>> load_text("(S (NP-SBJ (NNS Owls)) (VP (VBP hoot)))").trees
    (<Tree (ROOT (S (NP (NNS Owls)) (VP (VBP hoot))))>,)
    """
    source = from_bytes("text", text.encode(errors="replace"))
    return Treebank(read_corpus([source], Reading()), preparation)


def sample_source() -> Source:
    """Return the bundled sample, or as many of its first trees as the environment asks for."""
    most = os.environ.get(_SAMPLE_TREES, "")
    if most and not re.fullmatch("[1-9][0-9]{0,8}", most):
        raise ExplorerError(f"{_SAMPLE_TREES} must be a number of trees, not “{most}”.")
    lines = SAMPLE.read_bytes().splitlines(keepends=True)
    return from_bytes(SAMPLE.name, b"".join(lines[: int(most) if most else None]))


@dataclass(frozen=True)
class Statistics:
    lengths: Counter[int]
    """How many trees have each number of tokens."""
    depths: Counter[int]
    """How many have each number of phrases on their longest path, the root included."""
    labels: Counter[str]
    tags: Counter[str]
    word_types: int

    @property
    def trees(self) -> int:
        return self.lengths.total()

    @property
    def tokens(self) -> int:
        return sum(length * trees for length, trees in self.lengths.items())

    @property
    def mean_length(self) -> float:
        return self.tokens / self.trees

    @property
    def mean_depth(self) -> float:
        return sum(depth * trees for depth, trees in self.depths.items()) / self.trees


def describe(treebank: Treebank) -> Statistics:
    tokens = Counter(token for tree in treebank.trees for token in tree.tokens())
    tags: Counter[str] = Counter()
    for token, times in tokens.items():
        if not isinstance(token, str):
            tags[token.label] += times
    return Statistics(
        lengths=Counter(treebank.lengths),
        depths=Counter(tree.depth() for tree in treebank.trees),
        labels=Counter(phrase.label for tree in treebank.trees for phrase in tree.phrases()),
        tags=tags,
        word_types=len(set(map(word_of, tokens))),
    )
