"""A batch packs many sentences into a few arrays, so that compiled code can apply rules to them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.bracketing.model.bracketing import Bracketing, smallest_around
from explorer.papers.bracketing.model.kernels import END, OPERATIONS, START, Integers, apply_rule
from explorer.papers.bracketing.model.options import SCORINGS, Example, Learned, Options
from explorer.papers.bracketing.model.rules import Operation, Rule, Trigger, cue_text
from explorer.runtime.progress import Progress, quiet, reporting


class Change(NamedTuple):
    """A change is the points that a rule won and lost in one sentence of a batch."""

    sentence: int
    fixed: int
    broken: int


class Effect:
    """An effect is what one rule did to a batch: the points that it won (`fixed`) and lost.

    Under the default scoring a point is a bracket that crosses no gold one.
    """

    def __init__(self, changes: Integers) -> None:
        self._changes = changes
        self.sentences: Integers = changes[:, 0].copy()
        """The rule fired in these sentences, whether or not that changed their scores."""
        self.fixed, self.broken, self.uncrossed = map(int, changes[:, 1:].sum(axis=0))
        self.gain = self.fixed - self.broken

    def changes(self) -> list[Change]:
        return [Change(*row) for row in self._changes[:, :3].tolist()]

    def helped(self) -> list[Change]:
        return [change for change in self.changes() if change.fixed > change.broken]

    def harmed(self) -> list[Change]:
        return [change for change in self.changes() if change.fixed < change.broken]


@dataclass(frozen=True, eq=False)
class Replay:
    """A replay is the result of applying a list of rules to a batch."""

    rules: Sequence[Rule]
    effects: list[Effect]
    curve: list[float]
    """The curve is the percentage of non-crossing brackets at the start, and after each rule."""
    crossings: list[int]
    """This counts each sentence's crossing brackets after the last rule."""
    brackets: int
    _nodes: Integers
    _edges: Integers

    @property
    def baseline(self) -> float:
        return self.curve[0]

    @property
    def accuracy(self) -> float:
        return self.curve[-1]

    def learned(self) -> list[Learned]:
        """Return each rule with the points that it won and lost in this batch."""
        pairs = zip(self.rules, self.effects, strict=True)
        return [Learned(rule, did.gain, did.fixed, did.broken) for rule, did in pairs]

    def percent_within(self, crossings: int) -> float:
        """Return the percentage of sentences with at most this many crossing brackets."""
        return _percent(sum(n <= crossings for n in self.crossings), len(self.crossings))

    def bracketings(self) -> list[Bracketing]:
        """Return each sentence's bracketing after the last rule."""
        found = []
        for edge, after in pairwise(self._edges.tolist()):
            starts, ends = (self._nodes[edge + 1 : after - 1] - edge).T.tolist()
            found.append(Bracketing(tuple(zip(starts, ends, strict=True))))
        return found


class Column:
    """A column codes the tag, or the word, after each position: its index in `texts`, or −1."""

    def __init__(self, examples: Sequence[Example], is_word: bool) -> None:
        rows = [[cue_text(token, is_word) for token in example.tokens] for example in examples]
        self.texts = sorted(set(chain.from_iterable(rows)))
        self.code_of = {text: code for code, text in enumerate(self.texts)}
        codes = chain.from_iterable([*map(self.code_of.__getitem__, row), -1] for row in rows)
        self.codes = np.fromiter(codes, np.int32)
        self._order = np.argsort(self.codes, kind="stable").astype(np.int32)
        self._firsts = np.searchsorted(self.codes[self._order], np.arange(len(self.texts) + 1))

    def positions(self, text: str) -> Integers:
        if (code := self.code_of.get(text)) is None:
            return self._order[:0]
        return self._order[self._firsts[code] : self._firsts[code + 1]]


class Batch:
    """A batch is packed once, as `kernels` describes, and then replayed under any list of rules."""

    def __init__(self, examples: Sequence[Example]) -> None:
        self.examples = examples
        for number, (tokens, start, gold) in enumerate(examples, 1):
            # Kernels check no bounds.
            if len(start.spans) != len(tokens) - 1 or (gold and gold[0][2] != len(tokens)):
                raise ExplorerError(f"Sentence {number} and its brackets differ in length.")
        sizes = np.array([len(example.tokens) + 1 for example in examples], np.int32)
        self.edges = np.concatenate([[0], np.cumsum(sizes)]).astype(np.int32)
        self.sentence_at = np.repeat(np.arange(len(examples), dtype=np.int32), sizes)
        self.is_inner = np.ones(len(self.sentence_at), bool)
        self.is_inner[self.edges[:-1]] = self.is_inner[self.edges[1:] - 1] = False

        offsets = self.edges[self.sentence_at, None]
        spans = chain.from_iterable(chain.from_iterable(one.start.spans for one in examples))
        self.start = np.full((len(offsets), 2), -1, np.int32)
        self.start[self.is_inner] = (
            np.fromiter(spans, np.int32).reshape(-1, 2) + offsets[self.is_inner]
        )
        around = chain.from_iterable(
            chain.from_iterable(smallest_around(one.gold, len(one.tokens)) for one in examples)
        )
        self.gold = np.fromiter(around, np.int32).reshape(-1, 2) + offsets
        self._columns: dict[bool, Column] = {}

    def column(self, is_word: bool) -> Column:
        """Return the words or the tags. Each is coded only if some rule looks at it."""
        if is_word not in self._columns:
            self._columns[is_word] = Column(self.examples, is_word)
        return self._columns[is_word]

    def replay(
        self, rules: Sequence[Rule], scoring: str = Options.scoring, progress: Progress = quiet
    ) -> Replay:
        """Apply the rules in order. `scoring` affects their gains, but not the accuracy curve."""
        nodes = self.start.copy()
        brackets = int(self.is_inner.sum())
        non_crossing = [brackets - sum(self._crossings(nodes))]
        effects = []
        for rule in reporting(rules, "Applying rules", progress):
            effects.append(self.apply(rule, nodes, scoring))
            non_crossing.append(non_crossing[-1] + effects[-1].uncrossed)
        curve = [_percent(count, brackets) for count in non_crossing]
        return Replay(rules, effects, curve, self._crossings(nodes), brackets, nodes, self.edges)

    def apply(self, rule: Rule, nodes: Integers, scoring: str) -> Effect:
        """Apply one rule in place to `nodes`, which began as a copy of `start`."""
        action = list(Operation).index(rule.operation) + OPERATIONS * rule.repeats
        sites = self._sites(rule.trigger)
        changes = np.zeros((len(sites), 4), np.int32)
        weights = SCORINGS[scoring]
        changed = apply_rule(nodes, self.gold, weights, action, sites, self.sentence_at, changes)
        return Effect(changes[:changed].copy())

    def _sites(self, trigger: Trigger) -> Integers:
        """Find where a trigger matches, by looking up its rarest cue and checking the others."""
        cues = list(enumerate(trigger.before + trigger.after, -len(trigger.before)))
        found = [(self.column(cue.is_word).positions(cue.text), offset) for offset, cue in cues]
        positions, offset = min(found, key=lambda pair: len(pair[0]))
        sites = positions - np.int32(offset)
        sites = sites[self.is_inner.take(sites, mode="wrap")]
        for offset, cue in cues:
            column = self.column(cue.is_word)
            sites = sites[column.codes[sites + offset] == column.code_of.get(cue.text)]
        return sites

    def _crossings(self, nodes: Integers) -> list[int]:
        starts, ends = nodes[self.is_inner].T
        crosses = (self.gold[starts, END] < ends) | (self.gold[ends, START] > starts)
        sentences = self.sentence_at[self.is_inner][crosses]
        return list(map(int, np.bincount(sentences, minlength=len(self.examples))))


def _percent(part: int, whole: int) -> float:
    """Return a percentage, or 100 of nothing: with no brackets, none is wrong."""
    return 100 * part / whole if whole else 100.0
