"""Pseudo-disambiguation (section 8): which of two new frames goes with which of two verbs?"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from explorer.papers.frames.experiments.comparison import compare
from explorer.papers.frames.experiments.data import FrameData, rules_of
from explorer.papers.frames.model.flat import Occurrence
from explorer.papers.frames.model.frame import FlatRule, Floats, FrameModel
from explorer.papers.frames.model.transformation.further import Further
from explorer.papers.frames.model.transformation.model import TransformationModel
from explorer.parsing.smoothing import Ints
from explorer.runtime.progress import Progress, quiet

_ROUNDING = 1e-9
"""Log probabilities this close are equal but for the rounding of floats."""


class Instance(NamedTuple):
    first: FlatRule
    second: FlatRule
    margin: float
    """The log of how much likelier the true pairing is than the swapped one. A tie is 0."""


@dataclass(frozen=True, eq=False)
class Disambiguation:
    rules: list[FlatRule]
    """The distinct held-out rules whose frames training never had."""
    pairs: Ints
    """A row for each instance: two indices into `rules`."""
    margins: Floats

    @property
    def instances(self) -> int:
        return len(self.margins)

    @property
    def right(self) -> int:
        return int((self.margins > 0).sum())

    @property
    def wrong(self) -> int:
        return int((self.margins < 0).sum())

    @property
    def tied(self) -> int:
        return int((self.margins == 0).sum())

    @property
    def accuracy(self) -> float | None:
        """Return the percentage right, if a coin settles each tie."""
        return 100 * (self.right + self.tied / 2) / self.instances if self.instances else None

    def instance(self, index: int) -> Instance:
        first, second = self.pairs[index]
        return Instance(self.rules[first], self.rules[second], float(self.margins[index]))


def disambiguate(
    model: FrameModel, data: FrameData, held_out: Sequence[Occurrence] | None = None
) -> Disambiguation:
    """Try every pair of `held_out` rules with new frames; by default, the test set's.

    No model could decide a pair with one frame, one verb or two new verbs, so those are dropped.
    """
    seen_frames = {rule.frame for rule in data.counts}
    seen_heads = {rule.head for rule in data.counts}
    distinct = dict.fromkeys(rules_of(data.test if held_out is None else held_out))
    rules = [rule for rule in distinct if rule.frame not in seen_frames]
    if not rules:
        return Disambiguation([], np.zeros((0, 2), np.int64), np.zeros(0))

    heads = list(dict.fromkeys(rule.head for rule in rules))
    frames = list(dict.fromkeys(rule.frame for rule in rules))
    head = np.array([heads.index(rule.head) for rule in rules])
    frame = np.array([frames.index(rule.frame) for rule in rules])
    is_seen = np.array([rule.head in seen_heads for rule in rules])
    one, two = np.triu_indices(len(rules), 1)
    is_fair = (head[one] != head[two]) & (frame[one] != frame[two]) & (is_seen[one] | is_seen[two])
    one, two = one[is_fair], two[is_fair]

    grid = model.probabilities([FlatRule(word, each) for word in heads for each in frames])
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = np.log(grid).reshape(len(heads), len(frames))
        true = logs[head[one], frame[one]] + logs[head[two], frame[two]]
        margins = true - logs[head[one], frame[two]] - logs[head[two], frame[one]]
    margins[np.isnan(margins) | (np.abs(margins) < _ROUNDING)] = 0  # NaN: both are impossible
    return Disambiguation(rules, np.column_stack([one, two]), margins)


class ModelResult(NamedTuple):
    task: Disambiguation
    perplexity: float

    def examples(self, outcome: str, most: int) -> list[Instance]:
        """Return pairs that are `right`, `wrong` or `tied`, from the widest margin to the least."""
        margins = self.task.margins
        wanted = np.flatnonzero(np.sign(margins) == {"right": 1, "wrong": -1, "tied": 0}[outcome])
        wanted = wanted[np.argsort(-np.abs(margins[wanted]), kind="stable")]
        places = np.linspace(0, len(wanted) - 1, min(most, len(wanted))).astype(int)
        return [self.task.instance(index) for index in wanted[places]]


def further(name: str) -> str:
    """Return the name of an estimator's model when its flow may travel further off the core."""
    return f"{name}-further"


def results_of(
    data: FrameData,
    models: Mapping[str, FrameModel],
    score_on: Literal["test", "dev"] = "test",
    progress: Progress = quiet,
) -> dict[str, ModelResult]:
    """Run the task on each model. Its perplexity shows what a gain on the task costs."""
    scores = compare(data, models, score_on, progress)
    return {
        name: ModelResult(disambiguate(model, data, scores.scored), scores.perplexities[name])
        for name, model in models.items()
    }


def results_with_further(
    data: FrameData,
    model: TransformationModel,
    score_on: Literal["test", "dev"] = "test",
    progress: Progress = quiet,
) -> dict[str, ModelResult]:
    """Return a model's results as it was trained, and with its flow going further."""
    name = model.options.estimator
    return results_of(data, {name: model, further(name): Further(model)}, score_on, progress)
