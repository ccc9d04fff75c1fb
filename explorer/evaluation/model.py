"""What a model is given to learn from, and what it says of itself."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from explorer.parsing.parser import Parser
from explorer.runtime.progress import Progress, reporting
from explorer.transforms.pipeline import Pipeline
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree


@dataclass(frozen=True, eq=False)
class Training:
    """The training and dev trees. No test tree is among them."""

    treebank: Treebank
    indices: Sequence[int]
    dev_indices: Sequence[int]
    """There may be none."""
    transform: str
    pipeline: Pipeline
    """Fitted on the training trees."""
    threads: int | None = None

    @property
    def trees(self) -> list[Tree]:
        """Prepared, and not yet transformed."""
        return [self.treebank.trees[index] for index in self.indices]

    @property
    def dev_trees(self) -> list[Tree]:
        return [self.treebank.trees[index] for index in self.dev_indices]

    def transformed(self, progress: Progress) -> list[Tree]:
        return list(map(self.pipeline.apply, reporting(self.trees, "Transforming", progress)))


class Workload(NamedTuple):
    tokens: int
    """In the training trees."""
    chart: int
    """The sum of the cubed lengths of the sentences to parse."""


class Model(ABC):
    """A way to train a parser of transformed trees.

    Subclasses are frozen dataclasses, whose fields are the options in `markov-rules:order=2`.
    """

    title: ClassVar[str]
    summary: ClassVar[str]
    """One sentence on how it chooses a parse."""
    pipeline: ClassVar[str] = "id"
    """The one that suits it best on the WSJ sample's dev set."""
    training_share: ClassVar[float] = 0.5
    """Of the time to train and parse, for a progress bar."""

    @property
    def decoded_by(self) -> str:
        """How it finds a parse, in a word or two."""
        return "its own search"

    @abstractmethod
    def train(self, training: Training, progress: Progress) -> Parser: ...

    @abstractmethod
    def seconds(self, workload: Workload, transform: str) -> float:
        """A rough guess at the time to train and parse on two cores."""
