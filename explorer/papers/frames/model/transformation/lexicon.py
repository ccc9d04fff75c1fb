"""What training takes as given: the rules and their counts, two trigram models, and the graph."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.frames.model.frame import HEAD, Counts, FlatRule, Floats, Frame, written
from explorer.papers.frames.model.markov import Markov
from explorer.papers.frames.model.transformation.edits import deletions
from explorer.papers.frames.model.transformation.features import Ints
from explorer.papers.frames.model.transformation.graph import Graph, total


class Trigrams(NamedTuple):
    shared: Markov
    """The model q, which knows no words and counts each rule type once."""
    own: Markov
    """The model q_w, which is the trigram baseline. Only `joint` draws on it."""


def trigrams(counts: Counts, labels: Sequence[str]) -> Trigrams:
    return Trigrams(
        Markov(dict.fromkeys(counts, 1), labels, order=3, words=False),
        Markov(counts, labels, order=3),
    )


def choose_core(counts: Counts, q: Markov, size: int) -> list[Frame]:
    """Return the frames that most other heads would be expected to take, seen or not."""
    heads = Counter(rule.frame for rule in counts)
    frames = sorted({*heads, *(rest for frame in heads for _, rest in deletions(frame))})
    expected = 0.5 * len(counts) * q.probabilities([FlatRule("", frame) for frame in frames])
    expected += [max(heads[frame] - 1, 0) for frame in frames]
    return [frames[at] for at in np.argsort(-expected, kind="stable")[:size]]


def label_shares(counts: Counts, labels: Sequence[str]) -> dict[str, float]:
    """Return the unigram distribution over rule types, with one added to each count."""
    seen = Counter(label for rule in counts for label in rule.frame)
    size = sum(seen[label] + 1 for label in labels)
    return {label: (seen[label] + 1) / size for label in labels}


def check_frames(frames: Sequence[Frame], labels: Sequence[str]) -> None:
    known = {*labels, HEAD}
    for frame in frames:
        if frame.count(HEAD) != 1:
            raise ExplorerError(f"The frame “{written(frame)}” must have exactly one head.")
        for label in frame:
            if label not in known:
                raise ExplorerError(
                    f"Unknown label “{label}” in the frame “{written(frame)}”. "
                    f"The labels are {' '.join(labels)}"
                )


def graph_of(counts: Counts, labels: Sequence[str], core: Sequence[Frame], edits: bool) -> Graph:
    others = sorted({rule.frame for rule in counts}.difference(core))
    return Graph([*core, *others], len(core), label_shares(counts, labels), edits)


class Lexicon:
    """The training rules as arrays, sorted by head. Word number `len(heads)` is any unseen head."""

    def __init__(self, counts: Counts, graph: Graph, trigrams: Trigrams) -> None:
        self.counts, self.graph, self.trigrams = counts, graph, trigrams
        self.labels = graph.features.labels
        self.rules = sorted(counts)
        self.heads = {head: at for at, head in enumerate(sorted({rule.head for rule in counts}))}
        self.word: Ints = np.array([self.heads[rule.head] for rule in self.rules])
        self.vertex: Ints = np.array([graph.numbers[rule.frame] for rule in self.rules])
        self.count: Floats = np.array([counts[rule] for rule in self.rules], dtype=float)
        self.head_types: Floats = total(self.vertex, np.ones(len(self.rules)), len(graph))
        """How many different heads were seen with each vertex."""

    @cached_property
    def shared_trigram(self) -> Floats:
        """Return the probability that the trigram model q gives to each vertex."""
        return self.trigrams.shared.probabilities([FlatRule("", f) for f in self.graph.frames])

    def number(self, head: str) -> int:
        return self.heads.get(head, len(self.heads))

    def rules_of(self, head: str) -> slice:
        word = self.number(head)
        return slice(*np.searchsorted(self.word, [word, word + 1]).tolist())

    def by_word(self, values: Floats) -> Floats:
        return total(self.word, values, len(self.heads) + 1)
