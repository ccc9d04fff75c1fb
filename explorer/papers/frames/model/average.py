"""The weighted average of two models."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from explorer.papers.frames.model.frame import FlatRule, Floats, FrameModel
from explorer.papers.frames.model.tuning import floored_logs


@dataclass(frozen=True)
class Average:
    first: FrameModel
    second: FrameModel
    weight: float = 0.5
    """The first model's share."""

    def probabilities(self, rules: Sequence[FlatRule]) -> Floats:
        first, second = self.first.probabilities(rules), self.second.probabilities(rules)
        return self.weight * first + (1 - self.weight) * second

    def tuned(self, dev: Sequence[FlatRule]) -> "Average":
        """The weight that makes the dev rules most probable."""
        from scipy.optimize import minimize_scalar

        if not dev:
            return self
        first, second = self.first.probabilities(dev), self.second.probabilities(dev)
        best = minimize_scalar(
            lambda weight: -floored_logs(weight * first + (1 - weight) * second).sum(),
            bounds=(0, 1),
        )
        return replace(self, weight=float(best.x))
