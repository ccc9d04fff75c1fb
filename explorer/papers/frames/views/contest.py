"""The models that Results and Any frame compare, as far as they are trained."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from explorer.app import settings, work
from explorer.papers.frames.experiments import standings
from explorer.papers.frames.experiments.comparison import Comparison, compare
from explorer.papers.frames.experiments.training import train
from explorer.papers.frames.model.frame import FrameModel
from explorer.papers.frames.model.transformation.model import TransformationModel
from explorer.papers.frames.model.transformation.options import ESTIMATORS
from explorer.papers.frames.views import training
from explorer.treebank.treebank import Treebank


class Contest:
    """Making one starts the quick work. Call `watch` once, after asking for all that is wanted."""

    def __init__(self, treebank: Treebank, half: bool = False) -> None:
        self.half, self.score_on = half, settings.split().score_on
        self.data = training.data(treebank).half() if half else training.data(treebank)
        self._rules_key = (*training.data_key(treebank), half)
        self.key = (*self._rules_key, self.score_on, training.options().variance)
        self._treebank = treebank
        self._tasks: list[work.Task[Any]] = []
        self._results: list[Any] = []
        chosen = training.options().estimator
        names = sorted(ESTIMATORS, key=lambda name: name != chosen)
        rivals, *models = self.so_far([self._rivals(flat=True), *map(self._training, names)])
        self.rivals: standings.Rivals | None = rivals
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

    def every_model(self) -> dict[str, FrameModel]:
        """All that are ready."""
        [non_flat] = self.so_far([self._rivals(flat=False)])
        groups = [*self._flat_groups().values(), non_flat.models if non_flat else {}]
        return {name: model for group in groups for name, model in group.items()}

    def scores(self) -> Comparison | None:
        """Of every model that is ready."""
        [non_flat] = self.so_far([tuning := self._rivals(flat=False)])
        if not self.rivals:
            return None
        first, *others = (self._scoring(*group).now() for group in self._flat_groups().items())
        if non_flat:  # slow to score, so the page does not wait
            others += filter(None, self.so_far([self._scoring(tuning.key, non_flat.models)]))
        return standings.joined(first, others)

    def _flat_groups(self) -> dict[Hashable, Mapping[str, FrameModel]]:
        """Models that get ready together, under a key for all that they depend on."""
        keys = {name: self._training(name).key for name in self.models}
        if not self.rivals:
            return {keys[name]: {name: model} for name, model in self.models.items()}
        return {self._rivals(flat=True).key: self.rivals.models} | {
            keys[name]: self._with_average(keys[name], model, self.rivals)
            for name, model in self.models.items()
        }

    def _scoring(self, key: Hashable, models: Mapping[str, FrameModel]) -> work.Task[Comparison]:
        score = partial(compare, self.data, models, self.score_on)
        return work.Task("Scoring", ("frame scores", key, self.score_on), score, lambda _: 10)

    def _with_average(
        self, key: Hashable, model: TransformationModel, rivals: standings.Rivals
    ) -> dict[str, FrameModel]:
        def share(rival: FrameModel) -> float:
            """Only this is kept: the average itself would keep a forgotten model in memory."""
            return work.Task(
                "Averaging",
                ("share in average", key),
                lambda _: standings.share_in_average(self.data, model, rival),
                weigh=lambda _: 1,
            ).now()

        return standings.with_average(model, rivals, share)

    def _rivals(self, flat: bool) -> work.Task[standings.Rivals]:
        return work.Task(
            "Flat rivals" if flat else "Non-flat rivals",
            ("frame rivals", *self._rules_key, flat),
            partial(standings.tune_rivals, self.data, flat),
            weigh=lambda _: training.weight(len(self.data.counts)),
            is_stored=True,
        )

    def _training(self, estimator: str) -> work.Task[TransformationModel]:
        options = replace(training.options(), estimator=estimator)
        task = training.task(self._treebank, options)
        if not self.half:
            return task
        on_half = partial(train, self.data, options)
        return replace(task, call=("half", task.key), old_work=on_half, seconds=0.6 * task.seconds)
