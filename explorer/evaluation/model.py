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
    """These are for tuning. There may be none."""
    transform: str
    pipeline: Pipeline
    """The pipeline that `transform` names, fitted on the training trees."""
    threads: int | None = None

    @property
    def trees(self) -> list[Tree]:
        """Return the training trees, prepared and not yet transformed."""
        return [self.treebank.trees[index] for index in self.indices]

    @property
    def dev_trees(self) -> list[Tree]:
        return [self.treebank.trees[index] for index in self.dev_indices]

    def transformed(self, progress: Progress) -> list[Tree]:
        return list(map(self.pipeline.apply, reporting(self.trees, "Transforming", progress)))


class Workload(NamedTuple):
    tokens: int
    """How many tokens the training trees have."""
    chart: int
    """The sum of the cubed lengths of the sentences to parse."""


class Model(ABC):
    """A way to train a parser of transformed trees.

    Subclasses are frozen dataclasses, whose fields are the options in `markov-rules:order=2`.
    """

    title: ClassVar[str] = "Your model"
    summary: ClassVar[str] = ""
    """One sentence on how it chooses a parse."""
    pipeline: ClassVar[str] = "id"
    """The pipeline that suits it best on the WSJ sample's dev set."""
    training_share: ClassVar[float] = 0.5
    """The share of an evaluation's time that training takes, for a progress bar."""
    has_grammar: ClassVar[bool] = False
    """Whether it is a PCFG and nothing more, as `Pcfg` and its subclasses are. Such a model has a
    chart to look into, ties to count, rules that explain its errors, and a choice of decoders."""

    @property
    def decoded_by(self) -> str:
        """Say in a word or two how it finds a parse."""
        return "its own search"

    @abstractmethod
    def train(self, training: Training, progress: Progress) -> Parser:
        """Learn from `training.transformed(progress)`. The pipeline is undone on each parse."""

    def seconds(self, workload: Workload, transform: str) -> float:
        """Guess the time to train and parse on two cores. The app asks before long work."""
        return 0
