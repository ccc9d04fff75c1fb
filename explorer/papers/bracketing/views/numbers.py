"""The numbers that a lesson may ask of the learned bracketing rules."""

from collections.abc import Callable
from typing import Any

from explorer.app.lessons.numbers import Computed
from explorer.papers.bracketing.views import learning
from explorer.wording import count


def _of_learning(write: Callable[[Any], str]) -> Computed:
    return lambda treebank, numbers: write(numbers.result(learning.task(treebank)))


NUMBERS: dict[str, Computed] = {
    "baseline": _of_learning(lambda found: f"{found.baseline:.1f}%"),
    "accuracy": _of_learning(lambda found: f"{found.accuracy:.1f}%"),
    "training-accuracy": _of_learning(lambda found: f"{found.training.accuracy:.1f}%"),
    "training-sentences": _of_learning(lambda found: f"{len(found.training_indices):,}"),
    "rules": _of_learning(lambda found: count(len(found.rules), "rule")),
    "first-rule": _of_learning(lambda found: f"“{found.rules[0].rule}”" if found.rules else "none"),
    "after-ten": _of_learning(lambda found: f"{found.test.curve[min(10, len(found.rules))]:.1f}%"),
}
