"""A model trained over a pipeline, ready for a test set or a typed sentence."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from explorer.evaluation.model import Training
from explorer.evaluation.registry import System, read_model
from explorer.parsing.parser import Parser, Ranker, only_parse
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, quiet
from explorer.transforms import spec
from explorer.transforms.pipeline import Pipeline
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Sentence, Tree


class Choice(NamedTuple):
    tree: Tree
    """Detransformed."""
    log_probability: float | None
    transformed: Tree


@dataclass(frozen=True, eq=False)
class Trained:
    system: System
    pipeline: Pipeline
    parser: Parser
    seconds: float
    indices: Sequence[int]
    """Of its training trees."""

    @property
    def has_runners_up(self) -> bool:
        return isinstance(self.parser, Ranker)

    def best(self, sentence: Sentence, k: int = 1) -> list[Choice]:
        """The parser's choice, then any runners-up that still differ once detransformed."""
        sentence = self.pipeline.retag(sentence)
        parses = (
            self.parser.k_best(sentence, k)
            if k > 1 and isinstance(self.parser, Ranker)
            else [only_parse(self.parser.parse_all([sentence], 1, quiet))]
        )
        found: dict[str, Choice] = {}
        for transformed, log_probability in filter(None, parses):
            tree = self.pipeline.undo(transformed)
            found.setdefault(str(tree), Choice(tree, log_probability, transformed))
        return list(found.values())


def training_for(
    treebank: Treebank,
    transform: str,
    split: Split = Split(),
    threads: int | None = None,
    train_on: Sequence[int] | None = None,
) -> Training:
    """A treebank that is too small to split trains whole."""
    indices = range(len(split.training(treebank))) if train_on is None else train_on
    pipeline = spec.pipeline(transform).fit([treebank.trees[index] for index in indices])
    dev = split.parts(len(treebank)).dev if split.can_divide(len(treebank)) else []
    short = [index for index in dev if treebank.lengths[index] <= split.max_length]
    return Training(treebank, indices, short, transform, pipeline, threads)


def train(
    treebank: Treebank,
    system: System,
    split: Split = Split(),
    threads: int | None = None,
    progress: Progress = quiet,
    train_on: Sequence[int] | None = None,
) -> Trained:
    model, started = read_model(system.model), time.perf_counter()
    with building_trees():
        progress("Transforming", 0)
        training = training_for(treebank, system.transform, split, threads, train_on)
        parser = model.train(training, progress)
    seconds = time.perf_counter() - started
    return Trained(system, training.pipeline, parser, seconds, training.indices)
