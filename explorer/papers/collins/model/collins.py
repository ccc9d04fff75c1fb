"""Collins's model 1 (1997): Markov rules whose every choice may depend on the head word.

A phrase knows its head tag and word. It chooses a head child; then on each side, outward, a
modifier's label, that modifier's head tag and its head word, until it chooses STOP.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple, TypeAlias

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.collins.model import contexts as field
from explorer.papers.collins.model.backoff import Backoff
from explorer.papers.collins.model.contexts import (
    CHOOSE_HEAD,
    CHOOSE_MODIFIER,
    CHOOSE_ROOT,
    CHOOSE_TAG,
    CHOOSE_WORD,
    DECISIONS,
    FIELDS,
    MODIFIER_TAG,
    OUTCOME,
    Decision,
)
from explorer.papers.collins.model.lexicalised import (
    AFTER_HEAD,
    KINDS,
    NO_PARENT,
    Headed,
    HeadedRule,
    RuleIndex,
    Symbols,
)
from explorer.papers.collins.model.rules import LEFT, SIDES, Level, Step, outward
from explorer.parsing.forest.states import Floats
from explorer.parsing.pcfg.tables import Ints
from explorer.runtime.progress import Progress, part, quiet, reporting
from explorer.trees.tree import Tree

Event: TypeAlias = tuple[int, tuple[int, ...]]
"""A decision, and a value for each of the `FIELDS`."""

RARE = 1
"""A word that training has at most this often counts as unknown."""
_NEVER_SEEN = -2
_BATCH = 5000
"""This many trees are scored at once, which bounds the memory for their events."""


class State(NamedTuple):
    """Where a chain of modifiers stands: the first fields of its events."""

    parent: int
    head: int
    tag: int
    word: int
    side: int
    previous: int
    verb: int


_ABOVE_THE_ROOT = State(NO_PARENT, NO_PARENT, NO_PARENT, NO_PARENT, LEFT, AFTER_HEAD, 0)


class Collins:
    def __init__(
        self,
        trees: Sequence[Tree],
        progress: Progress = quiet,
        rare: int = RARE,
        decisions: Sequence[Decision] = DECISIONS,
    ) -> None:
        if not trees:
            raise ExplorerError("Collins's model needs at least one training tree.")
        progress("Counting words", 0)
        self.symbols = symbols = Symbols(trees, rare)
        self.phrases = symbols.traits.phrases
        self.stop = len(symbols.names)
        """The outcome that ends a side. As a head child, `phrases` is the head word's own tag."""
        self._kind, self._has_verb, self._is_base = (
            column.tolist() for column in symbols.traits[1:]
        )
        index = RuleIndex(symbols)
        reading = reporting(trees, "Finding heads", part(progress, 0.2, 0.5))
        self.rule_counts = Counter(chain.from_iterable(map(index.read, reading)))
        self.rules = index.rules
        self.roots = {rule.children[0][0] for rule in self.rules if rule.parent == NO_PARENT}
        events, owners = self._tabulate(self.rules, part(progress, 0.5, 0.8))
        progress("Smoothing", 0.8)
        counts = np.array([self.rule_counts[number] for number in range(len(self.rules))], float)
        sizes = self.stop, self.phrases + 1, self.stop + 1, len(symbols.tags), len(symbols.words)
        self.backoff = Backoff(decisions, sizes, events, [counts[rules] for rules in owners])

    def first_state(self, parent: int, head: Headed, side: int) -> State:
        if parent == NO_PARENT:
            return _ABOVE_THE_ROOT
        child, tag, word = head
        return State(parent, child, tag, word, side, AFTER_HEAD, 0)

    def after(self, state: State, modifier: Headed) -> State:
        """Return the next state. In a base noun phrase, each modifier takes the head's place."""
        label, tag, word = modifier
        verb = state.verb | self._has_verb[label] | self._has_verb[tag]
        distance = state.side, self._kind[label], verb
        if self._is_base[state.parent]:
            return State(state.parent, label, tag, word, *distance)
        return State(*state[:4], *distance)

    def head_event(self, parent: int, head: Headed) -> Event:
        child, tag, word = head
        context = parent, 0, tag, word, 0, 0, 0, 0, 0
        return CHOOSE_HEAD, (*context, min(child, self.phrases))

    def modifier_events(self, state: State, modifier: Headed | None) -> list[Event]:
        """Return the events that choose a modifier, or STOP for None. A tag is its own head tag."""
        if modifier is None:
            return [(CHOOSE_MODIFIER, (*state, 0, 0, self.stop))]
        label, tag, word = modifier
        first = CHOOSE_ROOT if state.parent == NO_PARENT else CHOOSE_MODIFIER
        events: list[Event] = [(first, (*state, 0, 0, label))]
        if label < self.phrases:
            events.append((CHOOSE_TAG, (*state, label, 0, tag)))
        events.append((CHOOSE_WORD, (*state, label, tag, word)))
        return events

    def walk(self, rule: HeadedRule) -> Iterator[tuple[State, Headed | None]]:
        """Yield each modifier, and None for each STOP, with the state that generates it."""
        head, sides = outward(rule.children, rule.head)
        if rule.parent == NO_PARENT:
            yield _ABOVE_THE_ROOT, head
            return
        for side in SIDES:
            state = self.first_state(rule.parent, head, side)
            for modifier in sides[side]:
                yield state, modifier
                state = self.after(state, modifier)
            yield state, None

    def events(self, rule: HeadedRule) -> list[Event]:
        is_root = rule.parent == NO_PARENT
        events = [] if is_root else [self.head_event(rule.parent, rule.children[rule.head])]
        for state, modifier in self.walk(rule):
            events += self.modifier_events(state, modifier)
        return events

    def probabilities(self, events: Sequence[Event]) -> Floats:
        decisions = np.array([decision for decision, _ in events])
        rows, found = _matrix([row for _, row in events]), np.empty(len(events))
        for decision in np.unique(decisions):
            chosen = decisions == decision
            found[chosen] = self.backoff.probabilities(decision, rows[chosen])
        return found

    def word_priors(self, tags: Ints, words: Ints) -> Floats:
        """Return P(word | tag), which is what back-off leaves in a context that was never seen."""
        events = np.full((len(tags), len(FIELDS)), _NEVER_SEEN)
        events[:, MODIFIER_TAG], events[:, OUTCOME] = tags, words
        return self.backoff.probabilities(CHOOSE_WORD, events)

    def log_probabilities(self, trees: Sequence[Tree]) -> list[float]:
        """Score trees with the heads that the head rules pick. Smoothing leaves none at −∞."""
        found: list[float] = []
        for start in range(0, len(trees), _BATCH):
            index = RuleIndex(self.symbols)
            used = list(map(index.read, trees[start : start + _BATCH]))
            logs = self.rule_log_probabilities(index.rules)[list(chain.from_iterable(used))]
            found += np.add.reduceat(logs, np.cumsum([0, *map(len, used[:-1])])).tolist()
        return found

    def rule_log_probabilities(self, rules: Sequence[HeadedRule]) -> Floats:
        logs = np.zeros(len(rules))
        for decision, (rows, owners) in enumerate(zip(*self._tabulate(rules), strict=True)):
            terms = np.log(self.backoff.probabilities(decision, rows))
            logs += np.bincount(owners, terms, len(rules))
        return logs

    def steps(self, rule: HeadedRule) -> list[Step]:
        """Return the choices that generate a rule, in words, with the evidence for each."""
        events = self.events(rule)
        probabilities = self.probabilities(events).tolist()
        return [_step(self, *pair) for pair in zip(events, probabilities, strict=True)]

    def _tabulate(
        self, rules: Sequence[HeadedRule], progress: Progress = quiet
    ) -> tuple[list[Ints], list[Ints]]:
        """For each decision, return the rules' events and the position of the rule behind each."""
        rows: list[list[tuple[int, ...]]] = [[] for _ in DECISIONS]
        owners: list[list[int]] = [[] for _ in DECISIONS]
        for position, rule in enumerate(reporting(rules, "Counting choices", progress)):
            for decision, row in self.events(rule):
                rows[decision].append(row)
                owners[decision].append(position)
        return list(map(_matrix, rows)), [np.array(column, np.int64) for column in owners]


def _matrix(rows: Sequence[tuple[int, ...]]) -> Ints:
    values = np.fromiter(chain.from_iterable(rows), np.int64, len(rows) * len(FIELDS))
    return values.reshape(-1, len(FIELDS))


_IN_A_BASE_PHRASE = {
    field.HEAD: "last modifier",
    field.TAG: "last tag",
    field.WORD: "last word",
}


def _step(model: Collins, event: Event, probability: float) -> Step:
    (decision, row), symbols = event, model.symbols
    choice, contexts, _ = model.backoff.decisions[decision]
    levels = [
        Level(tuple(_described(model, row, place) for place in sorted(places)), *evidence)
        for places, evidence in zip(contexts, model.backoff.evidence(decision, row), strict=True)
    ]
    size = round(1 / model.backoff.tables.uniform[decision])
    levels.append(Level((), 1, size, size, 1 - sum(level.weight for level in levels)))
    outcome, side = row[field.OUTCOME], None if choice == "head" else row[field.SIDE]
    if choice == "modifier" and outcome == model.stop:
        return Step("stop", side, "STOP", probability, tuple(levels))
    if choice == "head" and outcome == model.phrases:
        outcome = row[field.TAG]
    name = (symbols.word_names if choice == "word" else symbols.names)[outcome]
    return Step(choice, side, name, probability, tuple(levels))


def _described(model: Collins, row: tuple[int, ...], place: int) -> tuple[str, str]:
    symbols = model.symbols
    values = {
        field.WORD: symbols.word_names,
        field.SIDE: ("left", "right"),
        field.PREVIOUS: KINDS,
        field.VERB: ("no", "yes"),
    }.get(place, symbols.names)
    has_moved = symbols.traits.is_base[row[field.PARENT]] and row[field.PREVIOUS] != AFTER_HEAD
    name = _IN_A_BASE_PHRASE.get(place) if has_moved else None
    return name or field.FIELDS[place], values[row[place]]
