"""The lexicalised chart: each item that survives pruning, with the hyperedges that build it.

An *item* is a phrase over a span, with its head word. It takes its right modifiers, then its left
ones, and is then complete. Within a span those three stages run in turn, once for each phrase in
a unary chain, so the items and their *edges* form a graph with no cycles.

After each stage a beam drops the items whose score, times a prior for their label and head word,
is far below the best.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.papers.collins.model import contexts as field
from explorer.papers.collins.model.backoff import Tables
from explorer.papers.collins.model.contexts import FIELDS
from explorer.papers.collins.model.lexicalised import AFTER_HEAD, Traits
from explorer.papers.collins.model.rules import LEFT, RIGHT
from explorer.parsing.forest.states import Floats
from explorer.parsing.pcfg.tables import Ints
from explorer.runtime.compiled import kernel, step, unsigned

COMPLETE = 2
"""The stage after `LEFT` and `RIGHT`."""
NONE = -1

# An item's columns. The first seven tell it from others of its span and stage. Its *anchor* is
# what its next modifier depends on: the head child or, in a base noun phrase, the last modifier.
LABEL, HEAD_WORD, HEAD, ANCHOR, ANCHOR_WORD, PREVIOUS, VERB = range(7)
STAGE, LAST_EDGE, NEXT_IN_SPAN, NEXT_ALIKE = range(7, ITEM_COLUMNS := 11)
# An edge's columns: the item that it continues, the modifier that it adds, and the edge before it.
BASE, ADDED, EARLIER_EDGE = range(EDGE_COLUMNS := 3)


class Input(NamedTuple):
    """A sentence, and the limits on the search for its parse."""

    tags: Ints
    words: Ints
    bare_tag: int
    allowed: NDArray[np.bool_]
    """[stage, start, end, label] Whether coarse-to-fine pruning lets such an item be built."""
    priors: Floats
    """[position, symbol] The log probability of a node with this label and head word."""
    beam: float
    longest_chain: int


class Chart(NamedTuple):
    items: Ints
    scores: Floats
    """[item] The log probability of its best derivation."""
    edges: Ints
    weights: Floats
    """[edge] The log probability of the choices that it makes."""
    first: Ints
    """[stage, start, end] The latest item to survive, from which the others are linked."""
    alike: Ints
    """[label, head word] The latest such item, from which the others are linked."""
    sizes: Ints
    """How many items and edges there are, and how many items came before the current stage."""
    best: Floats
    """[stage] The highest figure of merit, a score times its prior, in the current span."""
    event: Ints
    draft: Ints
    """The item about to be offered."""


def empty_chart(length: int, symbols: int, most_edges: int) -> Chart:
    """Reserve room for a chart. Memory is taken only as it is written."""
    return Chart(
        items=np.empty((most_edges, ITEM_COLUMNS), np.int64),
        scores=np.empty(most_edges),
        edges=np.empty((most_edges, EDGE_COLUMNS), np.int64),
        weights=np.empty(most_edges),
        first=np.full((3, length + 1, length + 1), NONE),
        alike=np.full((symbols, length), NONE),
        sizes=np.zeros(3, np.int64),
        best=np.zeros(3),
        event=np.zeros(len(FIELDS), np.int64),
        draft=np.zeros(STAGE, np.int64),
    )


@kernel
def fill(tables: Tables, traits: Traits, given: Input, chart: Chart) -> bool:
    """Fill the chart, narrow spans first, and return whether it had room."""
    items, first, sizes, tags = chart.items, chart.first, chart.sizes, given.tags
    for width in range(1, len(tags) + 1):
        for start in range(len(tags) - width + 1):
            end, recent = start + width, sizes[0]
            chart.best[LEFT] = chart.best[RIGHT] = chart.best[COMPLETE] = -math.inf
            for turn in range(-1 if width == 1 else 0, 3 * given.longest_chain + 2):
                # After the token, in turn −1, the stages go right, left, complete, right, …
                stage, sizes[2] = (1 - turn) % 3, sizes[0]
                allowed = given.allowed[stage, start, end]
                if turn == -1:
                    _draft(chart.draft, tags[start], start, tags[start])
                    _offer(given, chart, stage, int(NONE), int(NONE), 0.0)
                elif stage == COMPLETE and width == 1 and tags[start] == given.bare_tag:
                    break  # A node over one bare word would be a tag.
                source = first[(stage + 1) % 3, start, end]
                while source >= recent:
                    _advance(tables, traits, given, chart, allowed, stage, source)
                    source = items[source, NEXT_IN_SPAN]
                for middle in range(start + 1, end if turn < 2 else 0):
                    item, modifiers = first[RIGHT, start, middle], first[COMPLETE, middle, end]
                    if stage == LEFT:
                        item, modifiers = first[LEFT, middle, end], first[COMPLETE, start, middle]
                    while item != NONE and modifiers != NONE:
                        if allowed[items[item, LABEL]]:
                            _attach(tables, traits, given, chart, stage, item, modifiers)
                        item = items[item, NEXT_IN_SPAN]
                if sizes[1] == len(chart.weights):
                    return False
                recent = sizes[2]
                for item in range(recent, sizes[0]):
                    if _slack(given, chart, stage, item) >= 0:
                        items[item, NEXT_IN_SPAN] = first[stage, start, end]
                        first[stage, start, end] = item
    return True


@kernel
def edges_into(chart: Chart, item: int) -> list[tuple[float, int, int, int]]:
    """Return each of an item's edges as (least cost, edge, base item, added item)."""
    found, edge = [(0.0, 0, 0, 0)][:0], chart.items[item, LAST_EDGE]
    while edge != NONE:
        base, added, score = chart.edges[edge, BASE], chart.edges[edge, ADDED], chart.weights[edge]
        if base != NONE:
            score += chart.scores[base] + (chart.scores[added] if added != NONE else 0.0)
        found.append((-score, edge, base, added))
        edge = chart.edges[edge, EARLIER_EDGE]
    return found


@step
def _advance(
    tables: Tables,
    traits: Traits,
    given: Input,
    chart: Chart,
    allowed: NDArray[np.bool_],
    stage: int,
    item: int,
) -> None:
    """A complete item becomes the head child of each label. Any other item chooses STOP."""
    items, event = chart.items, chart.event
    own, word = items[item, LABEL], items[item, HEAD_WORD]
    _enter(given, chart, RIGHT if stage == LEFT else LEFT, item)
    labels, decision, head = range(traits.phrases), field.CHOOSE_HEAD, own
    outcome = min(own, traits.phrases)
    if stage != RIGHT:
        labels, decision, outcome = range(own, own + 1), field.CHOOSE_MODIFIER, len(traits.kind)
        head = items[item, HEAD] if stage == LEFT else 0
    for label in labels:
        if allowed[label]:
            event[field.PARENT] = label
            weight = _log_probability(tables, decision, event, outcome)
            _draft(chart.draft, label, word, head)
            _offer(given, chart, stage, item, int(NONE), weight)


@step
def _attach(
    tables: Tables,
    traits: Traits,
    given: Input,
    chart: Chart,
    side: int,
    item: int,
    modifier: int,
) -> None:
    """Give an item each of a span's complete items as its next modifier."""
    items, event, draft = chart.items, chart.event, chart.draft
    parent, head_word = items[item, LABEL], items[item, HEAD_WORD]
    slack = _slack(given, chart, side, item)
    _enter(given, chart, side, item)
    while modifier != NONE:
        label, word = items[modifier, LABEL], items[modifier, HEAD_WORD]
        tag, weight, least = given.tags[word], 0.0, -slack - chart.scores[modifier]
        event[field.MODIFIER], event[field.MODIFIER_TAG] = label, tag
        for decision in range(field.CHOOSE_MODIFIER, field.CHOOSE_WORD + 1):
            if weight >= least and (decision != field.CHOOSE_TAG or label < traits.phrases):
                outcome = given.words[word] if decision == field.CHOOSE_WORD else tag
                outcome = label if decision == field.CHOOSE_MODIFIER else outcome
                weight += _log_probability(tables, decision, event, outcome)
        if weight >= least:
            _draft(draft, parent, head_word, items[item, HEAD])
            if traits.is_base[parent]:
                draft[ANCHOR], draft[ANCHOR_WORD] = label, word
            draft[PREVIOUS] = traits.kind[label]
            draft[VERB] = event[field.VERB] | traits.has_verb[label] | traits.has_verb[tag]
            _offer(given, chart, side, item, modifier, weight)
        modifier = items[modifier, NEXT_IN_SPAN]


@step
def _slack(given: Input, chart: Chart, stage: int, item: int) -> float:
    """Return how far an item is inside the current span's beam, in nats."""
    prior = given.priors[chart.items[item, HEAD_WORD], chart.items[item, LABEL]]
    slack: float = chart.scores[item] + prior - chart.best[stage] + given.beam
    return slack


@step
def _enter(given: Input, chart: Chart, side: int, item: int) -> None:
    """Set the event's context to the state of an item's chain."""
    items, event = chart.items, chart.event
    word = items[item, ANCHOR_WORD]
    event[field.PARENT], event[field.HEAD] = items[item, LABEL], items[item, ANCHOR]
    event[field.TAG], event[field.WORD] = given.tags[word], given.words[word]
    event[field.PREVIOUS] = items[item, PREVIOUS]
    event[field.SIDE], event[field.VERB] = side, items[item, VERB]


@step
def _draft(draft: Ints, label: int, head_word: int, head: int) -> None:
    """Draft an item that has no modifier on its current side."""
    draft[LABEL], draft[HEAD_WORD], draft[HEAD] = label, head_word, head
    draft[ANCHOR], draft[ANCHOR_WORD] = head, head_word
    draft[PREVIOUS], draft[VERB] = AFTER_HEAD, 0


@step
def _offer(given: Input, chart: Chart, stage: int, base: int, added: int, weight: float) -> None:
    """Record an edge that builds the drafted item, if it is within the beam."""
    items, scores, edges, weights, _, alike, sizes, best, _, draft = chart
    edge, score = sizes[1], weight
    prior = given.priors[draft[HEAD_WORD], draft[LABEL]]
    if base != NONE:
        score += scores[base] + (scores[added] if added != NONE else 0.0)
    if score + prior < best[stage] - given.beam or edge == len(weights):
        return
    best[stage] = max(best[stage], score + prior)
    item = latest = alike[draft[LABEL], draft[HEAD_WORD]]
    while item >= sizes[2]:
        differences = 0
        for place in range(HEAD, STAGE):
            differences += items[item, place] != draft[place]
        if not differences:
            break
        item = items[item, NEXT_ALIKE]
    if item < sizes[2]:
        item = alike[draft[LABEL], draft[HEAD_WORD]] = sizes[0]
        sizes[0] += 1
        for place in range(STAGE):
            items[item, place] = draft[place]
        items[item, STAGE], items[item, NEXT_ALIKE] = stage, latest
        items[item, LAST_EDGE], scores[item] = NONE, -math.inf
    edges[edge, BASE], edges[edge, ADDED], weights[edge] = base, added, weight
    edges[edge, EARLIER_EDGE] = items[item, LAST_EDGE]
    items[item, LAST_EDGE] = edge
    sizes[1] += 1
    scores[item] = max(scores[item], score)


@step
def _log_probability(tables: Tables, decision: int, event: Ints, outcome: int) -> float:
    """Do `Backoff.probabilities` for one event, as far as the first context that is unseen."""
    first_level, uniform, coefficients, keys, values, buckets, shift = tables
    probability = uniform[decision]
    for level in range(first_level[decision + 1] - 1, first_level[decision] - 1, -1):
        key = coefficients[level, field.OUTCOME + 1]
        for place in range(field.OUTCOME):
            key += coefficients[level, place] * unsigned(event[place])
        for is_outcome in range(2):
            bucket, value = key >> unsigned(shift), 0.0
            for entry in range(buckets[bucket], buckets[bucket + unsigned(1)]):
                if keys[entry] == key:
                    value = values[entry]
            if not (value or is_outcome):
                return math.log(probability)
            probability = probability + value if is_outcome else probability * value
            key += coefficients[level, field.OUTCOME] * unsigned(outcome + 1)
    return math.log(probability)
