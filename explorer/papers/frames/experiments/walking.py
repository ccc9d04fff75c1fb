"""A random walk, on pictures of the graph around it."""

from explorer.papers.frames.experiments.choosing import ROWS, Scope, choose
from explorer.papers.frames.experiments.subgraph import Link, Subgraph, links_of
from explorer.papers.frames.model.frame import FlatRule
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.walks import random_walk

_SEEDS_TRIED = 30


def good_seed(verb: Verb) -> int:
    """A small one whose walk about fills one picture, and halts at a frame new to the verb."""
    flaws = {}
    for seed in range(1, _SEEDS_TRIED):
        path = random_walk(verb, seed)
        visits, distinct = len(path.steps) - 1, len({step.frame for step in path.steps})
        flaws[seed] = abs(visits - ROWS) + abs(visits - distinct)
        flaws[seed] += ROWS * bool(verb.model.counts.get(FlatRule(verb.head, path.frame)))
        if not flaws[seed]:
            break
    return min(flaws, key=flaws.__getitem__)


def walk(verb: Verb, seed: int) -> list[Link]:
    return links_of(verb, random_walk(verb, seed))


def scene(verb: Verb, links: list[Link], step: int) -> Subgraph:
    """The picture that holds the step, counted from 0. A long walk takes several."""
    edits, each = links[1:-1], ROWS - 1
    first = max(0, min(step, len(edits)) - 1) // each * each
    path = edits[first : first + each]
    if first == 0:
        path.insert(0, links[0])
    if first + each >= len(edits) and len(links) > 1:
        path.append(links[-1])
    return choose(verb, Scope(more_arcs=2), path)
