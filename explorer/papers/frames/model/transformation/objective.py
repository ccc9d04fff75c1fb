"""What training maximises: the estimator's score plus the log of the Gaussian prior (section 6)."""

from typing import NamedTuple, Protocol

import numpy as np

from explorer.papers.frames.model.frame import Floats
from explorer.papers.frames.model.options import JOINT, MAP, Options
from explorer.papers.frames.model.transformation.edits import HALT
from explorer.papers.frames.model.transformation.flow import Flow
from explorer.papers.frames.model.transformation.graph import Probabilities
from explorer.papers.frames.model.transformation.leave_one_out import LeaveOneOut
from explorer.papers.frames.model.transformation.lexicon import Lexicon
from explorer.papers.frames.model.transformation.masses import Fit, Masses, Parameters, Prior
from explorer.papers.frames.model.transformation.posterior import Posterior


class Estimator(Protocol):
    priors: dict[str, Prior]
    """The priors on the estimator's own blocks of parameters, which set the masses."""

    def masses(self, parameters: Parameters) -> Masses: ...

    def fit(self, parameters: Parameters, flow: Flow) -> Fit: ...


class Evaluation(NamedTuple):
    value: float
    gradient: Parameters
    probabilities: Floats
    """The probability of each training rule, as the estimator sees it."""


class Objective:
    """The graph's parameters are the feature `weights` θ, and a bonus for an arc into the core:
    b(g) in `bonuses` for its target, plus κ in `core_bonus`. The estimator adds its own.
    """

    def __init__(self, lexicon: Lexicon, options: Options) -> None:
        self.lexicon, self.options, graph = lexicon, options, lexicon.graph
        self.estimator: Estimator = (
            Posterior(lexicon, options.perturbation_variance)
            if options.estimator == MAP
            else LeaveOneOut(lexicon, options.estimator == JOINT)
        )
        features, core = graph.features, graph.core_size
        untrained = Probabilities(graph, np.zeros(len(features)), np.zeros(core))
        self.priors = {
            "weights": Prior(
                options.variance * np.where(features.of_kind(HALT), 0.5, 1),
                features.matrix.T @ untrained.uses(lexicon.head_types),
            ),
            "bonuses": Prior(np.full(core, options.variance), lexicon.head_types[:core] / 2),
            **self.estimator.priors,
        }
        if options.estimator != MAP:
            self.priors["core_bonus"] = Prior(np.ones(1), np.array([0.3 * len(lexicon.rules)]))

    def zeros(self) -> Parameters:
        return {block: np.zeros(len(prior.variance)) for block, prior in self.priors.items()}

    def flow(self, parameters: Parameters) -> Flow:
        bonuses = parameters["bonuses"] + parameters.get("core_bonus", 0)
        return Flow(Probabilities(self.lexicon.graph, parameters["weights"], bonuses))

    def __call__(self, parameters: Parameters) -> Evaluation:
        flow = self.flow(parameters)
        fit = self.estimator.fit(parameters, flow)
        d_weights, d_bonuses = flow.probabilities.backward(fit.d_arcs, fit.d_halts)
        d_graph = {"weights": d_weights, "bonuses": d_bonuses, "core_bonus": d_bonuses.sum()[None]}
        value, gradient = fit.score, {}
        for block, prior in self.priors.items():
            pull = parameters[block] / prior.variance
            value -= float(pull @ parameters[block]) / 2
            gradient[block] = (fit.gradient | d_graph)[block] - pull
        return Evaluation(value, gradient, fit.probabilities)
