"""The n-best lists of sentences that the grammar never saw, with other models' scores of them.

This is what any reranker learns from. Dev sentences get their lists from a `FirstStage` trained on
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
"""A scorer gives each detransformed parse of a sentence a log probability, or the like, or −∞."""
ScorerTrainer: TypeAlias = Callable[[Training, Progress], Scorer]
"""This trains a scorer. It is called once for each fold, and once on all the training trees."""

_MAX_DEV_SENTENCES = 600


class ListOptions(NamedTuple):
    """How lists are made, and which models score them."""

    k: int = 50
    scorers: Mapping[str, ScorerTrainer] = {}
    folds: int = FOLDS
    sentences: int = 4_000
    """The most training sentences that get lists. All of them still train the grammars."""


class ScoredList(NamedTuple):
    nbest: NBestList
    scores: Floats
    """[parse, model] The grammar's log probability, then each scorer's score."""


class EvaluatedList(NamedTuple):
    """A scored list, with each parse's brackets counted against the gold tree."""

    candidates: Candidates
    scores: Floats
    matched: Ints
    """[parse] How many of its brackets are right."""
    proposed: Ints
    """[parse] How many brackets it has."""
    gold: int

    @classmethod
    def of(cls, scored: ScoredList, gold: Tree) -> Self:
        candidates, wanted = scored.nbest.candidates, counted_spans(gold)
        return cls(candidates, scored.scores, *candidates.brackets(wanted), len(wanted))

    @property
    def errors(self) -> Ints:
        """Return each parse's number of missed and wrong brackets."""
        return self.gold + self.proposed - 2 * self.matched

    def score(self, parse: int) -> Score:
        return Score(int(self.matched[parse]), self.gold, int(self.proposed[parse]))


@dataclass(frozen=True, eq=False)
class FirstStage:
    """A PCFG that lists parses, and the models that score them."""

    parser: NBestParser
    scorers: Mapping[str, Scorer]
    k: int

    @classmethod
    def train(cls, training: Training, options: ListOptions, progress: Progress = quiet) -> Self:
        stages = len(options.scorers) + 1
        grammar = Grammar.estimate(training.transformed(part(progress, 0, 1 / stages)))
        scorers = {
            name: train(training, part(progress, at / stages, (at + 1) / stages, f"{name}: "))
            for at, (name, train) in enumerate(options.scorers.items(), start=1)
        }
        return cls(NBestParser(grammar, training.pipeline), scorers, options.k)

    def scored_lists(
        self, sentences: Sequence[Sentence], threads: int | None = None, progress: Progress = quiet
    ) -> Iterator[ScoredList | TooLong | None]:
        """Yield each retagged sentence's scored list, or None if it has no parse."""
        for nbest in self.parser.best_of_each(sentences, self.k, threads, progress):
            if not isinstance(nbest, NBestList):
                yield nbest
                continue
            trees = nbest.candidates.trees() if self.scorers else []
            others = [scorer(trees) for scorer in self.scorers.values()]
            yield ScoredList(nbest, np.column_stack([nbest.candidates.log_probabilities, *others]))

    def evaluated(
        self, golds: Sequence[Tree], threads: int | None = None, progress: Progress = quiet
    ) -> Iterator[EvaluatedList]:
        """Yield the lists of those trees' sentences that have a parse."""
        sentences = [self.parser.pipeline.retag(gold.tokens()) for gold in golds]
        lists = self.scored_lists(sentences, threads, progress)
        for gold, scored in zip(golds, lists, strict=True):
            if scored:
                yield EvaluatedList.of(scored, gold)

    def dev_lists(self, training: Training, progress: Progress) -> Iterator[EvaluatedList]:
        progress("Loading the parser (its first use compiles it)", 0)
        golds = spread(training.dev_trees, _MAX_DEV_SENTENCES)
        return self.evaluated(golds, training.threads, progress)


def jackknifed_lists(
    training: Training,
    options: ListOptions,
    keep: Callable[[EvaluatedList], _Item],
    progress: Progress = quiet,
) -> list[_Item]:
    """Return what to `keep` of the lists of training sentences of up to 40 tokens.

    Each fold fits its own pipeline, grammar and scorers. A single training tree gives no list.
    """
    treebank = training.treebank
    short = [index for index in training.indices if treebank.lengths[index] <= Split.max_length]
    chosen = set(spread(short, options.sentences))

    def run(seen: Sequence[int], new: Sequence[int], progress: Progress) -> list[_Item]:
        progress("Transforming", 0)
        fold = refitted(replace(training, indices=seen), training.transform)
        first_stage = FirstStage.train(fold, options, part(progress, 0.1, 0.25))
        golds = [treebank.trees[index] for index in new if index in chosen]
        lists = first_stage.evaluated(golds, training.threads, part(progress, 0.25, 1))
        return list(map(keep, lists))

    folds = min(options.folds, len(training.indices))
    return jackknife(training.indices, run, folds, progress) if folds > 1 else []


def spread(items: Sequence[_Item], most: int) -> list[_Item]:
    """Pick at most so many items, evenly spaced.

    >>> spread(range(10), 4), spread(range(2), 4)
    ([0, 2, 5, 7], [0, 1])
    """
    count = min(most, len(items))
    return [items[len(items) * at // count] for at in range(count)]


def refitted(training: Training, transform: str) -> Training:
    pipeline = spec.pipeline(transform).fit(training.trees)
    return replace(training, transform=transform, pipeline=pipeline)


def scorer_trainer(model: Model) -> ScorerTrainer:
    """Make scorers from a model whose parser is a `TreeScorer`, trained on plain trees.

    Its own pipeline would mean transforming every parse, and on dev that gains nothing.
    """

    def train(training: Training, progress: Progress) -> Scorer:
        parser = model.train(refitted(training, "id"), progress)
        assert isinstance(parser, TreeScorer)
        return parser.log_probabilities

    return train
