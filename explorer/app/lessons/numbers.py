"""The numbers that a lesson's text may ask for. Each is computed on the loaded treebank."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias, TypeVar

from explorer.app import results, settings, work
from explorer.app.lessons.lesson import Placeholder
from explorer.errors import ExplorerError
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.registry import System
from explorer.runtime.registry import Registry
from explorer.scoring.error_classes import CLASS_NAMES, ErrorClass
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_Result = TypeVar("_Result")
_Method = TypeVar("_Method", bound=Callable[..., str])

Computed: TypeAlias = Callable[[Treebank, "Numbers"], str]
"""A paper's number, written out. It gets its results by calling `Numbers.result`."""
OF_PAPERS: Registry[Mapping[str, Computed]] = Registry(
    {
        "cky": "explorer.app.pages.cky.numbers:NUMBERS",
        "finding": "explorer.app.lessons.findings:FINDINGS",
        "bracketing": "explorer.papers.bracketing.views.learning:NUMBERS",
        "new-in-test": "explorer.papers.frames.views.numbers:NEW_IN_TEST",
        "perplexity": "explorer.papers.frames.views.numbers:PERPLEXITIES",
        "field": "explorer.papers.fields.views.numbers:NUMBERS",
        "w-grammar": "explorer.papers.wgrammars.views.numbers:NUMBERS",
    }
)
"""`{field z}` is the entry z of the table named field."""
_OF_PARSERS: dict[str, Callable[..., str]] = {}
"""Their arguments, if any, name parsers."""
_PENDING = "…"


class NotReadyError(Exception):
    """A number's work is under way, so it is shown as pending."""


def _number(method: _Method) -> _Method:
    """Mark a method as one that a lesson may name."""
    _OF_PARSERS[method.__name__.replace("_", "-")] = method
    return method


def check(placeholder: Placeholder) -> None:
    """Raise an error unless it names a number, with the arguments that the number takes."""
    name, arguments = placeholder
    if name in OF_PAPERS:
        expected = ["which"]
    elif name in _OF_PARSERS:
        _, *expected = inspect.signature(_OF_PARSERS[name]).parameters
    else:
        known = ", ".join([*_OF_PARSERS, *OF_PAPERS])
        raise ExplorerError(f"There is no number “{name}”. They are: {known}.")
    if len(expected) != len(arguments):
        raise ExplorerError(
            f"Write this number as {{{' '.join([name, *map(str.upper, expected)])}}}."
        )
    for argument in arguments:
        if name in _OF_PARSERS:
            System.read(argument)
        elif argument not in OF_PAPERS[name]:
            raise ExplorerError(f"“{argument}” is not one of: {', '.join(OF_PAPERS[name])}.")


class Numbers:
    """Asking for a number starts its work. What is not ready yet is in `waiting`."""

    def __init__(self, treebank: Treebank) -> None:
        self._treebank = treebank
        self.waiting: list[work.Task[Any]] = []

    def __call__(self, placeholder: Placeholder) -> str:
        name, arguments = placeholder
        try:
            if name in OF_PAPERS:
                return OF_PAPERS[name][arguments[0]](self._treebank, self)
            return _OF_PARSERS[name](self, *arguments)
        except NotReadyError:
            return _PENDING
        except ExplorerError:  # The page below says why.
            return "(not available here)"

    def result(self, task: work.Task[_Result]) -> _Result:
        """Return a task's result. Until there is one, the number is abandoned."""
        if task.job is None:
            task.start()
        [result] = work.so_far([task])
        if result is None:
            self.waiting.append(task)
            raise NotReadyError
        return result

    def _scores(self, parser: str) -> Evaluation:
        return self.result(results.evaluation(self._treebank, parser))

    @_number
    def training_trees(self) -> str:
        return f"{len(settings.split().training(self._treebank)):,}"

    @_number
    def test_sentences(self) -> str:
        return f"{len(settings.split().scored(self._treebank)):,}"

    @_number
    def f1(self, parser: str) -> str:
        return f"{self._scores(parser).f1:.1f}"

    @_number
    def precision(self, parser: str) -> str:
        return f"{self._scores(parser).precision:.1f}"

    @_number
    def recall(self, parser: str) -> str:
        return f"{self._scores(parser).recall:.1f}"

    @_number
    def rules(self, parser: str) -> str:
        return f"{self._scores(parser).rules or 0:,}"

    @_number
    def unparsed(self, parser: str) -> str:
        return count(self._scores(parser).unparsed, "sentence")

    @_number
    def gap(self, parser: str, other: str) -> str:
        """Write “6.1 points above” or the like, so that a sentence holds whichever way it falls."""
        points = round(self._scores(parser).f1 - self._scores(other).f1, 1)
        side = "above" if points > 0 else "below"
        return f"{abs(points):.1f} points {side}" if points else "level with"

    @_number
    def luck(self, parser: str, other: str) -> str:
        from explorer.scoring.significance import LEVEL

        p = results.paired_test(self._scores(parser), self._scores(other)).now()["f1"].p
        return f"{'more than luck' if p < LEVEL else 'within what luck could give'} (p = {p:.4f})"

    @_number
    def wins(self, parser: str, other: str) -> str:
        pairs = zip(self._scores(parser).outcomes, self._scores(other).outcomes, strict=True)
        return count(sum(ours.score.f1 > theirs.score.f1 for ours, theirs in pairs), "sentence")

    @_number
    def complete(self, parser: str) -> str:
        analysis = results.analysis(self._scores(parser))
        return f"{analysis.measures.complete_match:.0f}%"

    @_number
    def worst_error(self, parser: str) -> str:
        analysis = results.analysis(self._scores(parser))
        wrong = {kind: analysis.tally(kind).brackets for kind in ErrorClass}
        worst = max(wrong, key=wrong.__getitem__)
        share = wrong[worst] / max(sum(wrong.values()), 1)
        return f"“{CLASS_NAMES[worst][0]}”, with {share:.0%} of the wrong brackets"
