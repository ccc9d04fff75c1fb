"""Data-oriented parsing with all of the training trees' fragments."""

from dataclasses import dataclass

from explorer.evaluation.model import Model, Training, Workload
from explorer.papers.dop.model.options import Options
from explorer.parsing.parser import Parser
from explorer.runtime.progress import Progress, part, reporting


@dataclass(frozen=True)
class Dop(Options, Model):
    title = "Data-oriented parsing"
    summary = (
        "Builds a tree from fragments of training trees, summing over all the ways to do so. "
        "The default estimator is our own."
    )
    pipeline = "splits"
    training_share = 0.3

    @property
    def decoded_by(self) -> str:
        return f"expected {self.decoder}"

    def train(self, training: Training, progress: Progress) -> Parser:
        from explorer.papers.dop.model.parser import DopParser  # Numba is slow to import
        from explorer.papers.dop.model.reduction import Reduction

        trees = training.transformed(part(progress, 0, 0.5))
        indexing = reporting(trees, "Indexing subtrees", part(progress, 0.5, 0.8))
        return DopParser(Reduction(indexing, self))

    def seconds(self, workload: Workload, transform: str) -> float:
        return workload.tokens / 25_000 + workload.chart * (workload.tokens + 30_000) / 2e11
