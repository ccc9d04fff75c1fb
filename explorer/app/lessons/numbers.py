"""The figures that a lesson's text may ask for. Each is computed on the loaded treebank."""

import inspect
from collections.abc import Callable
from importlib import import_module
from typing import Any, TypeVar

from explorer.app import results, settings, work
from explorer.app.lessons.prose import Figure
from explorer.app.text import count
from explorer.errors import ExplorerError
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.registry import System
from explorer.scoring.error_classes import CLASS_NAMES, ErrorClass
from explorer.treebank.treebank import Treebank

_Result = TypeVar("_Result")
_Method = TypeVar("_Method", bound=Callable[..., str])
_FIGURES: dict[str, Callable[..., str]] = {}
_PENDING = "…"


class _NotReadyError(Exception):
    pass


def _figure(method: _Method) -> _Method:
    """Only what is marked so can be named in a lesson."""
    _FIGURES[method.__name__.replace("_", "-")] = method
    return method


def check(figure: Figure) -> None:
    if figure.name not in _FIGURES:
        raise ExplorerError(f"There is no figure “{figure.name}”. They are: {', '.join(_FIGURES)}.")
    _, *expected = inspect.signature(_FIGURES[figure.name]).parameters
    if len(expected) != len(figure.arguments):
        raise ExplorerError(
            f"Write this figure as {{{' '.join([figure.name, *map(str.upper, expected)])}}}."
        )
    for kind, argument in zip(expected, figure.arguments, strict=True):
        _READERS[kind](argument)


class Figures:
    """Asking for a figure starts its work. What is not ready yet is in `waiting`."""

    def __init__(self, treebank: Treebank) -> None:
        self._treebank = treebank
        self.waiting: list[work.Task[Any]] = []

    def __call__(self, figure: Figure) -> str:
        try:
            return _FIGURES[figure.name](self, *figure.arguments)
        except _NotReadyError:
            return _PENDING
        except ExplorerError:  # the page below says why
            return "(not available here)"

    def _result(self, task: work.Task[_Result]) -> _Result:
        if task.job is None:
            task.start()
        [result] = work.so_far([task])
        if result is None:
            self.waiting.append(task)
            raise _NotReadyError
        return result

    def _scores(self, parser: str) -> Evaluation:
        return self._result(results.evaluation(self._treebank, parser))

    @_figure
    def training_trees(self) -> str:
        return f"{len(settings.split().training(self._treebank)):,}"

    @_figure
    def test_sentences(self) -> str:
        return f"{len(settings.split().scored(self._treebank)):,}"

    @_figure
    def f1(self, parser: str) -> str:
        return f"{self._scores(parser).f1:.1f}"

    @_figure
    def precision(self, parser: str) -> str:
        return f"{self._scores(parser).precision:.1f}"

    @_figure
    def recall(self, parser: str) -> str:
        return f"{self._scores(parser).recall:.1f}"

    @_figure
    def rules(self, parser: str) -> str:
        return f"{self._scores(parser).rules or 0:,}"

    @_figure
    def unparsed(self, parser: str) -> str:
        return count(self._scores(parser).unparsed, "sentence")

    @_figure
    def gap(self, parser: str, rival: str) -> str:
        """As “6.1 points above”, so that the sentence holds whichever way it falls."""
        points = round(self._scores(parser).f1 - self._scores(rival).f1, 1)
        side = "above" if points > 0 else "below"
        return f"{abs(points):.1f} points {side}" if points else "level with"

    @_figure
    def luck(self, parser: str, rival: str) -> str:
        from explorer.app.scoreboard import duel
        from explorer.scoring.significance import LEVEL

        p = duel.task(self._treebank, self._scores(parser), self._scores(rival)).now()["f1"].p
        return f"{'more than luck' if p < LEVEL else 'within what luck could give'} (p = {p:.4f})"

    @_figure
    def wins(self, parser: str, rival: str) -> str:
        pairs = zip(self._scores(parser).outcomes, self._scores(rival).outcomes, strict=True)
        return count(sum(one.score.f1 > other.score.f1 for one, other in pairs), "sentence")

    @_figure
    def complete(self, parser: str) -> str:
        analysis = results.analysis(self._treebank, self._scores(parser))
        return f"{analysis.measures.complete_match:.0f}%"

    @_figure
    def worst_error(self, parser: str) -> str:
        analysis = results.analysis(self._treebank, self._scores(parser))
        wrong = {kind: analysis.tally(kind).brackets for kind in ErrorClass}
        worst = max(wrong, key=wrong.__getitem__)
        share = wrong[worst] / max(sum(wrong.values()), 1)
        return f"“{CLASS_NAMES[worst][0]}”, with {share:.0%} of the wrong brackets"

    @_figure
    def bracketing(self, which: str) -> str:
        from explorer.papers.bracketing.views import learning

        found = self._result(learning.task(self._treebank))
        return {
            "baseline": f"{found.baseline:.1f}%",
            "accuracy": f"{found.accuracy:.1f}%",
            "training-accuracy": f"{found.training.accuracy:.1f}%",
            "training-sentences": f"{len(found.training_indices):,}",
            "rules": count(len(found.rules), "rule"),
            "first-rule": f"“{found.rules[0].rule}”" if found.rules else "none",
            "after-ten": f"{found.test.curve[min(10, len(found.rules))]:.1f}%",
        }[which]

    @_figure
    def new_in_test(self, part: str) -> str:
        from explorer.papers.frames.experiments.statistics import statistics
        from explorer.papers.frames.views import training

        if not (novel := statistics(training.data(self._treebank))["test"].novel):
            raise ExplorerError("There is no test clause.")
        return f"{getattr(novel, f'{part}_tokens'):.0f}%"

    @_figure
    def perplexity(self, model: str) -> str:
        from explorer.papers.frames.views.contest import Contest

        contest = Contest(self._treebank)
        scores = contest.scores()
        if not scores or model not in scores.perplexities:
            work.start_in_turn([task for task in contest.waiting if task.job is None])
            self.waiting += contest.waiting
            raise _NotReadyError
        return f"{scores.perplexities[model]:,.0f}".replace("inf", "infinite")

    @_figure
    def field(self, fact: str) -> str:
        from explorer.papers.fields.views.numbers import FIGURES

        return FIGURES[fact](self._treebank, self._result)

    @_figure
    def w_grammar(self, value: str) -> str:
        from explorer.papers.wgrammars.views.numbers import FIGURES

        return FIGURES[value](self._treebank, self._result)


def _one_of(*choices: str) -> Callable[[str], None]:
    def read(text: str) -> None:
        if text not in choices:
            raise ExplorerError(f"“{text}” is not one of: {', '.join(choices)}.")

    return read


def _frame_model(text: str) -> None:
    from explorer.papers.frames.experiments.comparison import TITLES

    _one_of(*TITLES)(text)


def _figure_of(package: str) -> Callable[[str], None]:
    return lambda text: _one_of(*import_module(f"explorer.papers.{package}.views.numbers").FIGURES)(
        text
    )


_READERS: dict[str, Callable[[str], object]] = {
    "parser": System.read,
    "rival": System.read,
    "which": _one_of(
        *"baseline accuracy training-accuracy training-sentences rules first-rule after-ten".split()
    ),
    "part": _one_of("rule", "frame", "head"),
    "model": _frame_model,
    "fact": _figure_of("fields"),
    "value": _figure_of("wgrammars"),
}
"""How an argument is checked, by its name."""
