"""The Treebank model, which memorises whole rules, and two ways to back off from it (section 2)."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from explorer.papers.frames.model.backoff import (
    Constants,
    Evidence,
    Scorer,
    Tunable,
    floored_logs,
    tune,
)
from explorer.papers.frames.model.frame import Counts, FlatRule, Floats, Frame

_DEFAULT = 3.0, 3.0
_THRESHOLDS = 5, 2, 3, 4, 7, 10, 15, 20
"""Katz's own threshold comes first, so it wins a tie."""


class TreebankModel:
    """A rule gets its relative frequency with its head, or with all heads if the head is new."""

    def __init__(self, counts: Counts) -> None:
        self._counts = counts
        self._tokens: Counter[str] = Counter()
        self._singletons: Counter[str] = Counter()
        self._frames: Counter[Frame] = Counter()
        for (head, frame), count in counts.items():
            self._tokens[head] += count
            self._singletons[head] += count == 1
            self._frames[frame] += count

    def evidence(self, rules: Sequence[FlatRule]) -> Evidence:
        return Evidence(
            np.array([[self._counts.get(rule, 0) for rule in rules]], float),
            np.array([[self._tokens.get(rule.head, 0) for rule in rules]], float),
            np.array([[self._singletons.get(rule.head, 0) for rule in rules]], float),
        )

    def probabilities(self, rules: Sequence[FlatRule]) -> Floats:
        (count,), (total,), _ = self.evidence(rules)
        shared = np.array([self._frames[rule.frame] for rule in rules]) / self._frames.total()
        return np.array(np.where(total > 0, count / np.maximum(total, 1), shared))


class OneCount(Tunable):
    """This makes whole rules one more level of back-off. Tuning adjusts the `lower` levels too."""

    def __init__(self, counts: Counts, lower: Tunable) -> None:
        self._treebank, self._lower = TreebankModel(counts), lower
        self.constants = (_DEFAULT, *lower.constants)

    def scorer(self, rules: Sequence[FlatRule]) -> Scorer:
        evidence, lower = self._treebank.evidence(rules), self._lower.scorer(rules)
        return lambda tried: evidence.smoothed(tried[:1], lower(tried[1:]))


class Katz(Tunable):
    """Counts up to `threshold` are discounted, and a head's new frames share what that frees.

    They share it in proportion to the `lower` model, whose constants these are. A head with no
    discounted rule would free nothing, so it is given one more token, which goes to new frames.
    """

    def __init__(self, counts: Counts, lower: Tunable, threshold: int = 5) -> None:
        self._counts, self._lower, self.threshold = counts, lower, threshold
        self.constants = lower.constants

    def scorer(self, rules: Sequence[FlatRule]) -> Scorer:
        return self._scorers(rules)(self.threshold)

    def tuned(self, dev: Sequence[FlatRule]) -> "Katz":
        """Choose the best threshold on dev, and then the best constants."""
        scorers = self._scorers(dev)
        best = max(
            _THRESHOLDS, key=lambda tried: floored_logs(scorers(tried)(self.constants)).sum()
        )
        constants = tune(scorers(best), self.constants, np.ones(len(dev)))
        return Katz(self._counts, self._lower, best).with_constants(constants)

    def _scorers(self, rules: Sequence[FlatRule]) -> Callable[[int], Scorer]:
        """Return a function that makes a scorer of these rules for any threshold."""
        heads = {head: number for number, head in enumerate({rule.head for rule in rules})}
        seen = [rule for rule in self._counts if rule.head in heads]
        head, seen_head = (np.array([heads[r.head] for r in each], int) for each in (rules, seen))
        count, seen_count = (
            np.array([self._counts.get(rule, 0) for rule in each], int) for each in (rules, seen)
        )
        lower, seen_lower = self._lower.scorer(rules), self._lower.scorer(seen)
        rules_seen = Counter(self._counts.values())

        def of_head(values: Floats) -> Floats:
            """Return, for each rule, the sum over the training rules of its head."""
            return np.array(np.bincount(seen_head, values, len(heads))[head], float)

        def scorer(threshold: int) -> Scorer:
            worth = np.arange(max(rules_seen) + 1.0)
            for small, value in good_turing(rules_seen, threshold).items():
                worth[small] = value
            freed = of_head(seen_count - worth[seen_count])
            freed[freed == 0] = 1
            total = of_head(worth[seen_count]) + freed

            def score(constants: Constants) -> Floats:
                uncovered = np.maximum(1 - of_head(seen_lower(constants)), np.finfo(float).eps)
                return np.where(count, worth[count], freed * lower(constants) / uncovered) / total

            return score

        return scorer


def good_turing(rules_seen: Counter[int], threshold: int) -> dict[int, float]:
    """Return each small count's Good–Turing estimate, as Katz (1987) discounts it.

    A count that the formula would raise, or erase, is left out and so stays as it is.

    >>> good_turing(Counter({1: 12, 2: 3, 3: 1}), threshold=2)[2]
    0.6666666666666666
    """
    above = (threshold + 1) * rules_seen[threshold + 1]
    if above >= rules_seen[1]:
        return {}
    share = above / rules_seen[1]
    worth = {
        count: ((count + 1) * rules_seen[count + 1] / rules_seen[count] - count * share)
        / (1 - share)
        for count in range(1, threshold + 1)
        if rules_seen[count]
    }
    return {count: value for count, value in worth.items() if 0 < value < count}
