"""The numbers that a lesson may ask of the models of verbs' frames."""

from functools import partial

from explorer.app import work
from explorer.app.lessons.numbers import Computed, NotReadyError, Numbers
from explorer.errors import ExplorerError
from explorer.papers.frames.experiments.comparison import TITLES
from explorer.papers.frames.experiments.statistics import statistics
from explorer.papers.frames.views import training
from explorer.papers.frames.views.models import ComparedModels
from explorer.treebank.treebank import Treebank


def _new_in_test(part: str, treebank: Treebank, _: Numbers) -> str:
    if not (novel := statistics(training.data(treebank))["test"].novel):
        raise ExplorerError("There is no test clause.")
    return f"{getattr(novel, f'{part}_tokens'):.0f}%"


def _perplexity(model: str, treebank: Treebank, numbers: Numbers) -> str:
    compared = ComparedModels(treebank)
    scores = compared.scores()
    if not scores or model not in scores.perplexities:
        work.start_in_turn([task for task in compared.waiting if task.job is None])
        numbers.waiting += compared.waiting
        raise NotReadyError
    return f"{scores.perplexities[model]:,.0f}".replace("inf", "infinite")


NEW_IN_TEST: dict[str, Computed] = {
    part: partial(_new_in_test, part) for part in ("rule", "frame", "head")
}
PERPLEXITIES: dict[str, Computed] = {model: partial(_perplexity, model) for model in TITLES}
