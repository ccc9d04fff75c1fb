"""The transformation model the slow way: every arc and feature written out, and one big solve."""

import math
from collections import Counter, defaultdict
from functools import cache
from itertools import product

import numpy as np

from explorer.papers.frames.model.frame import HEAD, FlatRule
from explorer.papers.frames.model.options import Options
from explorer.papers.frames.model.transformation.model import TransformationModel
from explorer.papers.frames.model.transformation.objective import Objective
from explorer.papers.frames.model.transformation.training import fit

LABELS = "NP", "PP", "TO"


def frame(text):
    return tuple(HEAD if label == "_" else label for label in text.split())


COUNTS = {
    FlatRule(head, frame(text)): count
    for head, text, count in [
        ("put", "NP _ NP PP", 3),
        ("put", "TO _ NP PP", 1),
        ("put", "TO _ PP NP", 2),
        ("put", "NP _ NP PP PP", 1),
        ("put", "NP _ NP", 1),
        ("fund", "TO _ NP", 2),
        ("fund", "NP _ NP", 4),
        ("fund", "TO _ NP PP", 1),
        ("fund", "TO _ PP NP", 1),
        ("sleep", "NP _", 2),
        ("sleep", "_", 1),
        ("merge", "PP NP _ NP", 1),
    ]
}


def untrained(estimator="transformation", **options):
    options = Options(estimator, **{"core_size": 5, "iterations": 0} | options)
    return Objective(fit(COUNTS, LABELS, options).lexicon, options)


def random_parameters(objective, seed=0):
    random = np.random.default_rng(seed)
    return {block: random.normal(0, 0.3, len(zeros)) for block, zeros in objective.zeros().items()}


@cache
def random_model(estimator="transformation", **options):
    objective = untrained(estimator, **options)
    return TransformationModel(objective, random_parameters(objective))


def frames_up_to(length):
    return [
        (*labels[:head], HEAD, *labels[head:])
        for size in range(length)
        for labels in product(LABELS, repeat=size)
        for head in range(size + 1)
    ]


class Oracle:
    """Takes only the parameters, the core and the start from the model."""

    def __init__(self, model):
        self.model, graph = model, model.graph
        self.core = list(graph.frames[: graph.core_size])
        self.weights = {
            (graph.features[at].kind, frozenset(graph.features[at].tests.items())): weight
            for at, weight in enumerate(model.parameters["weights"])
        }
        seen = Counter(label for rule in COUNTS for label in rule.frame if label != HEAD)
        self.unigram = {label: (seen[label] + 1) / (seen.total() + len(LABELS)) for label in LABELS}
        self.odds = {each: self._odds(each) for each in {*self.core, *(f for _, f in COUNTS)}}
        self.arcs = {each: self._normalised(odds) for each, odds in self.odds.items()}
        """For each source, the target and probability of each (kind, position, new label)."""
        targets = {target for arcs in self.arcs.values() for target, _ in arcs.values()}
        self.frames = sorted({*self.arcs, *targets} - {None})

    def _odds(self, f):
        def around(start, end):
            return {"left": f[start - 1] if start else None, "right": (*f, None)[end]}

        def beside(near, **fields):
            return [fields, fields | {"left": near["left"]}, fields | {"right": near["right"]}]

        def add(kind, at, new, target, side, near, offset, *more):
            plain = [*beside(near), near, *more]
            features = plain + [each | {"side": side} for each in plain]
            score = offset + sum(self.weights[kind, frozenset(each.items())] for each in features)
            odds[kind, at, new] = target, math.exp(score)

        halt = [{}, {"length": min(len(f), 10)}, {"core": f in self.core}]
        score = sum(self.weights["halt", frozenset(each.items())] for each in halt)
        odds, head = {("halt", 0, None): (None, math.exp(score))}, f.index(HEAD)
        if not self.model.options.edits:
            return odds
        offsets = {label: math.log(self.unigram[label]) - 2 for label in LABELS}
        for at, y in product(range(len(f) + 1), LABELS):
            side, near = "left" if at <= head else "right", around(at, at)
            target = (*f[:at], y, *f[at:])
            add("insert", at, y, target, side, near, offsets[y], *beside(near, new=y))
        for at, x in enumerate(f):
            side, near = "left" if at < head else "right", around(at, at + 1)
            if x != HEAD:
                add("delete", at, None, f[:at] + f[at + 1 :], side, near, -2, *beside(near, old=x))
                for y in set(LABELS) - {x}:
                    more = *beside(near, old=x), *beside(near, new=y), {"old": x, "new": y}
                    add(
                        "substitute",
                        at,
                        y,
                        (*f[:at], y, *f[at + 1 :]),
                        side,
                        near,
                        offsets[y],
                        *more,
                    )
            if at + 1 < len(f) and (y := f[at + 1]) != x:
                side, near = "across" if HEAD in (x, y) else side, around(at, at + 2)
                more = *beside(near, old=x, second=y), {"old": x}, {"second": y}
                add("swap", at, None, (*f[:at], y, x, *f[at + 2 :]), side, near, -4, *more)
        return odds

    def _normalised(self, odds):
        parameters = self.model.parameters
        bonuses = parameters["bonuses"] + parameters.get("core_bonus", 0)
        factors = dict(zip(self.core, np.exp(bonuses), strict=True))
        raised = {edit: (to, each * factors.get(to, 1)) for edit, (to, each) in odds.items()}
        normaliser = sum(each for _, each in raised.values())
        return {edit: (to, each / normaliser) for edit, (to, each) in raised.items()}

    def walk(self, started, perturbations=None):
        """Equations 4 and 5, without Z: the flow through each source, and what halts where."""
        sources = list(self.arcs)
        steps = np.zeros((len(sources),) * 2)
        for source, arcs in self.arcs.items():
            for target, p in arcs.values():
                if target in self.core:
                    steps[sources.index(target), sources.index(source)] += p
        scale = np.exp([(perturbations or {}).get(each, 0) for each in sources])
        start = scale * [started.get(each, 0) for each in sources]
        solved = np.linalg.solve(np.eye(len(sources)) - scale[:, None] * steps, start)
        flow, halted = dict(zip(sources, solved, strict=True)), defaultdict(float)
        for source, arcs in self.arcs.items():
            for target, p in arcs.values():
                if target not in self.core:
                    halted[target or source] += flow[source] * p
        return flow, halted

    def by_frame(self, values):
        return dict(zip(self.model.graph.frames, values, strict=True))

    def probabilities(self, head):
        start = self.model.start(head)
        halted, straight = self.walk(self.by_frame(start.walking))[1], self.by_frame(start.halting)
        walked = np.array([halted[each] + straight.get(each, 0) for each in self.frames])
        return walked + from_trigrams(self.model, head, self.frames)


def from_trigrams(model, head, frames):
    start, rules = model.start(head), [FlatRule(head, each) for each in frames]
    q, q_w = (trigram.probabilities(rules) for trigram in model.lexicon.trigrams)
    return start.shared_trigram * q + start.own_trigram * q_w


def left_to_trigrams(model, head, frames):
    """Their mass on all other frames."""
    start = model.start(head)
    return start.shared_trigram + start.own_trigram - from_trigrams(model, head, frames).sum()
