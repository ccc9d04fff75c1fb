"""Many sentences in a few arrays, and what a list of rules does to them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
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
    """What a rule did to the sentence at one place in a batch."""

    sentence: int
    fixed: int
    broken: int


class Effect:
    """What one rule did. Each move that wins points adds to `fixed`, each that loses to `broken`.

    Under the default scoring a point is a bracket that crosses no gold one.
    """

    def __init__(self, changes: Integers) -> None:
        self._changes = changes
        self.sentences: Integers = changes[:, 0].copy()
        """Where the rule fired, for better, for worse or for neither."""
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
    """A list of rules, applied to a batch."""

    rules: Sequence[Rule]
    effects: list[Effect]
    """One for each rule."""
    curve: list[float]
    """The percentage of brackets that cross no gold one: at the start, and after each rule."""
    crossings: list[int]
    """For each sentence, at the end."""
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
        """Each rule, with what it won and lost here."""
        pairs = zip(self.rules, self.effects, strict=True)
        return [Learned(rule, did.gain, did.fixed, did.broken) for rule, did in pairs]

    def percent_within(self, crossings: int) -> float:
        """The share of sentences with at most so many crossings."""
        return _percent(sum(n <= crossings for n in self.crossings), len(self.crossings))

    def bracketings(self) -> list[Bracketing]:
        """Each sentence's, at the end."""
        found = []
        for edge, after in pairwise(self._edges.tolist()):
            starts, ends = (self._nodes[edge + 1 : after - 1] - edge).T.tolist()
            found.append(Bracketing(tuple(zip(starts, ends, strict=True))))
        return found


class Column:
    """The tag, or the word, that follows each position: its place in `texts`, or −1 for none."""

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
    """Packed once, as `kernels` describes, and then replayed under any number of lists."""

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

    @cached_property
    def _tags(self) -> Column:
        return Column(self.examples, is_word=False)

    @cached_property
    def _words(self) -> Column:
        return Column(self.examples, is_word=True)

    def column(self, is_word: bool) -> Column:
        return self._words if is_word else self._tags

    def replay(
        self, rules: Sequence[Rule], scoring: str = Options.scoring, progress: Progress = quiet
    ) -> Replay:
        """`scoring` decides what effects count. The curve is always non-crossing accuracy."""
        nodes = self.start.copy()
        brackets = int(self.is_inner.sum())
        clear = [brackets - sum(self._crossings(nodes))]
        effects = []
        for rule in reporting(rules, "Applying rules", progress):
            effects.append(self.apply(rule, nodes, scoring))
            clear.append(clear[-1] + effects[-1].uncrossed)
        curve = [_percent(count, brackets) for count in clear]
        return Replay(rules, effects, curve, self._crossings(nodes), brackets, nodes, self.edges)

    def apply(self, rule: Rule, nodes: Integers, scoring: str) -> Effect:
        """Change `nodes`, which began as a copy of `start`."""
        action = list(Operation).index(rule.operation) + OPERATIONS * rule.repeats
        sites = self._sites(rule.trigger)
        changes = np.zeros((len(sites), 4), np.int32)
        weights = SCORINGS[scoring]
        changed = apply_rule(nodes, self.gold, weights, action, sites, self.sentence_at, changes)
        return Effect(changes[:changed].copy())

    def _sites(self, trigger: Trigger) -> Integers:
        """Start from the rarest cue, and check the others."""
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
    """With no brackets, none is wrong."""
    return 100 * part / whole if whole else 100.0
