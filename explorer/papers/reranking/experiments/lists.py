"""The k best parses of sentences that the grammar never saw, with other models' scores of them.

This is what any reranker learns from. Dev sentences get their lists from a `Proposer` trained on
all the training trees, and training sentences from one trained on the other folds.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self, TypeAlias, TypeVar

import numpy as np

from explorer.evaluation.jackknife import FOLDS, jackknife
from explorer.evaluation.model import Model, Training
from explorer.papers.reranking.model.nbest import Candidates, NBestList, NBestParser
from explorer.parsing.forest.states import Floats
from explorer.parsing.parser import TooLong, TreeScorer
from explorer.parsing.pcfg.grammar import Grammar
from explorer.parsing.pcfg.tables import Ints
from explorer.runtime.progress import Progress, part, quiet
from explorer.scoring.brackets import Score, counted_spans
from explorer.transforms import spec
from explorer.treebank.split import Split
from explorer.trees.tree import Sentence, Tree

_Item = TypeVar("_Item")

Scorer: TypeAlias = Callable[[Sequence[Tree]], Sequence[float]]
"""The log probabilities of one sentence's detransformed parses, or any such scores; −∞ allowed."""
Judge: TypeAlias = Callable[[Training, Progress], Scorer]
"""Trains a scorer. It is called once for each fold, and once on all the training trees."""

_MAX_DEV_SENTENCES = 600


class Listing(NamedTuple):
    k: int = 50
    judges: Mapping[str, Judge] = {}
    folds: int = FOLDS
    sentences: int = 4_000
    """The most training sentences that get lists. All of them still train the grammars."""


class Proposal(NamedTuple):
    listed: NBestList
    scores: Floats
    """[parse, model] The grammar's log probability, then each judge's score."""


class Marked(NamedTuple):
    """A list, held against its gold tree."""

    candidates: Candidates
    scores: Floats
    matched: Ints
    """[parse] Its right brackets."""
    proposed: Ints
    """[parse] All its brackets."""
    gold: int

    @classmethod
    def of(cls, proposal: Proposal, gold: Tree) -> Self:
        candidates, wanted = proposal.listed.candidates, counted_spans(gold)
        return cls(candidates, proposal.scores, *candidates.brackets(wanted), len(wanted))

    @property
    def errors(self) -> Ints:
        """[parse] Brackets missed, and brackets too many."""
        return self.gold + self.proposed - 2 * self.matched

    def score(self, parse: int) -> Score:
        return Score(int(self.matched[parse]), self.gold, int(self.proposed[parse]))


@dataclass(frozen=True, eq=False)
class Proposer:
    """A PCFG that lists parses, and the models that score them."""

    lister: NBestParser
    scorers: Mapping[str, Scorer]
    k: int

    @classmethod
    def train(cls, training: Training, listing: Listing, progress: Progress = quiet) -> Self:
        stages = len(listing.judges) + 1
        grammar = Grammar.estimate(training.transformed(part(progress, 0, 1 / stages)))
        scorers = {
            name: judge(training, part(progress, at / stages, (at + 1) / stages, f"{name}: "))
            for at, (name, judge) in enumerate(listing.judges.items(), start=1)
        }
        return cls(NBestParser(grammar, training.pipeline), scorers, listing.k)

    def propose(
        self, sentences: Sequence[Sentence], threads: int | None = None, progress: Progress = quiet
    ) -> Iterator[Proposal | TooLong | None]:
        """For sentences as the pipeline retags them. None for one with no parse."""
        for listed in self.lister.best_of_each(sentences, self.k, threads, progress):
            if not isinstance(listed, NBestList):
                yield listed
                continue
            trees = listed.candidates.trees() if self.scorers else []
            others = [scorer(trees) for scorer in self.scorers.values()]
            yield Proposal(listed, np.column_stack([listed.candidates.log_probabilities, *others]))

    def marked(
        self, golds: Sequence[Tree], threads: int | None = None, progress: Progress = quiet
    ) -> Iterator[Marked]:
        """The lists of those trees' sentences that have a parse."""
        sentences = [self.lister.pipeline.retag(gold.tokens()) for gold in golds]
        for gold, proposal in zip(golds, self.propose(sentences, threads, progress), strict=True):
            if proposal:
                yield Marked.of(proposal, gold)

    def dev_lists(self, training: Training, progress: Progress) -> Iterator[Marked]:
        progress("Loading the parser (its first use compiles it)", 0)
        golds = spread(training.dev_trees, _MAX_DEV_SENTENCES)
        return self.marked(golds, training.threads, progress)


def jackknifed_lists(
    training: Training,
    listing: Listing,
    keep: Callable[[Marked], _Item],
    progress: Progress = quiet,
) -> list[_Item]:
    """What to `keep` of each list, for training sentences of up to 40 tokens, evenly spread.

    Each fold fits its own pipeline, grammar and judges. One training tree gives no list.
    """
    treebank = training.treebank
    short = [index for index in training.indices if treebank.lengths[index] <= Split.max_length]
    chosen = set(spread(short, listing.sentences))

    def run(seen: Sequence[int], new: Sequence[int], progress: Progress) -> list[_Item]:
        progress("Transforming", 0)
        fold = refitted(replace(training, indices=seen), training.transform)
        proposer = Proposer.train(fold, listing, part(progress, 0.1, 0.25))
        golds = [treebank.trees[index] for index in new if index in chosen]
        return list(map(keep, proposer.marked(golds, training.threads, part(progress, 0.25, 1))))

    folds = min(listing.folds, len(training.indices))
    return jackknife(training.indices, run, folds, progress) if folds > 1 else []


def spread(items: Sequence[_Item], most: int) -> list[_Item]:
    """
    >>> spread(range(10), 4), spread(range(2), 4)
    ([0, 2, 5, 7], [0, 1])
    """
    count = min(most, len(items))
    return [items[len(items) * at // count] for at in range(count)]


def refitted(training: Training, transform: str) -> Training:
    pipeline = spec.pipeline(transform).fit(training.trees)
    return replace(training, transform=transform, pipeline=pipeline)


def judge_of(model: Model) -> Judge:
    """A model whose parser is a `TreeScorer`, over plain trees.

    Its own pipeline would mean transforming every parse, and on dev that gains nothing.
    """

    def train(training: Training, progress: Progress) -> Scorer:
        parser = model.train(refitted(training, "id"), progress)
        assert isinstance(parser, TreeScorer)
        return parser.log_probabilities

    return train
