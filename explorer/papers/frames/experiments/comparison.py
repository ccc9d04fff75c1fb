"""Compare the models by the probability that each gives to held-out rules (Table 4, Figure 2)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from explorer.papers.frames.experiments.data import FrameData, rules_of
from explorer.papers.frames.experiments.training import BASELINES, train_baselines
from explorer.papers.frames.model.backoff import floored_logs
from explorer.papers.frames.model.flat import Occurrence
from explorer.papers.frames.model.frame import FlatRule, Floats, FrameModel, perplexity
from explorer.papers.frames.model.options import JOINT, MAP, TRANSFORMATION
from explorer.runtime.progress import Progress, quiet

AVERAGES = {MAP: "averaged-map", TRANSFORMATION: "averaged"}
"""This names each estimator's average with the best baseline. `joint` is a mixture already."""
TITLES = {
    **{name: baseline.title for name, baseline in BASELINES.items()},
    MAP: "Transformation, Eisner's MAP",
    AVERAGES[MAP]: "Averaged, Eisner's MAP",
    TRANSFORMATION: "Transformation, leave-one-out",
    AVERAGES[TRANSFORMATION]: "Averaged, leave-one-out",
    JOINT: "Joint",
}
"""Every model's name and title, in the order of the table."""
PANELS = "0", "1", "2 or more"
"""Figure 2 divides the rules by how often training had them."""
RESAMPLES = 2_000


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
    """The index of the tree that holds each held-out token of the rule."""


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
    """Each model's probability for each clause of `scored`."""

    @property
    def perplexities(self) -> dict[str, float]:
        """Return each model's perplexity. It is infinite if some rule gets no probability."""
        return {name: perplexity(p) for name, p in self.probabilities.items()}

    def impossible(self, name: str) -> int:
        """Count the scored rules to which the model gives no probability."""
        return int((self.probabilities[name] == 0).sum())

    def ratio(self, name: str, baseline: str = "bigram") -> Ratio | None:
        """Return the model's perplexity over the baseline's, or None if either is infinite."""
        if self.impossible(name) or self.impossible(baseline):
            return None
        logs = np.log(self.probabilities[baseline]) - np.log(self.probabilities[name])
        ends = np.quantile(resampled_means(logs, self.scored), [0.025, 0.975])
        return Ratio(*np.exp([logs.mean(), *ends]).tolist())

    def scatter(self, name: str, baseline: str = "treebank-bigram") -> list[Panel]:
        """Return Figure 2, which has a point for each distinct rule, in one of the `PANELS`."""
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


def best_baseline(data: FrameData, models: Mapping[str, FrameModel]) -> str | None:
    """Name the flat baseline that does best on dev, or Treebank/bigram if there is no dev set."""
    flat = {name: models[name] for name in models if name in BASELINES and BASELINES[name].flat}
    if not (data.dev and flat):
        return "treebank-bigram" if "treebank-bigram" in flat else None
    perplexities = compare(data, flat, "dev").perplexities
    return min(flat, key=perplexities.__getitem__)


def with_averages(data: FrameData, models: Mapping[str, FrameModel]) -> dict[str, FrameModel]:
    """Return the models and their `AVERAGES`, weighted on dev, in the order of the table."""
    found = dict(models)
    if baseline := best_baseline(data, models):
        for estimator in AVERAGES.keys() & models.keys():
            average = Average(models[estimator], models[baseline])
            found[AVERAGES[estimator]] = average.tuned(rules_of(data.dev))
    return {name: found[name] for name in {**TITLES, **found} if name in found}


def _panel(title: str, points: list[Point]) -> Panel:
    tokens = [(point.baseline, point.probability) for point in points for _ in point.trees]
    improved = sum(y > x for x, y in tokens)
    if not tokens or 0 in np.array(tokens):
        return Panel(title, points, len(tokens), improved, None)
    x, y = np.log(tokens).mean(axis=0)
    return Panel(title, points, len(tokens), improved, float(np.exp(y - x)))


def resampled_means(values: Floats, found: Sequence[Occurrence], seed: int = 0) -> Floats:
    """Return the mean of the clauses' values in each bootstrap resample of the sentences.

    Whole sentences are drawn, since the clauses of one are not independent.
    """
    _, sentence = np.unique([each.index for each in found], return_inverse=True)
    sums, sizes = np.bincount(sentence, values), np.bincount(sentence)
    random = np.random.default_rng(seed)
    draws = (random.integers(len(sums), size=len(sums)) for _ in range(RESAMPLES))
    return np.array([sums[drawn].sum() / sizes[drawn].sum() for drawn in draws])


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
        """Return the average whose weight makes the dev rules most probable."""
        from scipy.optimize import minimize_scalar

        if not dev:
            return self
        first, second = self.first.probabilities(dev), self.second.probabilities(dev)
        best = minimize_scalar(
            lambda weight: -floored_logs(weight * first + (1 - weight) * second).sum(),
            bounds=(0, 1),
        )
        return replace(self, weight=float(best.x))


class Baselines(NamedTuple):
    models: dict[str, FrameModel]
    best: str | None
    """The name of the baseline that the transformation models are averaged with."""


def tune_baselines(data: FrameData, flat: bool, progress: Progress = quiet) -> Baselines:
    """Train either the flat baselines or the non-flat ones."""
    names = [name for name, baseline in BASELINES.items() if baseline.flat == flat]
    models = train_baselines(data, names, progress)
    return Baselines(models, best_baseline(data, models))


def weight_in_average(data: FrameData, model: FrameModel, baseline: FrameModel) -> float:
    return Average(model, baseline).tuned(rules_of(data.dev)).weight
