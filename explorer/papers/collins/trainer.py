"""Rules generated from the head outward: without words, and as Collins's model 1."""

from dataclasses import dataclass

from explorer.evaluation.model import Model, Training, Workload
from explorer.parsing.parser import Parser
from explorer.runtime.options import check_options, option
from explorer.runtime.progress import Progress, part, reporting
from explorer.transforms import spec


@dataclass(frozen=True)
class MarkovRules(Model):
    title = "Markov rules"
    summary = "Builds each rule from its head child outward, so it can use rules never seen whole."
    pipeline = "parent"
    training_share = 0.2

    order: int = option(1, "How many earlier modifiers the next one depends on.", least=0)

    def __post_init__(self) -> None:
        check_options(self)

    @property
    def decoded_by(self) -> str:
        return "Viterbi"

    def train(self, training: Training, progress: Progress) -> Parser:
        from explorer.papers.collins.model.chain_parser import ChainParser  # Numba is slow
        from explorer.papers.collins.model.chains import MarkovChains

        trees = training.transformed(part(progress, 0, 0.4))
        model = MarkovChains(reporting(trees, "Counting", part(progress, 0.4, 0.6)), self.order)
        progress("Loading the parser (its first use compiles it)", 0.6)
        return ChainParser(model)

    def seconds(self, workload: Workload, transform: str) -> float:
        slowdown = max(2 * self.order - 1, 0.6)
        tokens, chart = workload  # the number of stages grows with the tokens
        return tokens / 70_000 + slowdown * chart * (tokens + 5000) / 1.3e11


@dataclass(frozen=True)
class CollinsModel(Model):
    title = "Collins's model 1"
    summary = (
        "Builds each rule from its head outward, with every choice depending on the head word."
    )
    pipeline = "splits+parent"
    training_share = 0.2

    @property
    def decoded_by(self) -> str:
        return "beam search"

    def train(self, training: Training, progress: Progress) -> Parser:
        from explorer.papers.collins.model.collins import Collins  # Numba is slow to import
        from explorer.papers.collins.model.parser import CollinsParser

        trees = training.transformed(part(progress, 0, 0.3))
        return CollinsParser(Collins(trees, part(progress, 0.3, 1)), trees)

    def seconds(self, workload: Workload, transform: str) -> float:
        steps = [spec.read_step(step)[0] for step in spec.expanded_steps(transform)]
        slowdown = 4 if "markov" in steps else 1  # its intermediate nodes add many labels
        return workload.tokens / 20_000 + slowdown * workload.chart / 500_000
