"""Table 4 in pieces, so that a page can show each as it is ready."""

from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

import numpy as np

from explorer.experiments.frames.comparison import Comparison, best_rival, compare, with_averages
from explorer.experiments.frames.data import FrameData
from explorer.experiments.frames.disambiguation import Disambiguation, Instance, disambiguate
from explorer.experiments.frames.rivals import RIVALS, train_rivals
from explorer.models.frames.frame import FrameModel
from explorer.models.frames.transformation.further import Further
from explorer.models.frames.transformation.model import TransformationModel
from explorer.progress import Progress, quiet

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


def with_average(
    data: FrameData, model: TransformationModel, rivals: Rivals
) -> dict[str, FrameModel]:
    """The model, and its average with the best of the flat rivals."""
    partner = {name: rival for name, rival in rivals.models.items() if name == rivals.best}
    models = with_averages(data, partner | {model.options.estimator: model})
    return {name: models[name] for name in models if name not in partner}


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
