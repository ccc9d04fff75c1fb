"""Table 4 in pieces, so that a page can show each as it is ready."""

from collections.abc import Callable, Iterable, Mapping
from typing import Literal, NamedTuple

import numpy as np

from explorer.papers.frames.experiments.comparison import AVERAGES, Comparison, best_rival, compare
from explorer.papers.frames.experiments.data import FrameData, rules_of
from explorer.papers.frames.experiments.disambiguation import Disambiguation, Instance, disambiguate
from explorer.papers.frames.experiments.rivals import RIVALS, train_rivals
from explorer.papers.frames.model.average import Average
from explorer.papers.frames.model.frame import FrameModel
from explorer.papers.frames.model.transformation.further import Further
from explorer.papers.frames.model.transformation.model import TransformationModel
from explorer.runtime.progress import Progress, quiet

ScoreOn = Literal["test", "dev"]


class Rivals(NamedTuple):
    models: dict[str, FrameModel]
    best: str | None
    """The one that the transformation models are averaged with."""


class Trial(NamedTuple):
    task: Disambiguation
    perplexity: float

    def examples(self, outcome: str, most: int) -> list[Instance]:
        """Some that are `right`, `wrong` or `tied`, from the widest margin evenly to the least."""
        margins = self.task.margins
        wanted = np.flatnonzero(np.sign(margins) == {"right": 1, "wrong": -1, "tied": 0}[outcome])
        wanted = wanted[np.argsort(-np.abs(margins[wanted]), kind="stable")]
        places = np.linspace(0, len(wanted) - 1, min(most, len(wanted))).astype(int)
        return [self.task.instance(index) for index in wanted[places]]


def tune_rivals(data: FrameData, flat: bool, progress: Progress = quiet) -> Rivals:
    """The flat rivals, or the others."""
    names = [name for name, rival in RIVALS.items() if rival.flat == flat]
    models = train_rivals(data, names, progress)
    return Rivals(models, best_rival(data, models))


def share_in_average(data: FrameData, model: TransformationModel, rival: FrameModel) -> float:
    return Average(model, rival).tuned(rules_of(data.dev)).weight


def with_average(
    model: TransformationModel, rivals: Rivals, share: Callable[[FrameModel], float]
) -> dict[str, FrameModel]:
    """The model, and any average with the best flat rival. `share` weighs it against that one."""
    name = model.options.estimator
    if name not in AVERAGES or not rivals.best:
        return {name: model}
    rival = rivals.models[rivals.best]
    return {name: model, AVERAGES[name]: Average(model, rival, share(rival))}


def joined(first: Comparison, others: Iterable[Comparison]) -> Comparison:
    """All must score the same rules."""
    probabilities = dict(first.probabilities)
    for other in others:
        probabilities |= other.probabilities
    return Comparison(first.data, first.scored, probabilities)


def further(name: str) -> str:
    """The name of an estimator's model when its flow may travel further off the core."""
    return f"{name}-further"


def with_remedy(model: TransformationModel) -> dict[str, FrameModel]:
    name = model.options.estimator
    return {name: model, further(name): Further(model)}


def trials(
    data: FrameData, models: Mapping[str, FrameModel], score_on: ScoreOn = "test"
) -> dict[str, Trial]:
    """Pseudo-disambiguation, with each model's perplexity to show what a remedy costs."""
    scores = compare(data, models, score_on)
    return {
        name: Trial(disambiguate(model, data, scores.scored), scores.perplexities[name])
        for name, model in models.items()
    }
