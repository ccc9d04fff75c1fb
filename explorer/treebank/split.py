"""Which trees train, which are for tuning, and which are parsed and scored."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from explorer.errors import ExplorerError
from explorer.runtime.options import check_options, option
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import MAX_LENGTH, Tree
from explorer.wording import count


class Parts(NamedTuple):
    """The indices of the trees in each set."""

    train: range
    dev: range
    test: range


@dataclass(frozen=True)
class Split:
    """A division in reading order. The defaults are the standard protocol."""

    train_percent: int = option(
        80, "The share of the trees that trains.", title="Training, %", least=1, most=99
    )
    dev_percent: int = option(
        10, "The share for tuning. The rest is the test set.", title="Dev, %", least=0, most=98
    )
    score_on: Literal["test", "dev"] = option(
        "test",
        "Score the dev set while you make choices. Keep the test set for the score you report.",
        flag="--dev",
    )
    max_length: int = option(
        40,
        "The longest sentence that is parsed, in tokens. Longer ones still train.",
        title="Longest sentence",
        least=1,
        most=MAX_LENGTH,
    )

    def __post_init__(self) -> None:
        check_options(self)
        train, dev = self.train_percent, self.dev_percent
        if train + dev > 99:
            raise ExplorerError(
                f"A split of {train}% for training and {dev}% for dev is impossible: "
                "the test set needs at least 1%."
            )
        if self.score_on == "dev" and dev == 0:
            raise ExplorerError("There is no dev set to score on: its share is 0%.")

    def parts(self, trees: int) -> Parts:
        """
        >>> Split().parts(3914)
        Parts(train=range(0, 3131), dev=range(3131, 3522), test=range(3522, 3914))
        """
        dev_start = trees * self.train_percent // 100
        test_start = trees * (self.train_percent + self.dev_percent) // 100
        return Parts(range(dev_start), range(dev_start, test_start), range(test_start, trees))

    def can_divide(self, trees: int) -> bool:
        """Return whether each part with a share gets a tree."""
        train, dev, _ = self.parts(trees)
        return bool(train and (dev or not self.dev_percent))

    def training(self, treebank: Treebank) -> Sequence[Tree]:
        """Return the training trees, or all the trees if they are too few to split."""
        size = len(treebank)
        return treebank.trees[: len(self.parts(size).train) if self.can_divide(size) else size]

    def held_out(self, trees: int) -> range:
        parts = self.parts(trees)
        return parts.dev if self.score_on == "dev" else parts.test

    def scored(self, treebank: Treebank) -> list[int]:
        """Return the indices of the trees to parse and score. It is an error if there are none."""
        size, file = len(treebank), treebank.place(0).file
        if not self.can_divide(size):
            train, dev, test = map(len, self.parts(size))
            enough = next(more for more in range(size, size + 101) if self.can_divide(more))
            raise ExplorerError(
                f"{file}: the treebank is too small to split. Its {size} "
                f"{'tree leaves' if size == 1 else 'trees leave'} {train} for training, {dev} for "
                f"dev and {test} for test. This split needs at least {enough}."
            )
        lengths = {index: len(treebank.trees[index].tokens()) for index in self.held_out(size)}
        scored = [index for index, length in lengths.items() if length <= self.max_length]
        if not scored:
            raise ExplorerError(
                f"{file}: no {self.score_on} sentence is within the limit of "
                f"{count(self.max_length, 'token')}. The shortest has {min(lengths.values())}."
            )
        return scored
