"""What a trained model's weights come to, and the training rules that show an edit at work."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from explorer.papers.frames.model.frame import FlatRule
from explorer.papers.frames.model.transformation.features import Feature
from explorer.papers.frames.model.transformation.model import TransformationModel

VARIANCES = 0.01, 0.1, 0.6, 10.0
"""Those that are compared, around the default."""
SUBSTANTIAL = 0.1


class Example(NamedTuple):
    """One verb was seen with both frames, and an arc joins them."""

    source: FlatRule
    target: FlatRule
    probability: float


class Spread(NamedTuple):
    weights: int
    substantial: int
    """How many are further than `SUBSTANTIAL` from 0."""
    largest: float


def examples(model: TransformationModel, feature: Feature) -> list[Example]:
    """The arcs with the feature, the most probable first. Training never sees who took an arc."""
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
    """Features that always go together count as one, as they do among the strongest edits."""
    merged = model.graph.features.merged_into
    sizes = np.abs(np.bincount(merged, model.parameters["weights"])[np.unique(merged)])
    return Spread(len(sizes), int((sizes > SUBSTANTIAL).sum()), float(sizes.max()))
