"""One run of the bracketing learner, under the conditions that Brill's experiments vary."""

import random
from dataclasses import dataclass

from explorer.papers.bracketing.experiments.learning import (
    Brackets,
    Setup,
    learn_brackets,
    scored_indices,
    training_pool,
)
from explorer.papers.bracketing.experiments.tag_noise import with_tag_noise
from explorer.runtime.progress import Progress, quiet
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank


@dataclass(frozen=True)
class Trial:
    setup: Setup
    is_sampled: bool = False
    """Whether the training sentences are drawn at random, rather than the first in the range."""
    training_noise: int = 0
    test_noise: int = 0
    """Percentages of wrong tags."""
    seed: int = 0
    """Of the sample and the noise."""

    def run(
        self, treebank: Treebank, split: Split = Split(), progress: Progress = quiet
    ) -> Brackets:
        """With fewer sentences in the range than the setup asks for, all of them train."""
        test = scored_indices(treebank, self.setup, split)
        pool = training_pool(treebank, self.setup, split)
        if self.is_sampled:
            random.Random(self.seed).shuffle(pool)
        training = pool[: self.setup.train_size]
        trees = list(treebank.trees)
        for indices, percent in (training, self.training_noise), (test, self.test_noise):
            if percent:
                noisy = with_tag_noise([trees[index] for index in indices], percent, self.seed)
                for index, tree in zip(indices, noisy, strict=True):
                    trees[index] = tree
        return learn_brackets(treebank, self.setup, split, progress, training=training, trees=trees)
