"""Maximise the objective by L-BFGS, starting with all parameters at zero."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize
from threadpoolctl import threadpool_limits

from explorer.errors import ExplorerError
from explorer.papers.frames.model.frame import Counts, FlatRule, Floats, perplexity
from explorer.papers.frames.model.options import JOINT, Options
from explorer.papers.frames.model.transformation.lexicon import (
    Lexicon,
    Trigrams,
    check_frames,
    choose_core,
    graph_of,
    trigrams,
)
from explorer.papers.frames.model.transformation.masses import Parameters
from explorer.papers.frames.model.transformation.model import Point, TransformationModel
from explorer.papers.frames.model.transformation.objective import Evaluation, Objective
from explorer.runtime.progress import Progress, part, quiet

DEV_EVERY = 10


def fit(
    counts: Counts,
    labels: Sequence[str],
    options: Options = Options(),
    dev: Sequence[FlatRule] = (),
    progress: Progress = quiet,
) -> TransformationModel:
    """Train a model. The `dev` rules tune the trigrams' back-off, and are scored on the curve."""
    if not counts or not labels:
        raise ExplorerError("The transformation model needs at least one rule and one label.")
    check_frames([rule.frame for rule in (*counts, *dev)], labels)
    progress("Building the graph of frames", 0)
    q, q_w = trigrams(counts, labels)
    if new := [rule for rule in dict.fromkeys(dev) if rule not in counts]:
        q = q.tuned(new)  # its job is the rules that training did not have
    if dev and options.estimator == JOINT:
        q_w = q_w.tuned(dev)
    core = choose_core(counts, q, options.core_for(len(counts)))
    lexicon = Lexicon(counts, graph_of(counts, labels, core, options.edits), Trigrams(q, q_w))
    with threadpool_limits(1, "blas"):  # NumPy's and SciPy's threads would fight for the cores
        return _Optimiser(Objective(lexicon, options), dev, part(progress, 0.05, 1)).run()


class _Optimiser:
    """L-BFGS sees one vector, scaled so that the objective curves about alike along each axis."""

    def __init__(self, objective: Objective, dev: Sequence[FlatRule], progress: Progress) -> None:
        self.objective, self.dev, self.progress = objective, dev, progress
        priors = objective.priors.values()
        self.scale = np.concatenate(
            [(each.evidence + 1 / each.variance) ** -0.5 for each in priors]
        )
        self.ends = np.cumsum([len(each.variance) for each in priors])
        self.iterations = objective.options.max_iterations
        self.curve: list[Point] = []
        self.latest: Evaluation = objective(objective.zeros())

    def run(self) -> TransformationModel:
        vector = np.zeros(len(self.scale))
        self.record(vector)
        if self.iterations:
            limits = {"maxiter": self.iterations}
            vector = minimize(
                self.loss, vector, jac=True, method="L-BFGS-B", callback=self.record, options=limits
            ).x
        self.curve[-1] = self.curve[-1]._replace(dev=self.dev_perplexity(vector))
        return TransformationModel(self.objective, self.parameters(vector), tuple(self.curve))

    def parameters(self, vector: Floats) -> Parameters:
        blocks = np.split(vector * self.scale, self.ends[:-1])
        return dict(zip(self.objective.priors, blocks, strict=True))

    def loss(self, vector: Floats) -> tuple[float, Floats]:
        try:
            with np.errstate(over="raise", divide="raise", invalid="raise"):
                self.latest = self.objective(self.parameters(vector))
        except (FloatingPointError, np.linalg.LinAlgError):
            # A trial step went much too far. A value worse than any so far makes it shorter.
            return 2 * abs(self.curve[0].objective) + 1, np.zeros(len(vector))
        return -self.latest.value, -np.concatenate([*self.latest.gradient.values()]) * self.scale

    def record(self, vector: Floats) -> None:
        done, count = len(self.curve), self.objective.lexicon.count
        training = float(np.exp(-np.average(np.log(self.latest.probabilities), weights=count)))
        dev = None if done % DEV_EVERY else self.dev_perplexity(vector)
        self.curve.append(Point(done, self.latest.value, training, dev))
        self.progress(
            f"Training: step {done} of {self.iterations}, perplexity {training:,.1f}",
            done / max(self.iterations, 1),
        )

    def dev_perplexity(self, vector: Floats) -> float | None:
        if not self.dev:
            return None
        model = TransformationModel(self.objective, self.parameters(vector))
        return perplexity(model.probabilities(self.dev))
