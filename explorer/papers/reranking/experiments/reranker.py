"""A reranker as a parser like any other, and the training of the field reranker."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from explorer.evaluation.model import Training
from explorer.papers.reranking.experiments.lists import (
    EvaluatedList,
    FirstStage,
    ListOptions,
    ScoredList,
    jackknifed_lists,
)
from explorer.papers.reranking.model.counts import Vocabulary
from explorer.papers.reranking.model.field import Example, induce
from explorer.papers.reranking.model.nbest import Candidates
from explorer.parsing.forest.states import Floats
from explorer.parsing.parser import Attempt, Parse, check_length
from explorer.runtime.progress import Progress, part, quiet
from explorer.trees.tree import Sentence


class Reranker(Protocol):
    @property
    def size(self) -> int:
        """Return the number of features or rules that it learned."""

    def totals(self, candidates: Candidates, scores: Floats) -> Floats:
        """Return each parse's total, of which the highest wins. `scores` is [parse, model]."""


@dataclass(frozen=True, eq=False)
class RerankingParser:
    """The reranker shares out, among a list's parses, the grammar's probability for them all."""

    first_stage: FirstStage
    reranker: Reranker

    @property
    def rule_count(self) -> int:
        return len(self.first_stage.parser.grammar) + self.reranker.size

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None = None, progress: Progress = quiet
    ) -> list[Attempt]:
        lists = self.first_stage.scored_lists(sentences, threads, progress)
        return [
            self._ranked(sentence, scored, 1)[0] if isinstance(scored, ScoredList) else scored
            for sentence, scored in zip(sentences, lists, strict=True)
        ]

    def k_best(self, sentence: Sentence, k: int) -> list[Parse]:
        """Return the k best parses, but no more than the first stage's lists hold."""
        check_length(sentence, self.first_stage.parser.max_length)
        (scored,) = self.first_stage.scored_lists([sentence], threads=1)
        return self._ranked(sentence, scored, k) if scored else []

    def _ranked(self, sentence: Sentence, scored: ScoredList, k: int) -> list[Parse]:
        (candidates, derivations), parser = scored.nbest, self.first_stage.parser
        totals = self.reranker.totals(candidates, scored.scores)
        shift = np.logaddexp.reduce(candidates.log_probabilities) - np.logaddexp.reduce(totals)
        return [
            Parse(parser.transformed(derivations[at], sentence), float(totals[at] + shift))
            for at in np.argsort(-totals, kind="stable")[:k]
        ]


def train_field_reranker(
    training: Training, options: ListOptions, max_features: int, progress: Progress = quiet
) -> RerankingParser:
    vocabulary = Vocabulary()

    def example(evaluated: EvaluatedList) -> Example:
        return Example(vocabulary.count(evaluated.candidates), evaluated.scores, evaluated.errors)

    first_stage = FirstStage.train(training, options, part(progress, 0, 0.03))
    dev = list(map(example, first_stage.dev_lists(training, part(progress, 0.03, 0.1))))
    lists = jackknifed_lists(training, options, example, part(progress, 0.1, 0.8))
    models = ["PCFG", *options.scorers]
    field = induce(lists, dev, vocabulary, models, max_features, part(progress, 0.8, 1))
    return RerankingParser(first_stage, field)
