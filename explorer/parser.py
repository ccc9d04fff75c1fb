"""What every model is: something trained on trees, which then returns trees."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, runtime_checkable

from explorer.progress import Progress
from explorer.trees.tree import Sentence, Tree

MAX_LENGTH = 250
"""The longest sentence parsed: a chart grows with the square of the length, its time the cube."""


class Parse(NamedTuple):
    tree: Tree
    log_probability: float | None
    """The natural logarithm, or None from a model that gives no probabilities."""


class Fallback(Parse):
    """Stands in for a missing parse: the largest pieces found, side by side."""


class Parser(Protocol):
    """A trained model. It is given each sentence's words and tags, and nothing else."""

    @property
    def rule_count(self) -> int | None: ...

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None, progress: Progress
    ) -> list[Parse | None]: ...


@runtime_checkable
class Ranker(Protocol):
    """A parser that also has runners-up."""

    def k_best(self, sentence: Sentence, k: int) -> list[Parse]:
        """At most k different trees, the one that `parse_all` returns first."""


@runtime_checkable
class TreeScorer(Protocol):
    """A parser that can judge another's parses."""

    def log_probabilities(self, trees: Sequence[Tree]) -> list[float]:
        """Of trees in its own representation; −∞ for one that it cannot make."""
