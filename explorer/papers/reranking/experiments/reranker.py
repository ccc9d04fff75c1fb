"""A PCFG's lists and a way to choose from them, as a parser like any other."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from explorer.papers.reranking.experiments.lists import Proposal, Proposer
from explorer.papers.reranking.model.nbest import Candidates
from explorer.parsing.forest.states import Floats
from explorer.parsing.parser import Attempt, Parse, check_length
from explorer.runtime.progress import Progress, quiet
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
