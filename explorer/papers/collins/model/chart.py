"""The lexicalised chart: every way to build each item that survives pruning.

An *item* is a phrase over a span, with its head word. It takes its right modifiers, then its left
ones, and is then complete. Within a span those three stages run in turn, once for each phrase in
a unary chain, so the items and their *edges* form a graph with no cycles.

After each stage a beam drops the items whose score, times a prior for their label and head word,
is far below the best.
"""

import math

import numpy as np
from numpy.typing import NDArray

from explorer.papers.collins.model import contexts as field
from explorer.papers.collins.model import items as column
from explorer.papers.collins.model.backoff import Tables
from explorer.papers.collins.model.items import COMPLETE, NONE, Chart, Question
from explorer.papers.collins.model.rules import LEFT, RIGHT
from explorer.papers.collins.model.symbols import AFTER_HEAD, Traits
from explorer.parsing.pcfg.tables import Ints
from explorer.runtime.compiled import kernel, step, unsigned


@kernel
def fill(tables: Tables, traits: Traits, question: Question, chart: Chart) -> bool:
    """Whether the chart had room."""
    items, first, sizes, tags = chart.items, chart.first, chart.sizes, question.tags
    for width in range(1, len(tags) + 1):
        for start in range(len(tags) - width + 1):
            end, recent = start + width, sizes[0]
            chart.best[LEFT] = chart.best[RIGHT] = chart.best[COMPLETE] = -math.inf
            for turn in range(-1 if width == 1 else 0, 3 * question.longest_chain + 2):
                stage, sizes[2] = (1 - turn) % 3, sizes[0]  # right, left, complete, right …
                allowed = question.allowed[stage, start, end]
                if turn == -1:
                    _draft(chart.draft, tags[start], start, tags[start])
                    _offer(question, chart, stage, int(NONE), int(NONE), 0.0)
                elif stage == COMPLETE and width == 1 and tags[start] == question.bare_tag:
                    break  # a node over one bare word would be a tag
                source = first[(stage + 1) % 3, start, end]
                while source >= recent:
                    _advance(tables, traits, question, chart, allowed, stage, source)
                    source = items[source, column.NEXT_IN_SPAN]
                for middle in range(start + 1, end if turn < 2 else 0):
                    item, modifiers = first[RIGHT, start, middle], first[COMPLETE, middle, end]
                    if stage == LEFT:
                        item, modifiers = first[LEFT, middle, end], first[COMPLETE, start, middle]
                    while item != NONE and modifiers != NONE:
                        if allowed[items[item, column.LABEL]]:
                            _attach(tables, traits, question, chart, stage, item, modifiers)
                        item = items[item, column.NEXT_IN_SPAN]
                if sizes[1] == len(chart.weights):
                    return False
                recent = sizes[2]
                for item in range(recent, sizes[0]):
                    if _slack(question, chart, stage, item) >= 0:
                        items[item, column.NEXT_IN_SPAN] = first[stage, start, end]
                        first[stage, start, end] = item
    return True


@step
def _advance(
    tables: Tables,
    traits: Traits,
    question: Question,
    chart: Chart,
    allowed: NDArray[np.bool_],
    stage: int,
    item: int,
) -> None:
    """A complete item becomes the head child of each label. Any other item chooses STOP."""
    items, event = chart.items, chart.event
    own, word = items[item, column.LABEL], items[item, column.HEAD_WORD]
    _enter(question, chart, RIGHT if stage == LEFT else LEFT, item)
    labels, decision, head = range(traits.phrases), field.CHOOSE_HEAD, own
    outcome = min(own, traits.phrases)
    if stage != RIGHT:
        labels, decision, outcome = range(own, own + 1), field.CHOOSE_MODIFIER, len(traits.kind)
        head = items[item, column.HEAD] if stage == LEFT else 0
    for label in labels:
        if allowed[label]:
            event[field.PARENT] = label
            weight = _log_probability(tables, decision, event, outcome)
            _draft(chart.draft, label, word, head)
            _offer(question, chart, stage, item, int(NONE), weight)


@step
def _attach(
    tables: Tables,
    traits: Traits,
    question: Question,
    chart: Chart,
    side: int,
    item: int,
    modifier: int,
) -> None:
    """Give an item each of a span's complete items as its next modifier."""
    items, event, draft = chart.items, chart.event, chart.draft
    parent, head_word = items[item, column.LABEL], items[item, column.HEAD_WORD]
    slack = _slack(question, chart, side, item)
    _enter(question, chart, side, item)
    while modifier != NONE:
        label, word = items[modifier, column.LABEL], items[modifier, column.HEAD_WORD]
        tag, weight, least = question.tags[word], 0.0, -slack - chart.scores[modifier]
        event[field.MODIFIER], event[field.MODIFIER_TAG] = label, tag
        for decision in range(field.CHOOSE_MODIFIER, field.CHOOSE_WORD + 1):
            if weight >= least and (decision != field.CHOOSE_TAG or label < traits.phrases):
                outcome = question.words[word] if decision == field.CHOOSE_WORD else tag
                outcome = label if decision == field.CHOOSE_MODIFIER else outcome
                weight += _log_probability(tables, decision, event, outcome)
        if weight >= least:
            _draft(draft, parent, head_word, items[item, column.HEAD])
            if traits.is_base[parent]:
                draft[column.ANCHOR], draft[column.ANCHOR_WORD] = label, word
            draft[column.PREVIOUS] = traits.kind[label]
            draft[column.VERB] = event[field.VERB] | traits.has_verb[label] | traits.has_verb[tag]
            _offer(question, chart, side, item, modifier, weight)
        modifier = items[modifier, column.NEXT_IN_SPAN]


@step
def _slack(question: Question, chart: Chart, stage: int, item: int) -> float:
    """How far an item is inside the current span's beam."""
    prior = question.priors[chart.items[item, column.HEAD_WORD], chart.items[item, column.LABEL]]
    slack: float = chart.scores[item] + prior - chart.best[stage] + question.beam
    return slack


@step
def _enter(question: Question, chart: Chart, side: int, item: int) -> None:
    """Set the event's context to the state of an item's chain."""
    items, event = chart.items, chart.event
    word = items[item, column.ANCHOR_WORD]
    event[field.PARENT], event[field.HEAD] = items[item, column.LABEL], items[item, column.ANCHOR]
    event[field.TAG], event[field.WORD] = question.tags[word], question.words[word]
    event[field.PREVIOUS] = items[item, column.PREVIOUS]
    event[field.SIDE], event[field.VERB] = side, items[item, column.VERB]


@step
def _draft(draft: Ints, label: int, head_word: int, head: int) -> None:
    """An item with no modifier on its current side."""
    draft[column.LABEL], draft[column.HEAD_WORD], draft[column.HEAD] = label, head_word, head
    draft[column.ANCHOR], draft[column.ANCHOR_WORD] = head, head_word
    draft[column.PREVIOUS], draft[column.VERB] = AFTER_HEAD, 0


@step
def _offer(
    question: Question, chart: Chart, stage: int, base: int, added: int, weight: float
) -> None:
    """Record one way to build the drafted item, if it is within the beam."""
    items, scores, edges, weights, _, alike, sizes, best, _, draft = chart
    edge, score = sizes[1], weight
    prior = question.priors[draft[column.HEAD_WORD], draft[column.LABEL]]
    if base != NONE:
        score += scores[base] + (scores[added] if added != NONE else 0.0)
    if score + prior < best[stage] - question.beam or edge == len(weights):
        return
    best[stage] = max(best[stage], score + prior)
    item = latest = alike[draft[column.LABEL], draft[column.HEAD_WORD]]
    while item >= sizes[2]:
        differences = 0
        for place in range(column.HEAD, column.STAGE):
            differences += items[item, place] != draft[place]
        if not differences:
            break
        item = items[item, column.NEXT_ALIKE]
    if item < sizes[2]:
        item = alike[draft[column.LABEL], draft[column.HEAD_WORD]] = sizes[0]
        sizes[0] += 1
        for place in range(column.STAGE):
            items[item, place] = draft[place]
        items[item, column.STAGE], items[item, column.NEXT_ALIKE] = stage, latest
        items[item, column.LAST_EDGE], scores[item] = NONE, -math.inf
    edges[edge, column.BASE], edges[edge, column.ADDED], weights[edge] = base, added, weight
    edges[edge, column.EARLIER_EDGE] = items[item, column.LAST_EDGE]
    items[item, column.LAST_EDGE] = edge
    sizes[1] += 1
    if score > scores[item]:
        scores[item], items[item, column.BEST_EDGE] = score, edge


@step
def _log_probability(tables: Tables, decision: int, event: Ints, outcome: int) -> float:
    """`Backoff.probabilities` for one event. Unseen in a context, it is unseen in a richer one."""
    first_level, uniform, multipliers, keys, values, buckets, shift = tables
    probability = uniform[decision]
    for level in range(first_level[decision + 1] - 1, first_level[decision] - 1, -1):
        key = multipliers[level, field.OUTCOME + 1]
        for place in range(field.OUTCOME):
            key += multipliers[level, place] * unsigned(event[place])
        for is_outcome in range(2):
            bucket, value = key >> unsigned(shift), 0.0
            for entry in range(buckets[bucket], buckets[bucket + unsigned(1)]):
                if keys[entry] == key:
                    value = values[entry]
            if not (value or is_outcome):
                return math.log(probability)
            probability = probability + value if is_outcome else probability * value
            key += multipliers[level, field.OUTCOME] * unsigned(outcome + 1)
    return math.log(probability)
