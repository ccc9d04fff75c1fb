"""What the model learned: the weights behind one arc, and the strongest of all."""

import math
from typing import NamedTuple

import numpy as np

from explorer.papers.frames.model.frame import written
from explorer.papers.frames.model.transformation.edits import HALT
from explorer.papers.frames.model.transformation.features import Feature
from explorer.papers.frames.model.transformation.graph import total
from explorer.papers.frames.model.transformation.model import TransformationModel
from explorer.papers.frames.model.transformation.reports import Arc
from explorer.papers.frames.model.transformation.wording import described, sentence


class Weight(NamedTuple):
    name: str
    weight: float
    merged: bool = False
    """Whether it sums two features, with and without the side, that always go together."""


class Arithmetic(NamedTuple):
    """probability = exp(score) / normaliser, where score = offset + the sum of the weights."""

    weights: list[Weight]
    offset: float
    score: float
    normaliser: float
    probability: float


class Learned(NamedTuple):
    feature: Feature
    name: str
    weight: float
    sentence: str


def arithmetic(model: TransformationModel, arc: Arc) -> Arithmetic:
    graph, features = model.graph, model.graph.features
    vertex = graph.numbers.get(arc.source)
    if vertex is None:  # halting is all that such a frame can do
        return Arithmetic([], 0.0, 0.0, 1.0, 1.0)
    choice, theta = graph.choice(vertex, arc.edit), model.parameters["weights"]
    active = features.of(choice)
    kept = features.merged_into[active]
    weights = [
        Weight(described(features[each]), float(theta[active[same]].sum()), bool(same.sum() > 1))
        for each in dict.fromkeys(kept.tolist())
        for same in [kept == each]
    ]
    if arc.target is not None and model.in_core(arc.target):
        bonus = float(model.parameters["bonuses"][graph.numbers[arc.target]])
        weights.append(Weight(f"yield {written(arc.target)}", bonus))
        if "core_bonus" in model.parameters:
            weights.append(Weight("yield a core frame", float(model.parameters["core_bonus"][0])))
    offset = float(features.offsets[choice])
    score = offset + sum(each.weight for each in weights)
    normaliser = float(model.flow.probabilities.normalisers[vertex])
    return Arithmetic(weights, offset, score, normaliser, math.exp(score) / normaliser)


def strongest_edits(
    model: TransformationModel, n: int = 10, kind: str | None = None, favoured: bool = True
) -> list[Learned]:
    """The features of edits with the highest weights, or the lowest if not `favoured`."""
    features, sign = model.graph.features, 1 if favoured else -1
    weights = total(features.merged_into, model.parameters["weights"], len(features))
    wanted = ~features.of_kind(HALT) if kind is None else features.of_kind(kind)
    candidates = np.flatnonzero(wanted & (sign * weights > 0))
    best = candidates[np.argsort(-sign * weights[candidates], kind="stable")[:n]]
    return [
        Learned(features[at], described(features[at]), weight, sentence(features[at], weight))
        for at, weight in zip(best.tolist(), weights[best].tolist(), strict=True)
    ]
