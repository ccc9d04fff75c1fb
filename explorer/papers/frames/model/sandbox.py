"""The paper's Figure 1 as a whole model, to be read beside its equations 1, 2, 4 and 5.

The figure's dashed arrows stand for hundreds of arcs that it does not show. They are left out
here, so every normaliser sums over the arcs that are drawn, and six rules share all probability.
"""

from dataclasses import dataclass, replace
from math import exp, log
from typing import NamedTuple

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.frames.model.frame import Floats

START, HALT = "START", "HALT"
VERBS = {"fund": 0.0011, "merge": 0.0002}
"""The figure's probability of each verb. Only their ratio matters once the others are gone."""
MEANINGS = (
    "halts",
    "chooses To __ NP",
    "chooses To __ NP PP",
    "inserts PP",
    "inserts PP before NP",
    "inserts PP at the end",
    "deletes PP",
    "moves NP past PP",
    "yields To fund NP PP",
    "yields To merge NP PP",
)
"""These say what an arc does if it has the weight θ0, θ1 … θ9."""
EXCEPTIONS = {"fund": 8, "merge": 9}
"""The weight that is on all the arcs into the verb's `To __ NP PP`, and on no others."""
MAX_WEIGHT = 10
"""No weight or perturbation may be further than this from 0."""


class Arc(NamedTuple):
    source: str
    target: str
    features: tuple[int, ...]
    """The numbers of the weights θ that the arc sums."""
    offset: float = 0


def vertices_of(verb: str) -> tuple[str, str, str, str]:
    return f"START({verb})", f"To {verb} NP", f"To {verb} PP NP", f"To {verb} NP PP"


def _arcs_of(verb: str) -> list[Arc]:
    (start, np_, pp_np, np_pp), exception = vertices_of(verb), EXCEPTIONS[verb]
    return [
        Arc(START, start, (), log(VERBS[verb])),
        Arc(start, np_, (1,)),
        Arc(start, np_pp, (2, exception)),
        Arc(np_, HALT, (0,)),
        Arc(np_, pp_np, (3, 4)),
        Arc(np_, np_pp, (3, 5, exception)),
        Arc(pp_np, HALT, (0,)),
        Arc(pp_np, np_, (6,)),
        Arc(pp_np, np_pp, (7, exception)),
        Arc(np_pp, HALT, (0,)),
    ]


ARCS = [arc for verb in VERBS for arc in _arcs_of(verb)]
VERTICES = [START, *(vertex for verb in VERBS for vertex in vertices_of(verb))]
RULES = [rule for verb in VERBS for rule in vertices_of(verb)[1:]]


class Solution(NamedTuple):
    flow: dict[str, float]
    """The flow I of equation 4 at each vertex."""
    probabilities: dict[str, float]
    """The probability of each rule, by equation 5."""
    normaliser: float
    """Equation 5's Z: all the flow that halts. It is 1 with no perturbations."""


class Round(NamedTuple):
    """Where the relaxation stands after it has passed on the flow that waited at one vertex."""

    vertex: str | None
    """The vertex that was relaxed, or None before the first step."""
    flow: dict[str, float]
    """What each vertex has passed on. It rises towards I."""
    waiting: dict[str, float]


@dataclass(frozen=True)
class Sandbox:
    weights: tuple[float, ...] = (0.0,) * len(MEANINGS)
    """The feature weights θ."""
    perturbations: tuple[float, ...] = (0.0,) * len(RULES)
    """The perturbation π of each of `RULES`. At 0, equations 4 and 5 are equations 1 and 2."""

    def __post_init__(self) -> None:
        for name, values, size in (
            ("weights", self.weights, len(MEANINGS)),
            ("perturbations", self.perturbations, len(RULES)),
        ):
            if len(values) != size or not all(abs(value) <= MAX_WEIGHT for value in values):
                raise ExplorerError(
                    f"Figure 1 needs {size} {name} within ±{MAX_WEIGHT}, not {values}."
                )

    def probability(self, arc: Arc) -> float:
        """Return p(e′ → e), which is log-linear among the arcs that leave e′."""
        siblings = [other for other in ARCS if other.source == arc.source]
        return self._odds(arc) / sum(map(self._odds, siblings))

    def passed(self, arc: Arc) -> float:
        """Return exp π(e′) · p(e′ → e): what the arc carries for each unit of flow into e′."""
        perturbation = self.perturbations[RULES.index(arc.source)] if arc.source in RULES else 0
        return exp(perturbation) * self.probability(arc)

    def solve(self) -> Solution:
        """
        >>> round(Sandbox().solve().probabilities["To fund NP"], 4)  # 11/13 · 1/2 · 9/8 · 1/3
        0.1587
        """
        self._check_loops()
        # Equation 4, I = δ + I · steps, is a linear system.
        started = np.array([vertex == START for vertex in VERTICES], float)
        flow = _by_vertex(np.linalg.solve((np.eye(len(VERTICES)) - self._steps()).T, started))
        # Equation 5.
        halted = {a.source: flow[a.source] * self.passed(a) for a in ARCS if a.target == HALT}
        normaliser = sum(halted.values())
        return Solution(flow, {rule: halted[rule] / normaliser for rule in RULES}, normaliser)

    def relax(self, tolerance: float = 1e-5, max_steps: int = 200) -> list[Round]:
        """Approximate equation 4 by passing on, again and again, the largest flow that waits."""
        steps, flow = self._steps(), np.zeros(len(VERTICES))
        waiting = np.array([vertex == START for vertex in VERTICES], float)
        rounds = [Round(None, _by_vertex(flow), _by_vertex(waiting))]
        while waiting.sum() > tolerance and len(rounds) <= max_steps:
            at = int(waiting.argmax())
            amount, waiting[at] = waiting[at], 0
            flow[at] += amount
            waiting += amount * steps[at]
            rounds.append(Round(VERTICES[at], _by_vertex(flow), _by_vertex(waiting)))
        return rounds

    def _odds(self, arc: Arc) -> float:
        return exp(arc.offset + sum(self.weights[feature] for feature in arc.features))

    def _steps(self) -> Floats:
        steps = np.zeros((len(VERTICES), len(VERTICES)))
        for arc in ARCS:
            if arc.target != HALT:
                steps[VERTICES.index(arc.source), VERTICES.index(arc.target)] = self.passed(arc)
        return steps

    def _check_loops(self) -> None:
        """Refuse a flow that diverges. Each loop is two arcs: insert a PP, and delete it."""
        steps = self._steps()
        gains = steps * steps.T
        one, other = np.unravel_index(gains.argmax(), gains.shape)
        if (gain := gains.max()) > 1 - 1e-12:
            raise ExplorerError(
                f"The flow diverges. Each trip from {VERTICES[one]} to {VERTICES[other]} and back "
                f"multiplies it by {gain:.2f}, so equation 4 has no finite sum. Lower these two "
                f"rules' perturbations by more than {max(log(gain), 0):.2f} in all, or raise θ0."
            )


def _by_vertex(values: Floats) -> dict[str, float]:
    return dict(zip(VERTICES, values.tolist(), strict=True))


class Contrast(NamedTuple):
    neither: Solution
    exceptions: Solution
    """The solution with the exception weights, and no perturbations."""
    perturbations: Solution
    """The solution with the perturbations, and no exception weights."""


def contrast(sandbox: Sandbox) -> Contrast:
    """Solve the model with each way to make a rule an exception (section 7), and with neither."""
    general = [0.0 if at in EXCEPTIONS.values() else w for at, w in enumerate(sandbox.weights)]
    return Contrast(
        Sandbox(tuple(general)).solve(),
        Sandbox(sandbox.weights).solve(),
        replace(sandbox, weights=tuple(general)).solve(),
    )
