"""Table 4 and Figure 2: every model's probability for each held-out rule."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from explorer.papers.frames.experiments.data import FrameData, rules_of
from explorer.papers.frames.experiments.resampling import resampled_means
from explorer.papers.frames.experiments.rivals import RIVALS
from explorer.papers.frames.model.average import Average
from explorer.papers.frames.model.flat import Occurrence
from explorer.papers.frames.model.frame import FlatRule, Floats, FrameModel, perplexity
from explorer.papers.frames.model.transformation.options import JOINT, MAP, TRANSFORMATION
from explorer.runtime.progress import Progress, quiet

AVERAGES = {MAP: "averaged-map", TRANSFORMATION: "averaged"}
"""The name of each estimator's average with the best rival. `joint` is a mixture already."""
TITLES = {
    **{name: rival.title for name, rival in RIVALS.items()},
    MAP: "Transformation, the paper's MAP",
    AVERAGES[MAP]: "Averaged, the paper's MAP",
    TRANSFORMATION: "Transformation, leave-one-out",
    AVERAGES[TRANSFORMATION]: "Averaged, leave-one-out",
    JOINT: "Joint",
}
"""Every model's name and title, in the order of the table."""
PANELS = "0", "1", "2 or more"
"""Figure 2 divides the rules by how often training had them."""


class Ratio(NamedTuple):
    """One perplexity over another, with the middle 95% of the bootstrap's resamples."""

    value: float
    low: float
    high: float


class Point(NamedTuple):
    rule: FlatRule
    training_count: int
    baseline: float
    probability: float
    trees: list[int]
    """The held-out tree of each of its tokens."""


class Panel(NamedTuple):
    title: str
    points: list[Point]
    tokens: int
    improved: int
    """The tokens to which the model gives more than the baseline does."""
    gain: float | None
    """The geometric mean, over tokens, of the model's probability over the baseline's."""


@dataclass(frozen=True, eq=False)
class Comparison:
    data: FrameData
    scored: list[Occurrence]
    probabilities: dict[str, Floats]
    """By model, for each of `scored`."""

    @property
    def perplexities(self) -> dict[str, float]:
        """Infinite for a model that gives some rule no probability."""
        return {name: perplexity(p) for name, p in self.probabilities.items()}

    def impossible(self, name: str) -> int:
        """How many of the scored rules the model gives no probability."""
        return int((self.probabilities[name] == 0).sum())

    def ratio(self, name: str, baseline: str = "bigram") -> Ratio | None:
        """None if either perplexity is infinite."""
        if self.impossible(name) or self.impossible(baseline):
            return None
        logs = np.log(self.probabilities[baseline]) - np.log(self.probabilities[name])
        ends = np.quantile(resampled_means(logs, self.scored), [0.025, 0.975])
        return Ratio(*np.exp([logs.mean(), *ends]).tolist())

    def scatter(self, name: str, baseline: str = "treebank-bigram") -> list[Panel]:
        """Figure 2: a point for each distinct rule, in one of the `PANELS`."""
        points: dict[FlatRule, Point] = {}
        both = self.probabilities[baseline].tolist(), self.probabilities[name].tolist()
        for found, x, y in zip(self.scored, *both, strict=True):
            point = Point(found.rule, self.data.counts.get(found.rule, 0), x, y, [])
            points.setdefault(found.rule, point).trees.append(found.index)
        return [
            _panel(title, [p for p in points.values() if min(p.training_count, 2) == count])
            for count, title in enumerate(PANELS)
        ]


def compare(
    data: FrameData,
    models: Mapping[str, FrameModel],
    score_on: Literal["test", "dev"] = "test",
    progress: Progress = quiet,
) -> Comparison:
    scored = data.held_out(score_on)
    distinct: dict[FlatRule, int] = {}
    places = [distinct.setdefault(found.rule, len(distinct)) for found in scored]
    probabilities = {}
    for done, (name, model) in enumerate(models.items()):
        progress(f"Scoring {TITLES.get(name, name)}", done / len(models))
        probabilities[name] = model.probabilities(list(distinct))[places]
    return Comparison(data, scored, probabilities)


def best_rival(data: FrameData, models: Mapping[str, FrameModel]) -> str | None:
    """The flat rival among the models that does best on dev; with no dev set, Treebank/bigram."""
    flat = {name: models[name] for name in models if name in RIVALS and RIVALS[name].flat}
    if not (data.dev and flat):
        return "treebank-bigram" if "treebank-bigram" in flat else None
    perplexities = compare(data, flat, "dev").perplexities
    return min(flat, key=perplexities.__getitem__)


def with_averages(data: FrameData, models: Mapping[str, FrameModel]) -> dict[str, FrameModel]:
    """The models and their `AVERAGES`, weighted on dev, in the order of the table."""
    found = dict(models)
    if rival := best_rival(data, models):
        for estimator in AVERAGES.keys() & models.keys():
            average = Average(models[estimator], models[rival])
            found[AVERAGES[estimator]] = average.tuned(rules_of(data.dev))
    return {name: found[name] for name in {**TITLES, **found} if name in found}


def _panel(title: str, points: list[Point]) -> Panel:
    tokens = [(point.baseline, point.probability) for point in points for _ in point.trees]
    improved = sum(y > x for x, y in tokens)
    if not tokens or 0 in np.array(tokens):
        return Panel(title, points, len(tokens), improved, None)
    x, y = np.log(tokens).mean(axis=0)
    return Panel(title, points, len(tokens), improved, float(np.exp(y - x)))
