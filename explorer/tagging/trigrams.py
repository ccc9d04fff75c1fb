"""How likely a tag is after the two before it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

EDGE = " "
"""Stands before and after each sentence. No tag is a space."""


class Trigrams:
    """A weighted mean of the unigram, bigram and trigram estimates."""

    def __init__(self, sentences: Iterable[Sequence[str]]) -> None:
        triples: Counter[tuple[str, ...]] = Counter()
        for tags in sentences:
            padded = [EDGE, EDGE, *tags, EDGE]
            triples.update(zip(padded, padded[1:], padded[2:], strict=False))
        self._counts: Counter[tuple[str, ...]] = Counter()
        self._contexts: Counter[tuple[str, ...]] = Counter()
        for triple, count in triples.items():
            for gram in _endings(triple):
                self._counts[gram] += count
                self._contexts[gram[:-1]] += count
        self.weights = self._deleted_interpolation(triples)
        self.probability = lru_cache(maxsize=2**17)(self._probability)

    def share(self, tag: str) -> float:
        """P(tag). One that was never seen counts as seen once, so that a user may choose it."""
        return max(self._counts[tag,], 1) / max(self._contexts[()], 1)

    def _probability(self, first: str, second: str, tag: str) -> float:
        """P(tag | first, second). After a context never seen, the shorter one stands in."""
        estimates = [self.share(tag)]
        for gram in (second, tag), (first, second, tag):
            seen = self._contexts[gram[:-1]]
            estimates.append(self._counts[gram] / seen if seen else estimates[-1])
        return sum(weight * p for weight, p in zip(self.weights, estimates, strict=True))

    def _deleted_interpolation(self, triples: Counter[tuple[str, ...]]) -> list[float]:
        """Each trigram votes for the order that predicts it best when it is left out."""
        votes = [1, 1, 1]  # with some weight on unigrams, no sequence is impossible
        for triple, count in triples.items():
            held_out = [
                (self._counts[gram] - 1) / max(self._contexts[gram[:-1]] - 1, 1)
                for gram in _endings(triple)
            ]
            votes[held_out.index(max(held_out))] += count
        return [vote / sum(votes) for vote in votes]


def _endings(triple: tuple[str, ...]) -> tuple[tuple[str, ...], ...]:
    return triple[2:], triple[1:], triple
