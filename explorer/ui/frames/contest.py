"""The models that Results compares, as far as they are trained."""

from dataclasses import replace
from functools import partial
from typing import Any

from explorer.experiments.frames import standings
from explorer.experiments.frames.comparison import Comparison
from explorer.experiments.frames.training import train
from explorer.models.frames.transformation.model import TransformationModel
from explorer.models.frames.transformation.options import ESTIMATORS
from explorer.treebank.treebank import Treebank
from explorer.ui import settings, work
from explorer.ui.frames import training


class Contest:
    """Making one starts the quick work. Call `watch` once, after asking for all that is wanted."""

    def __init__(self, treebank: Treebank, half: bool) -> None:
        self.half, self.score_on = half, settings.split().score_on
        self.data = training.data(treebank).half() if half else training.data(treebank)
        self.data.held_out(self.score_on)
        self.key = (*training.data_key(treebank), half, self.score_on, training.options().variance)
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

    def watch(self) -> None:
        work.watch(self._tasks, self._results)

    def scores(self) -> Comparison | None:
        """Of every model that is ready."""
        [non_flat] = self.so_far([self._rivals(flat=False)])
        if not self.rivals:
            return None
        found = [
            work.Task(
                "Scoring",
                ("frame scores", *self.key, name),
                partial(self._score, model, self.rivals),
                weigh=lambda _: 10,
            ).now()
            for name, model in self.models.items()
        ]
        return standings.joined(self.rivals.scores, found + ([non_flat.scores] if non_flat else []))

    def _score(self, model: TransformationModel, rivals: standings.Rivals, _: object) -> Comparison:
        return standings.score_model(self.data, model, rivals, self.score_on)

    def _rivals(self, flat: bool) -> work.Task[standings.Rivals]:
        return work.Task(
            "Flat rivals" if flat else "Non-flat rivals",
            ("scored rivals", *training.data_key(self._treebank), self.half, self.score_on, flat),
            partial(standings.score_rivals, self.data, flat, self.score_on),
            weigh=lambda _: 1000 + len(self.data.counts),
        )

    def _training(self, estimator: str) -> work.Task[TransformationModel]:
        options = replace(training.options(), estimator=estimator)
        task = training.task(self._treebank, options)
        if not self.half:
            return task
        on_half = partial(train, self.data, options)
        return replace(task, key=("half", task.key), work=on_half, seconds=0.6 * task.seconds)
