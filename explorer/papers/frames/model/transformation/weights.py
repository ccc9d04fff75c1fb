"""What the model learned, in plain words: the weights behind one arc, and the strongest of all."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from explorer.papers.frames.model.frame import HEAD, FlatRule, written
from explorer.papers.frames.model.transformation.edits import (
    ACROSS,
    DELETE,
    HALT,
    INSERT,
    LEFT,
    MAX_LENGTH,
    RIGHT,
    SUBSTITUTE,
)
from explorer.papers.frames.model.transformation.features import Feature
from explorer.papers.frames.model.transformation.graph import total
from explorer.papers.frames.model.transformation.model import TransformationModel
from explorer.papers.frames.model.transformation.reports import Arc

_SIDES = {LEFT: "left of the head", RIGHT: "right of the head", ACROSS: "across the head"}
_GERUNDS = {"insert": "Inserting", "delete": "Deleting", "replace": "Replacing"}
_GERUNDS |= {"swap": "Swapping", "halt": "Halting"}
SUBSTANTIAL = 0.1


class Weight(NamedTuple):
    name: str
    weight: float
    merged: bool = False
    """Whether it sums two features, with and without the side, that always go together."""


class Arithmetic(NamedTuple):
    """An arc's probability is exp(score) / normaliser. Its score is the offset plus the weights."""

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
    """Return the features of edits with the highest weights, or the lowest if not `favoured`."""
    features, sign = model.graph.features, 1 if favoured else -1
    weights = total(features.merged_into, model.parameters["weights"], len(features))
    wanted = ~features.of_kind(HALT) if kind is None else features.of_kind(kind)
    candidates = np.flatnonzero(wanted & (sign * weights > 0))
    best = candidates[np.argsort(-sign * weights[candidates], kind="stable")[:n]]
    return [
        Learned(features[at], described(features[at]), weight, sentence(features[at], weight))
        for at, weight in zip(best.tolist(), weights[best].tolist(), strict=True)
    ]


def described(feature: Feature) -> str:
    """
    >>> described(Feature(INSERT, {"side": RIGHT, "new": "PP", "right": None}))
    'insert PP at the end, right of the head'
    >>> described(Feature(SUBSTITUTE, {"old": "NP", "left": HEAD}))
    'replace NP after the head'
    """
    kind, tests = feature
    if kind == HALT:
        return _halting(feature)
    name = {field: _named(str(value)) for field, value in tests.items()}
    old = name.get("old", "a label")
    if kind == INSERT:
        action = f"insert {name.get('new', 'a label')}"
    elif kind == DELETE:
        action = f"delete {old}"
    elif kind == SUBSTITUTE:
        action = f"replace {old}" + (f" with {name['new']}" if "new" in name else "")
    elif "old" in name or "second" in name:
        action = f"swap {old} with the following {name.get('second', 'neighbour')}"
        action = action.replace("following the head", "following head")
    else:
        action = "swap two neighbours"
    places = [
        edge if tests[field] is None else f"{beside} {name[field]}"
        for field, beside, edge in (
            ("left", "after", "at the start"),
            ("right", "before", "at the end"),
        )
        if field in tests
    ]
    text = f"{action} {' and '.join(places)}".strip()
    return f"{text}, {_SIDES[name['side']]}" if "side" in name else text


def sentence(feature: Feature, weight: float) -> str:
    """
    >>> sentence(Feature(DELETE, {"old": "TO"}), math.log(3))
    'Deleting TO is favoured: its odds are multiplied by 3.0.'
    """
    verb, _, rest = described(feature).partition(" ")
    subject = f"{_GERUNDS[verb]} {rest}".strip() + ("," if "side" in feature.tests else "")
    verdict, change = ("favoured", "multiplied") if weight > 0 else ("disfavoured", "divided")
    return f"{subject} is {verdict}: its odds are {change} by {math.exp(abs(weight)):,.1f}."


def _named(label: str) -> str:
    """Name a label. Punctuation is quoted, or it would be read as the sentence's own."""
    if label == HEAD:
        return "the head"
    return label if any(map(str.isalnum, label)) else f"“{label}”"


def _halting(feature: Feature) -> str:
    if "core" in feature.tests:
        return "halt in the core" if feature.tests["core"] else "halt outside the core"
    if length := feature.tests.get("length"):
        return f"halt at a frame of length {length}" + (" or more" if length == MAX_LENGTH else "")
    return "halt"


class Example(NamedTuple):
    """One verb was seen with both frames, and an arc joins them."""

    source: FlatRule
    target: FlatRule
    probability: float


class Spread(NamedTuple):
    weights: int
    substantial: int
    """How many weights are further than `SUBSTANTIAL` from 0."""
    largest: float


def examples(model: TransformationModel, feature: Feature) -> list[Example]:
    """Return the arcs with the feature, likeliest first. Training never sees which were taken."""
    graph, features, tests = model.graph, model.graph.features, dict(feature.tests)
    new = tests.pop("new", None)
    fits = np.array(
        [
            context.kind == feature.kind and all(getattr(context, f) == tests[f] for f in tests)
            for context in features.contexts
        ]
    )[features.context]
    if new is not None:
        fits &= features.new == features.label_numbers[str(new)]
    heads = defaultdict(set)
    for head, frame in model.counts:
        heads[frame].add(head)
    found: dict[tuple[FlatRule, FlatRule], float] = defaultdict(float)
    for arc in np.flatnonzero(fits[graph.arcs.choice]):
        source, target = graph.frames[graph.arcs.source[arc]], graph.frames[graph.arcs.target[arc]]
        for head in sorted(heads[source] & heads[target]):
            rules = FlatRule(head, source), FlatRule(head, target)
            found[rules] += float(model.flow.probabilities.arcs[arc])
    return sorted((Example(*rules, p) for rules, p in found.items()), key=lambda e: -e.probability)


def spread(model: TransformationModel) -> Spread:
    """Summarise the sizes of the weights. Features that always go together count as one."""
    merged = model.graph.features.merged_into
    sizes = np.abs(np.bincount(merged, model.parameters["weights"])[np.unique(merged)])
    return Spread(len(sizes), int((sizes > SUBSTANTIAL).sum()), float(sizes.max()))
