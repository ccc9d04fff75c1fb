"""Paths from START to HALT: one drawn at random, or the most probable that yield a frame."""

import heapq
from itertools import count

import numpy as np

from explorer.papers.frames.model.frame import Floats, Frame
from explorer.papers.frames.model.transformation.edits import HALT, Edit
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.reports import (
    START,
    STOP,
    STRAIGHT,
    Arc,
    Path,
    Step,
)


def random_walk(verb: Verb, seed: int) -> Path:
    """Draw a path. The frame where it halts is a sample from p(frame | head)."""
    random, starts, frames = np.random.default_rng(abs(seed)), verb.starts, verb.graph.frames
    q, q_w = verb.model.lexicon.trigrams
    whole = verb.start
    branches = [whole.walking, starts.halting.sum(), whole.shared_trigram, whole.own_trigram]
    if branch := _draw(np.array(branches), random):
        if branch == 1:
            frame = frames[_draw(starts.halting, random)]
        else:
            frame = (q if branch == 2 else q_w).sample(verb.head, random)
        return Path([Step(STRAIGHT, frame, verb.frame(frame).start.straight)])
    vertex = _draw(starts.walking, random)
    steps = [Step(START, frames[vertex], float(starts.walking[vertex]))]
    while steps[-1].kind not in (HALT, STOP):
        outgoing = verb.arcs_from(steps[-1].frame)
        arcs = [outgoing.halt, *outgoing.arcs]
        arc = arcs[_draw(np.array([each.probability for each in arcs]), random)]
        steps.append(_along(arc))
        if arc.target is not None and not verb.model.in_core(arc.target):
            steps.append(Step(STOP, arc.target, 1.0))
    return Path(steps)


def best_paths(verb: Verb, frame: Frame, k: int = 5) -> list[Path]:
    """Return the k likeliest paths that yield the frame, by A* search back from HALT."""
    graph, straight, best = verb.graph, verb.frame(frame).start.straight, _best_prefixes(verb)
    queue: list[tuple[float, int, int | None, list[Step]]] = []
    order = count()

    def push(vertex: int | None, steps: list[Step]) -> None:
        """Queue steps that lead from the vertex to HALT, or from START if there is no vertex."""
        bound = Path(steps).probability * (1 if vertex is None else best[vertex])
        if bound > 0:
            heapq.heappush(queue, (-bound, next(order), vertex, steps))

    def push_arcs_into(target: Frame, steps: list[Step]) -> None:
        arcs = graph.arcs_into([target])
        for source, edit in zip(arcs.source.tolist(), arcs.edits, strict=True):
            push(source, [_along(verb.arc(source, edit)), *steps])

    push(None, [Step(STRAIGHT, frame, straight)])
    if (last := graph.numbers.get(frame)) is not None:
        push(last, [_along(verb.arc(last, Edit(HALT)))])
    if not verb.model.in_core(frame):
        push_arcs_into(frame, [Step(STOP, frame, 1.0)])
    paths: list[Path] = []
    while queue and len(paths) < k:
        _, _, vertex, steps = heapq.heappop(queue)
        if vertex is None:
            paths.append(Path(steps))
            continue
        here = graph.frames[vertex]
        push(None, [Step(START, here, float(verb.starts.walking[vertex])), *steps])
        if vertex < graph.core_size:
            push_arcs_into(here, steps)
    return paths


def _best_prefixes(verb: Verb) -> Floats:
    """Return the probability of the best path from START that may go on from each vertex."""
    arcs, core = verb.graph.arcs, verb.graph.into_core
    p, best = verb.model.flow.probabilities.arcs[core], verb.starts.walking
    while True:
        better = best.copy()
        np.maximum.at(better, arcs.target[core], best[arcs.source[core]] * p)
        if np.array_equal(better, best):
            return best
        best = better


def _along(arc: Arc) -> Step:
    return Step(arc.kind, arc.target or arc.source, arc.probability, arc)


def _draw(weights: Floats, random: np.random.Generator) -> int:
    return int(random.choice(len(weights), p=weights / weights.sum()))
