"""Section 4's check: does a bigram model underpredict the rules one edit from those it saw?"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from explorer.papers.frames.experiments.comparison import RESAMPLES, resampled_means
from explorer.papers.frames.experiments.data import FrameData, rules_of
from explorer.papers.frames.model.backoff import END, Codes
from explorer.papers.frames.model.flat import Occurrence
from explorer.papers.frames.model.frame import FlatRule, Floats
from explorer.papers.frames.model.markov import Markov
from explorer.parsing.smoothing import Ints
from explorer.runtime.progress import Progress, quiet, reporting

RARE = 1e-4


class NeighbourCheck(NamedTuple):
    neighbours: int
    """How many new rules are one edit from a training rule, for the verbs of the dev set."""
    rare: int
    """How many of the neighbours get less than the threshold from the bigram."""
    dev_rules: int
    observed: list[Occurrence]
    """The dev clauses whose rule is a rare neighbour."""
    expected: float
    """How many rare neighbours the bigram expects, given the dev set's verbs."""
    p: float
    """The share of resamples with no more observed than expected. It is at least 1 / 2,001."""

    @property
    def factor(self) -> float | None:
        return len(self.observed) / self.expected if self.expected else None


def check_neighbours(
    data: FrameData, threshold: float = RARE, progress: Progress = quiet
) -> NeighbourCheck:
    """Count the rare neighbours in dev. The bigram is tuned on dev, which can only help it."""
    dev = data.held_out("dev")
    bigram = Markov(data.counts, data.labels).tuned(rules_of(dev))
    seen, asked = _by_head(data.counts), _by_head(dict.fromkeys(rules_of(dev)))
    neighbours = rare = 0
    mass: dict[str, float] = defaultdict(float)
    found: set[FlatRule] = set()
    for head in reporting([head for head in asked if head in seen], "Listing neighbours", progress):
        steps = _steps(bigram, head)
        for frames in _neighbours(seen[head], bigram.codes):
            p = _probabilities(frames, steps)
            is_rare = p < threshold
            neighbours, rare = neighbours + len(p), rare + int(is_rare.sum())
            mass[head] += p[is_rare].sum()
            rules = [rule for rule in asked[head] if len(rule.frame) == frames.shape[1]]
            if rules:
                wanted = _keys(_coded(rules, bigram.codes))
                found.update(compress(rules, np.isin(wanted, _keys(frames[is_rare]))))

    expected = np.array([mass[each.rule.head] for each in dev])
    is_observed = np.array([each.rule in found for each in dev])
    excess = resampled_means(is_observed - expected, dev)
    p_value = (1 + int((excess <= 0).sum())) / (1 + RESAMPLES)
    observed = list(compress(dev, is_observed))
    return NeighbourCheck(neighbours, rare, len(dev), observed, float(expected.sum()), p_value)


def _neighbours(rules: list[FlatRule], codes: Codes) -> Iterator[Ints]:
    """Yield the new frames one edit from these rules, as rows of codes, one length at a time.

    There are millions in all, so they never become tuples.
    """
    by_length = defaultdict(list)
    for rule in rules:
        by_length[len(rule.frame)].append(rule)
    seen = {length: _coded(group, codes) for length, group in by_length.items()}
    edited = defaultdict(list)
    for frames in seen.values():
        for made in _edited(frames, np.arange(1, len(codes.symbols))):
            edited[made.shape[1]].append(made)
    for length, parts in edited.items():
        known = seen.get(length, parts[0][:0])
        frames = np.concatenate([known, *parts])
        _, first = np.unique(_keys(frames), return_index=True)
        yield frames[first[first >= len(known)]]


def _edited(frames: Ints, labels: Ints) -> Iterator[Ints]:
    """Yield every result of one edit to frames of one length."""

    def inserted(rows: Ints, at: int) -> Ints:
        return np.insert(rows.repeat(len(labels), axis=0), at, np.tile(labels, len(rows)), axis=1)

    length = frames.shape[1]
    for at in range(length + 1):
        yield inserted(frames, at)
    for at in range(length):
        deleted = np.delete(frames[frames[:, at] != END], at, axis=1)
        if len(deleted):
            yield deleted
            yield inserted(deleted, at)  # a substitution
    for at in range(length - 1):
        yield frames[:, [*range(at), at + 1, at, *range(at + 2, length)]]


def _steps(bigram: Markov, head: str) -> Floats:
    """Return the head's probability of each step, by side, last symbol and next symbol."""
    shape = 2, bigram.codes.start + 1, len(bigram.codes.symbols)
    events = np.insert(np.indices(shape).reshape(3, -1), 0, bigram.codes.of_heads([head]), axis=0)
    return bigram.step_probabilities(events.T).reshape(shape)


def _probabilities(frames: Ints, steps: Floats) -> Floats:
    p, side, last = np.ones(len(frames)), np.zeros(len(frames), int), np.full(len(frames), -1)
    for symbol in (*frames.T, np.full(len(frames), END)):
        p *= steps[side, last, symbol]  # the start is the last code
        side, last = side + (symbol == END), symbol
    return p


def _coded(rules: Sequence[FlatRule], codes: Codes) -> Ints:
    return np.array([codes.of_labels(rule.frame) for rule in rules])


def _keys(frames: Ints) -> Ints:
    """Return a value for each row that is equal only for equal rows."""
    rows = np.ascontiguousarray(frames, np.uint16)
    return rows.view(f"S{rows.itemsize * rows.shape[1]}").ravel()


def _by_head(rules: Iterable[FlatRule]) -> dict[str, list[FlatRule]]:
    found = defaultdict(list)
    for rule in rules:
        found[rule.head].append(rule)
    return found
