"""The Wall Street Journal experiments of Brill 1993, run again on any treebank."""

import random
import statistics
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, cast

from explorer.errors import ExplorerError
from explorer.papers.bracketing.experiments.learning import (
    Brackets,
    Setup,
    learn_brackets,
    scored_indices,
    training_pool,
)
from explorer.papers.bracketing.model.options import Options
from explorer.runtime.progress import Progress, part, quiet
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Node, Tree

SAMPLES = 5
"""This many random training sets of each size are drawn. The paper drew three."""


@dataclass(frozen=True)
class Trial:
    """A trial is one run of the learner, under the conditions that the experiments vary."""

    setup: Setup
    is_sampled: bool = False
    """If true, the training sentences are drawn at random. Otherwise they are the first."""
    training_noise: int = 0
    test_noise: int = 0
    """Both kinds of noise are percentages of wrong tags."""
    seed: int = 0
    """The seed decides the sample and the noise."""

    def run(
        self, treebank: Treebank, split: Split = Split(), progress: Progress = quiet
    ) -> Brackets:
        """Learn and score. If the range has too few training sentences, all of them train."""
        test = scored_indices(treebank, self.setup, split)
        pool = training_pool(treebank, self.setup, split)
        if self.is_sampled:
            random.Random(self.seed).shuffle(pool)
        training = pool[: self.setup.train_size]
        trees = list(treebank.trees)
        for indices, percent in (training, self.training_noise), (test, self.test_noise):
            if percent:
                noisy = with_tag_noise([trees[index] for index in indices], percent, self.seed)
                for index, tree in zip(indices, noisy, strict=True):
                    trees[index] = tree
        return learn_brackets(treebank, self.setup, split, progress, training=training, trees=trees)


def with_tag_noise(trees: Sequence[Tree], percent: float, seed: int = 0) -> list[Tree]:
    """Random pairs of words with different tags swap them, until `percent` have a wrong tag.

    Fewer are wrong only if no such pair is left.

    >>> from explorer import parse_tree
    >>> print(*with_tag_noise([parse_tree("(NP (DT the) (NN owl))")], 100))
    (NP (NN the) (DT owl))
    """
    if not 0 <= percent <= 100:
        raise ExplorerError(f"Tag noise must be 0 to 100%, not {percent}%.")
    tags = [token.label for tree in trees for token in tree.tokens() if isinstance(token, Tree)]
    swaps = round(len(tags) * percent / 200)
    waiting: list[int] = []  # These words share one tag, so they have no partner yet.
    for at in random.Random(seed).sample(range(len(tags)), len(tags)):
        if not swaps:
            break
        if waiting and tags[waiting[-1]] != tags[at]:
            other = waiting.pop()
            tags[at], tags[other] = tags[other], tags[at]
            swaps -= 1
        else:
            waiting.append(at)
    remaining = iter(tags)
    return [_retagged(tree, remaining) for tree in trees]


def _retagged(tree: Tree, tags: Iterator[str]) -> Tree:
    """Give a tree new tags. Read backwards, `Tree.nodes` has each node after its children."""
    nodes = [
        Tree(next(tags), node.children) if isinstance(node, Tree) and node.is_tag else node
        for node in tree.nodes()
    ]
    built: list[Node] = []
    for node in reversed(nodes):
        if isinstance(node, Tree):
            node = Tree(node.label, tuple(built.pop() for _ in node.children))
        built.append(node)
    return cast(Tree, built[0])


class Measure(NamedTuple):
    title: str
    of: Callable[[Brackets], float]
    decimals: int = 1


MEASURES = {
    "baseline": Measure("Start, %", lambda run: run.baseline),
    "rules": Measure("Rules", lambda run: len(run.training.rules), decimals=0),
    "accuracy": Measure("Accuracy, %", lambda run: run.accuracy),
    "0": Measure("No crossing, %", lambda run: run.test.percent_within(0)),
    "1": Measure("At most 1, %", lambda run: run.test.percent_within(1)),
    "2": Measure("At most 2, %", lambda run: run.test.percent_within(2)),
    "deviation": Measure("Standard deviation", lambda run: run.accuracy, decimals=2),
}


class Condition(NamedTuple):
    """A condition is one row of an experiment's table."""

    title: str
    trials: Sequence[Trial]
    paper: Sequence[float | None]
    """These are the paper's results for the experiment's measures, where it gives them."""


class Experiment(NamedTuple):
    title: str
    source: str
    """The source says where the paper reports the experiment."""
    varied: str
    measures: Sequence[str]
    conditions: Sequence[Condition]


class Result(NamedTuple):
    condition: Condition
    runs: Sequence[Brackets]
    """There is a run for each trial, or none if the treebank has no sentences for them."""
    problem: str = ""

    @property
    def trained_on(self) -> int:
        return len(self.runs[0].training_indices)

    @property
    def paper_trained_on(self) -> int:
        return self.condition.trials[0].setup.train_size or 0

    def value(self, measure: str) -> float:
        """Return a measure's mean over the runs. `deviation` is the spread of their accuracy."""
        values = list(map(MEASURES[measure].of, self.runs))
        return statistics.stdev(values) if measure == "deviation" else statistics.fmean(values)


def experiments(seed: int = 0) -> Mapping[str, Experiment]:
    """Return the experiments by name. The seed decides the samples, random start and noise."""

    def by_length(longest: int, size: int, *paper: float) -> Condition:
        return Condition(f"2–{longest}", [Trial(Setup(2, longest, size))], paper)

    def by_size(size: int, *paper: float) -> Condition:
        seeds = range(seed * SAMPLES, (seed + 1) * SAMPLES)
        trials = [Trial(Setup(2, 20, size), is_sampled=True, seed=each) for each in seeds]
        return Condition("2–20", trials, paper)

    def by_start(start: str, *paper: float | None) -> Condition:
        return Condition(
            start.capitalize(), [Trial(Setup(2, 15, 250, Options(start, seed)))], paper
        )

    def by_noise(title: str, training: int, test: int, paper: float | None = None) -> Condition:
        trial = Trial(Setup(2, 15, 1000), training_noise=training, test_noise=test, seed=seed)
        return Condition(title, [trial], [None, paper])

    lengths = [
        by_length(15, 250, 69, 83, 88.1),
        by_length(15, 500, 69, 163, 89.3),
        by_length(15, 1000, 69, 221, 91.6),
        by_length(20, 250, 63, 145, 86.2),
        by_length(25, 250, 59, 160, 83.8),
    ]
    crossings = [
        by_length(15, 0, 17, 35, 50),
        by_length(15, 500, 53.7, 72.3, 84.6),
        by_length(15, 1000, 62.4, 77.2, 87.8),
        by_length(25, 0, 7, 16, 24),
        by_length(25, 250, 29.2, 44.9, 59.9),
    ]
    sizes = [
        by_size(0, 63.0, 0.69),
        by_size(10, 75.8, 2.95),
        by_size(50, 82.1, 1.94),
        by_size(100, 84.7, 0.56),
        by_size(250, 86.2, 0.46),
        by_size(750, 87.3, 0.61),
    ]
    starts = [by_start("right-linear", 69, 83, 88.1), by_start("random", None, 325, 84.72)]
    noises = [
        by_noise("None", 0, 0, 91.6),
        by_noise("5%, in training", 5, 0, 90.1),
        *(by_noise(f"{percent}%, everywhere", percent, percent) for percent in (5, 10, 20)),
    ]
    usual, spread = ("baseline", "rules", "accuracy"), ("accuracy", "deviation")
    within = "0", "1", "2"
    return {
        "lengths": Experiment("Length and size", "Table 2 and note 9", "Tokens", usual, lengths),
        "crossings": Experiment("Crossings", "Table 3 and note 11", "Tokens", within, crossings),
        "curve": Experiment("Learning curve", "Table 4", "Tokens", spread, sizes),
        "start": Experiment("Random start", "Table 2 and the text", "Start", usual, starts),
        "noise": Experiment("Tag noise", "the text", "Wrong tags", ("rules", "accuracy"), noises),
    }


def run_experiment(
    treebank: Treebank, experiment: Experiment, split: Split = Split(), progress: Progress = quiet
) -> list[Result]:
    """Run every row. One with no sentences gets a message; if all have none, that is an error."""
    results, rows = [], len(experiment.conditions)
    for row, condition in enumerate(experiment.conditions):
        stage, trials = part(progress, row / rows, (row + 1) / rows), len(condition.trials)
        try:
            runs = [
                trial.run(treebank, split, part(stage, at / trials, (at + 1) / trials))
                for at, trial in enumerate(condition.trials)
            ]
            results.append(Result(condition, runs))
        except ExplorerError as error:
            results.append(Result(condition, [], str(error)))
    if not any(result.runs for result in results):
        raise ExplorerError(results[-1].problem)
    return results
