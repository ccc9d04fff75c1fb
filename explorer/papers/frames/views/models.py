"""The models that Results and Any frame compare, as far as they are trained."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from explorer.app import settings, work
from explorer.papers.frames.experiments.comparison import (
    AVERAGES,
    Average,
    Baselines,
    Comparison,
    compare,
    tune_baselines,
    weight_in_average,
)
from explorer.papers.frames.experiments.data import FrameData
from explorer.papers.frames.model.frame import FrameModel
from explorer.papers.frames.model.options import ESTIMATORS
from explorer.papers.frames.model.transformation.model import TransformationModel
from explorer.papers.frames.views import settings as link
from explorer.papers.frames.views import training
from explorer.runtime.progress import Progress
from explorer.treebank.treebank import Treebank


class ComparedModels:
    """Creating this starts the quick work. Ask for all that is wanted, and then call `watch`."""

    def __init__(self, treebank: Treebank, half: bool = False) -> None:
        self.half, self.score_on = half, settings.split().score_on
        self._rules = training.flattening(treebank)
        if half:
            halving = partial(_first_half, self._rules)
            self._rules = replace(self._rules, call=halving, weigh=lambda _: 1000)
        self.data = self._rules.now()
        self._tasks: list[work.Task[Any]] = []
        self._results: list[Any] = []
        options = link.OPTIONS.value
        names = sorted(ESTIMATORS, key=lambda name: name != options.estimator)
        tasks = [training.task(self._rules, replace(options, estimator=name)) for name in names]
        baselines, *models = self.so_far([self._baselines(flat=True), *tasks])
        self.baselines: Baselines | None = baselines
        self.models: dict[str, TransformationModel] = {
            name: model for name, model in zip(names, models, strict=True) if model
        }

    def so_far(self, tasks: list[work.Task[Any]]) -> list[Any]:
        results = work.so_far(tasks)
        self._tasks += tasks
        self._results += results
        return results

    @property
    def waiting(self) -> list[work.Task[Any]]:
        return [task for task in self._tasks if not task.is_done]

    def watch(self) -> None:
        work.watch(self._tasks, self._results)

    def scoring(self, function: Callable[..., Any], **arguments: Any) -> partial[Any]:
        """Return the call that runs an experiment on these rules, and on the set to score."""
        return partial(
            training.on_rules, function, self._rules, score_on=self.score_on, **arguments
        )

    def every_model(self) -> dict[str, FrameModel]:
        """Return all the models that are ready, by name."""
        [non_flat] = self.so_far([self._baselines(flat=False)])
        groups = [*self._flat_groups(), non_flat.models if non_flat else {}]
        return {name: model for group in groups for name, model in group.items()}

    def scores(self) -> Comparison | None:
        """Return the scores of every model that is ready."""
        [non_flat] = self.so_far([self._baselines(flat=False)])
        if not self.baselines:
            return None
        scores = [self._scoring(group).now() for group in self._flat_groups()]
        if non_flat:  # these are slow to score, so the page does not wait
            scores += filter(None, self.so_far([self._scoring(non_flat.models)]))
        probabilities = {name: p for each in scores for name, p in each.probabilities.items()}
        return replace(scores[0], probabilities=probabilities)

    def _flat_groups(self) -> list[dict[str, FrameModel]]:
        """Group the models that get ready together, so that each group is scored just once."""
        groups = [self._with_average(name, model) for name, model in self.models.items()]
        return [self.baselines.models, *groups] if self.baselines else groups

    def _scoring(self, models: Mapping[str, FrameModel]) -> work.Task[Comparison]:
        return work.Task("Scoring", self.scoring(compare, models=models), weigh=lambda _: 10)

    def _with_average(self, name: str, model: FrameModel) -> dict[str, FrameModel]:
        if not (name in AVERAGES and self.baselines and self.baselines.best):
            return {name: model}
        baseline = self.baselines.models[self.baselines.best]
        # Only the weight is cached: the average itself would keep an evicted model in memory.
        call = partial(weight_in_average, self.data, model, baseline)
        weight: float = work.Task("Averaging", call, weigh=lambda _: 1).now()
        return {name: model, AVERAGES[name]: Average(model, baseline, weight)}

    def _baselines(self, flat: bool) -> work.Task[Baselines]:
        return work.Task(
            "Flat baselines" if flat else "Non-flat baselines",
            partial(training.on_rules, tune_baselines, self._rules, flat=flat),
            weigh=lambda _: training.weight(len(self.data.counts)),
            is_stored=True,
        )


def _first_half(rules: work.Task[FrameData], progress: Progress) -> FrameData:
    return rules.within(progress).half()
