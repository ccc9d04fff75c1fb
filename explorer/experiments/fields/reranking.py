"""The field reranker: trained on jackknifed lists, and then a parser like any other."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from explorer.experiments.held_out_lists import (
    Listing,
    Marked,
    Proposal,
    Proposer,
    jackknifed_lists,
    spread,
)
from explorer.experiments.parsers.base import Training
from explorer.models.fields.reranker.counts import Vocabulary
from explorer.models.fields.reranker.field import Field
from explorer.models.fields.reranker.induction import Example, induce
from explorer.parser import Parse
from explorer.progress import Progress, part, quiet
from explorer.trees.tree import Sentence

MOST_DEV_SENTENCES = 600


@dataclass(frozen=True, eq=False)
class Reranker:
    """A parse's probability is the grammar's for its whole list, shared out by the field."""

    proposer: Proposer
    field: Field

    @property
    def rule_count(self) -> int:
        return len(self.proposer.lister.grammar) + len(self.field.features)

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None = None, progress: Progress = quiet
    ) -> list[Parse | None]:
        proposals = self.proposer.propose(sentences, threads, progress)
        return [
            self._ranked(sentence, proposal, 1)[0] if proposal else None
            for sentence, proposal in zip(sentences, proposals, strict=True)
        ]

    def k_best(self, sentence: Sentence, k: int) -> list[Parse]:
        """No more than the lists that it was trained on hold."""
        (proposal,) = self.proposer.propose([sentence], threads=1)
        return self._ranked(sentence, proposal, k) if proposal else []

    def _ranked(self, sentence: Sentence, proposal: Proposal, k: int) -> list[Parse]:
        (candidates, derivations), lister = proposal.listed, self.proposer.lister
        totals = self.field.totals(candidates, proposal.scores)
        shift = np.logaddexp.reduce(candidates.log_probabilities) - np.logaddexp.reduce(totals)
        return [
            Parse(lister.transformed(derivations[at], sentence), float(totals[at] + shift))
            for at in np.argsort(-totals, kind="stable")[:k]
        ]


def train_reranker(
    training: Training, listing: Listing, most_features: int, progress: Progress = quiet
) -> Reranker:
    vocabulary = Vocabulary()

    def example(marked: Marked) -> Example:
        return Example(vocabulary.count(marked.candidates), marked.scores, marked.errors)

    proposer = Proposer.train(training, listing, part(progress, 0, 0.03))
    progress("Loading the parser (its first use compiles it)", 0.03)
    golds = spread(training.dev_trees, MOST_DEV_SENTENCES)
    dev = list(map(example, proposer.marked(golds, training.threads, part(progress, 0.03, 0.1))))
    lists = jackknifed_lists(training, listing, example, part(progress, 0.1, 0.8))
    models = ["PCFG", *listing.judges]
    field = induce(lists, dev, vocabulary, models, most_features, part(progress, 0.8, 1))
    return Reranker(proposer, field)
