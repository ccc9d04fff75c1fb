"""Bracketing rules, with learned labels."""

from dataclasses import dataclass

from explorer.evaluation.model import Model, Training, Workload
from explorer.parsing.parser import Parser
from explorer.runtime.progress import Progress, part


@dataclass(frozen=True)
class Brill(Model):
    title = "Bracketing rules"
    summary = "Corrects a right-branching tree with a learned list of rules, then labels it."
    pipeline = "splits"
    training_share = 0.9

    @property
    def decoded_by(self) -> str:
        return "rule list"

    def train(self, training: Training, progress: Progress) -> Parser:
        from explorer.papers.bracketing.model.parser import BrillParser  # Numba is slow to import

        trees = training.transformed(part(progress, 0, 0.1))
        return BrillParser.train(trees, part(progress, 0.1, 1))

    def seconds(self, workload: Workload, transform: str) -> float:
        return workload.tokens / 8_000
