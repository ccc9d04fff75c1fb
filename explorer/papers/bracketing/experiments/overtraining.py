"""Late rules fit the training sentences and little else. Brill's paper suggests two remedies."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from explorer.papers.bracketing.experiments.learning import Brackets, Setup, learn_brackets
from explorer.runtime.progress import Progress, part, quiet
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.wording import count

MIN_GAINS = 2, 3, 5, 10
PRUNE_PERCENT = 20


class Overtraining(NamedTuple):
    """Every list is scored on the same training sentences and the same test sentences."""

    whole: Brackets
    """This list is learned with no remedy."""
    stopped: dict[int, Brackets]
    """These lists stop early, each at the minimum gain that is its key."""
    prune_percent: int
    unpruned: Brackets | None
    """This list does not see the sentences held out for pruning, so it shows what they cost."""
    pruned: Brackets | None
    """This is None, like `unpruned`, if the training sentences are too few to hold any out."""

    def lists(self) -> dict[str, Brackets]:
        named = {"No remedy": self.whole}
        named |= {f"Minimum gain {gain}": found for gain, found in self.stopped.items()}
        if self.unpruned and self.pruned:
            named[f"From {100 - self.prune_percent}%, not pruned"] = self.unpruned
            named[f"Pruned on the other {self.prune_percent}%"] = self.pruned
        return named

    def verdict(self) -> str:
        training, test = self.whole.training.curve, self.whole.test.curve
        rules, early = len(test) - 1, len(self.stopped[MIN_GAINS[0]].training.rules)
        listed = count(rules, "rule")
        if early == rules:
            return f"The list has {listed}, and none gains less than {MIN_GAINS[0]} in training."
        seen, new = (curve[-1] - curve[early] for curve in (training, test))
        return (
            f"From the first rule that gains only 1, the rest ({rules - early:,} of {listed}) move "
            f"training accuracy by {seen:+.1f} points, and test accuracy by {new:+.1f}."
        )


def overtraining(
    treebank: Treebank, setup: Setup = Setup(), split: Split = Split(), progress: Progress = quiet
) -> Overtraining:
    """Try both remedies. The setup may add a minimum gain, and replace the share for pruning."""
    plain = replace(setup.options, min_gain=1, prune_percent=0)
    percent = setup.options.prune_percent or PRUNE_PERCENT

    def learn(stage: int, indices: Sequence[int] | None = None, prune: int = 0) -> Brackets:
        chosen = replace(setup, options=replace(plain, prune_percent=prune))
        report = part(progress, stage / 3, (stage + 1) / 3)
        return learn_brackets(treebank, chosen, split, report, training=indices)

    whole = learn(0)
    gains = sorted({*MIN_GAINS, setup.options.min_gain} - {1})
    stopped = {gain: _stopped_at(whole, gain) for gain in gains}
    kept = len(whole.training_indices) * (100 - percent) // 100
    if not kept:
        return Overtraining(whole, stopped, percent, None, None)
    unpruned = whole.rescored(learn(1, whole.training_indices[:kept]).training.rules)
    return Overtraining(whole, stopped, percent, unpruned, learn(2, prune=percent))


def _stopped_at(whole: Brackets, min_gain: int) -> Brackets:
    """Cut the list short at a minimum gain, which is all that this does to a greedy learner."""
    kept = takewhile(lambda learned: learned.gain >= min_gain, whole.rules)
    return whole.rescored([learned.rule for learned in kept])
