"""The numbers and findings that a lesson may ask of the models of verbs' frames."""

from functools import partial

from explorer.app import work
from explorer.app.lessons.findings import Finding
from explorer.app.lessons.numbers import Computed, NotReadyError, Numbers
from explorer.errors import ExplorerError
from explorer.papers.frames.experiments.comparison import TITLES
from explorer.papers.frames.experiments.pairs import predictive_pairs
from explorer.papers.frames.experiments.paper import TABLE_3, TABLE_4
from explorer.papers.frames.experiments.statistics import statistics
from explorer.papers.frames.views import training
from explorer.papers.frames.views.models import ComparedModels
from explorer.treebank.treebank import Treebank
from explorer.wording import count


def _new_in_test(part: str, treebank: Treebank, _: Numbers) -> str:
    if not (novel := statistics(training.data(treebank))["test"].novel):
        raise ExplorerError("There is no test clause.")
    return f"{getattr(novel, f'{part}_tokens'):.0f}%"


def _perplexity_of(model: str, treebank: Treebank, numbers: Numbers) -> float:
    compared = ComparedModels(treebank)
    scores = compared.scores()
    if not scores or model not in scores.perplexities:
        work.start_in_turn([task for task in compared.waiting if task.job is None])
        numbers.waiting += compared.waiting
        raise NotReadyError
    return scores.perplexities[model]


def _perplexity(model: str, treebank: Treebank, numbers: Numbers) -> str:
    return f"{_perplexity_of(model, treebank, numbers):,.0f}".replace("inf", "infinite")


def _why_unrelated(treebank: Treebank, _: Numbers) -> str | None:
    found = work.Task("Pairing frames", partial(predictive_pairs, training.data(treebank))).now()
    if found.mean_distance is None or found.chance_distance is None:
        return "too few of its verbs are frequent enough to show any pair."
    if found.mean_distance < found.chance_distance:
        return None
    pairs = count(len(found.pairs), "pair")
    return f"chance gives frames as close, though with {pairs} that may be an accident."


def _why_edits_lose(treebank: Treebank, numbers: Numbers) -> str | None:
    if _perplexity_of("map", treebank, numbers) < _perplexity_of("bigram", treebank, numbers):
        return None
    ours, papers = len(training.data(treebank).train), TABLE_3["train"].rule_tokens
    return (
        "MAP fits a number to every rule that it sees, so it has probably learned its "
        f"{count(ours, 'training clause')} by heart. The paper had {papers:,}."
    )


RELATED_FRAMES = Finding("Eisner found that such frames are few edits apart.", _why_unrelated)
EDITS_HELP = Finding(
    f"In the paper, MAP is {1 - TABLE_4['map'] / TABLE_4['bigram']:.0%} below the 2-gram.",
    _why_edits_lose,
)
NEW_IN_TEST: dict[str, Computed] = {
    part: partial(_new_in_test, part) for part in ("rule", "frame", "head")
}
PERPLEXITIES: dict[str, Computed] = {model: partial(_perplexity, model) for model in TITLES}
