"""Rerank by how well each verb suits its frame, under Eisner's transformation model."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from explorer.evaluation.model import Training
from explorer.papers.frames.model.flat import flatten, known_form, known_labels, with_labels
from explorer.papers.frames.model.frame import FlatRule
from explorer.papers.frames.model.options import Options
from explorer.papers.frames.model.transformation.model import TransformationModel
from explorer.papers.frames.model.transformation.training import fit
from explorer.papers.reranking.experiments.lists import FirstStage, ListOptions, Scorer
from explorer.papers.reranking.experiments.reranker import RerankingParser
from explorer.papers.reranking.model.nbest import Candidates
from explorer.parsing.forest.states import Floats
from explorer.runtime.progress import Progress, part, quiet
from explorer.trees.tree import Tree

_NO_VERB = ""
"""No word is empty, so this head gets the distribution that all verbs share."""
WEIGHTS = 0.0, 0.25, 0.5, 0.75, 1.0
"""A weight of 0 gives the PCFG itself, so on dev the reranker cannot do worse."""
_WITHOUT_DEV = 0.5
_SMALL = Options(core_size=150, iterations=15)
"""On the WSJ sample's dev set this chooses as well as the full model, and far sooner."""


@dataclass(frozen=True, eq=False)
class FrameScorer:
    """Scores a tree by the sum over its clauses of ln p(frame | verb) / p(frame).

    The grammar that proposed the tree has already charged for each frame. Without the division it
    would be charged twice, and the parse with the fewest clauses would win.
    """

    model: TransformationModel
    labels: frozenset[str]

    @property
    def size(self) -> int:
        return len(self.model.counts)

    def __call__(self, trees: Sequence[Tree]) -> list[float]:
        numbers: dict[FlatRule, int] = {}
        seen: dict[int, list[int]] = {}  # the parses of a sentence share most of their subtrees

        def rules_under(phrase: Tree) -> list[int]:
            if (found := seen.get(id(phrase))) is None:
                found = seen[id(phrase)] = []
                for child in phrase.children:
                    if isinstance(child, Tree) and not child.is_tag:
                        found += rules_under(child)
                if clause := flatten(phrase):
                    head, frame = clause.rule
                    rule = FlatRule(head, tuple(known_form(x, self.labels) for x in frame))
                    found.append(numbers.setdefault(rule, len(numbers)))
            return found

        in_trees = list(map(rules_under, trees))
        shared = [FlatRule(_NO_VERB, rule.frame) for rule in numbers]
        own, usual = self.model.probabilities([*numbers, *shared]).reshape(2, -1)
        least = np.finfo(float).tiny
        log_ratios = np.log(np.maximum(own, least) / np.maximum(usual, least))
        return [float(log_ratios[rules].sum()) for rules in in_trees]


def train_frame_scorer(training: Training, progress: Progress) -> Scorer:
    """Train on the frames of prepared trees, since the parses to score have no function tags."""
    clauses = [found for tree in training.trees for x in tree.phrases() if (found := flatten(x))]
    if not clauses:
        return _indifferent
    labels = known_labels(clauses)
    counts = Counter(with_labels(clause, labels).rule for clause in clauses)
    return FrameScorer(fit(counts, sorted(labels), _SMALL, progress=progress), labels)


def _indifferent(trees: Sequence[Tree]) -> list[float]:
    return [0.0] * len(trees)


@dataclass(frozen=True)
class FrameWeight:
    """A reranker that adds the frame score, times a weight, to the grammar's log probability."""

    weight: float
    size: int = 0

    def totals(self, candidates: Candidates, scores: Floats) -> Floats:
        totals: Floats = scores @ np.array([1, self.weight])
        return totals.round(9)  # so that the order of the sums breaks no tie


def train_frame_reranker(training: Training, k: int, progress: Progress = quiet) -> RerankingParser:
    options = ListOptions(k, {"frames": train_frame_scorer})
    first_stage = FirstStage.train(training, options, part(progress, 0, 0.3))
    dev = list(first_stage.dev_lists(training, part(progress, 0.3, 1)))

    def errors(weight: float) -> int:
        totals = FrameWeight(weight).totals
        return sum(int(one.errors[totals(one.candidates, one.scores).argmax()]) for one in dev)

    scorer = first_stage.scorers["frames"]
    size = scorer.size if isinstance(scorer, FrameScorer) else 0
    return RerankingParser(
        first_stage, FrameWeight(min(WEIGHTS, key=errors) if dev else _WITHOUT_DEV, size)
    )
