"""A reranker as a parser like any other, and the training of the field reranker."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from explorer.evaluation.model import Training
from explorer.papers.reranking.experiments.lists import (
    Listing,
    Marked,
    Proposal,
    Proposer,
    jackknifed_lists,
)
from explorer.papers.reranking.model.counts import Vocabulary
from explorer.papers.reranking.model.field import Example, induce
from explorer.papers.reranking.model.nbest import Candidates
from explorer.parsing.forest.states import Floats
from explorer.parsing.parser import Attempt, Parse, check_length
from explorer.runtime.progress import Progress, part, quiet
from explorer.trees.tree import Sentence


class Chooser(Protocol):
    @property
    def size(self) -> int:
        """How many things it learned."""

    def totals(self, candidates: Candidates, scores: Floats) -> Floats:
        """[parse] The highest wins. `scores` is [parse, model]."""


@dataclass(frozen=True, eq=False)
class Reranker:
    """A parse's probability is the grammar's for its whole list, shared out by the chooser."""

    proposer: Proposer
    chooser: Chooser

    @property
    def rule_count(self) -> int:
        return len(self.proposer.lister.grammar) + self.chooser.size

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None = None, progress: Progress = quiet
    ) -> list[Attempt]:
        proposals = self.proposer.propose(sentences, threads, progress)
        return [
            self._ranked(sentence, proposal, 1)[0] if isinstance(proposal, Proposal) else proposal
            for sentence, proposal in zip(sentences, proposals, strict=True)
        ]

    def k_best(self, sentence: Sentence, k: int) -> list[Parse]:
        """No more than the lists that it was trained on hold."""
        check_length(sentence, self.proposer.lister.max_length)
        (proposal,) = self.proposer.propose([sentence], threads=1)
        return self._ranked(sentence, proposal, k) if proposal else []

    def _ranked(self, sentence: Sentence, proposal: Proposal, k: int) -> list[Parse]:
        (candidates, derivations), lister = proposal.listed, self.proposer.lister
        totals = self.chooser.totals(candidates, proposal.scores)
        shift = np.logaddexp.reduce(candidates.log_probabilities) - np.logaddexp.reduce(totals)
        return [
            Parse(lister.transformed(derivations[at], sentence), float(totals[at] + shift))
            for at in np.argsort(-totals, kind="stable")[:k]
        ]


def train_field_reranker(
    training: Training, listing: Listing, most_features: int, progress: Progress = quiet
) -> Reranker:
    vocabulary = Vocabulary()

    def example(marked: Marked) -> Example:
        return Example(vocabulary.count(marked.candidates), marked.scores, marked.errors)

    proposer = Proposer.train(training, listing, part(progress, 0, 0.03))
    dev = list(map(example, proposer.dev_lists(training, part(progress, 0.03, 0.1))))
    lists = jackknifed_lists(training, listing, example, part(progress, 0.1, 0.8))
    models = ["PCFG", *listing.judges]
    field = induce(lists, dev, vocabulary, models, most_features, part(progress, 0.8, 1))
    return Reranker(proposer, field)
