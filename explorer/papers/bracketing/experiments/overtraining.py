"""Late rules fit the training sentences and little else. Brill's paper suggests two remedies."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from explorer.papers.bracketing.experiments.learning import Brackets, Setup, learn_brackets
from explorer.runtime.progress import Progress, part, quiet
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank

LEAST_GAINS = 2, 3, 5, 10
PRUNE_PERCENT = 20


class Overtraining(NamedTuple):
    """Every list is scored on the same training sentences and the same test sentences."""

    whole: Brackets
    """With no remedy."""
    stopped: dict[int, Brackets]
    """By least gain."""
    prune_percent: int
    unpruned: Brackets | None
    """Learned without the sentences held out for pruning: what holding them out costs."""
    pruned: Brackets | None
    """None, like `unpruned`, if the training sentences are too few to hold any out."""

    def lists(self) -> dict[str, Brackets]:
        named = {"No remedy": self.whole}
        named |= {f"Least gain {gain}": found for gain, found in self.stopped.items()}
        if self.unpruned and self.pruned:
            named[f"From {100 - self.prune_percent}%, not pruned"] = self.unpruned
            named[f"Pruned on the other {self.prune_percent}%"] = self.pruned
        return named

    def verdict(self) -> str:
        training, test = self.whole.training.curve, self.whole.test.curve
        rules, sure = len(test) - 1, len(self.stopped[LEAST_GAINS[0]].training.rules)
        if sure == rules:
            return f"None of the {rules:,} rules gains less than {LEAST_GAINS[0]} in training."
        return (
            f"From the first rule that gains only 1, the last {rules - sure:,} of {rules:,} rules "
            f"move training accuracy by {training[-1] - training[sure]:+.1f} points, and test "
            f"accuracy by {test[-1] - test[sure]:+.1f}."
        )


def overtraining(
    treebank: Treebank, setup: Setup = Setup(), split: Split = Split(), progress: Progress = quiet
) -> Overtraining:
    """The setup's own least gain joins the usual ones, and its share for pruning replaces 20%."""
    plain = replace(setup.options, min_gain=1, prune_percent=0)
    percent = setup.options.prune_percent or PRUNE_PERCENT

    def learn(stage: int, indices: Sequence[int] | None = None, prune: int = 0) -> Brackets:
        chosen = replace(setup, options=replace(plain, prune_percent=prune))
        report = part(progress, stage / 3, (stage + 1) / 3)
        return learn_brackets(treebank, chosen, split, report, training=indices)

    whole = learn(0)
    gains = sorted({*LEAST_GAINS, setup.options.min_gain} - {1})
    stopped = {gain: _stopped_at(whole, gain) for gain in gains}
    kept = len(whole.training_indices) * (100 - percent) // 100
    if not kept:
        return Overtraining(whole, stopped, percent, None, None)
    unpruned = whole.rescored(learn(1, whole.training_indices[:kept]).training.rules)
    return Overtraining(whole, stopped, percent, unpruned, learn(2, prune=percent))


def _stopped_at(whole: Brackets, least_gain: int) -> Brackets:
    """The learner is greedy, so a least gain only cuts its list short."""
    kept = takewhile(lambda learned: learned.gain >= least_gain, whole.rules)
    return whole.rescored([learned.rule for learned in kept])
