"""A trigram hidden Markov model of tags, in the manner of Brants's TnT.

A state is a pair: the last word's tag and this word's. Scores are rescaled at each word, so a long
sentence does not underflow.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Self, TypeAlias

from explorer.tagging.lexicon import Lexicon
from explorer.trees.tree import Sentence, Tree, label_of, word_of

EDGE = " "
"""This tag stands before and after each sentence. No tag is a space."""

State: TypeAlias = tuple[str, str]
Column: TypeAlias = Mapping[str, float]
"""The tags that a word may have, each with P(word | tag) up to a factor that they share."""
_START: State = EDGE, EDGE


class Trigrams:
    """P(tag | the two before it), as a weighted mean of unigram, bigram and trigram estimates."""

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
        """Return P(tag). A tag that was never seen counts as seen once, so a user may choose it."""
        return max(self._counts[tag,], 1) / max(self._contexts[()], 1)

    def _probability(self, first: str, second: str, tag: str) -> float:
        """Return P(tag | first, second). For a context never seen, the shorter one stands in."""
        estimates = [self.share(tag)]
        for gram in (second, tag), (first, second, tag):
            seen = self._contexts[gram[:-1]]
            estimates.append(self._counts[gram] / seen if seen else estimates[-1])
        return sum(weight * p for weight, p in zip(self.weights, estimates, strict=True))

    def _deleted_interpolation(self, triples: Counter[tuple[str, ...]]) -> list[float]:
        """Return the weights.

        Each trigram votes for the order that best predicts it if left out.
        """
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


def with_bare_words(sentence: Sentence, bare: Container[str]) -> Sentence:
    """Untag each of the `bare` words that the tagger gave itself as a tag, as a parser expects.

    >>> with_bare_words([Tree("of", ("of",)), Tree(".", (".",))], {"of"})
    ['of', <Tree (. .)>]
    """
    return [
        word_of(token) if label_of(token) == word_of(token) and word_of(token) in bare else token
        for token in sentence
    ]


class Tagger:
    """Tags words as the trees that it was trained on would.

    >>> from explorer import load
    >>> Tagger.train(load().trees).tag(["She", "glorped", "the", "wugs"])
    [<Tree (PRP She)>, <Tree (VBD glorped)>, <Tree (DT the)>, <Tree (NNS wugs)>]
    """

    def __init__(self, sentences: Sequence[Sentence]) -> None:
        tokens = Counter(token for sentence in sentences for token in _pairs(sentence))
        tagged = {(word, tag): count for (word, tag), count in tokens.items() if tag is not None}
        self.tags: Sequence[str] = tuple(sorted({tag for _, tag in tagged}))
        self.trigrams = Trigrams(list(map(label_of, sentence)) for sentence in sentences)
        self._lexicon = Lexicon(tagged)
        self.bare = {word for word, tag in tokens if tag is None and word not in self._lexicon}
        self._column = lru_cache(maxsize=2**15)(self._emissions)

    @classmethod
    def train(cls, trees: Iterable[Tree]) -> Self:
        return cls([tree.tokens() for tree in trees])

    def knows(self, word: str) -> bool:
        """Return whether the training trees have the word, as it is or in lower case."""
        return word in self._lexicon or word.lower() in self._lexicon or word in self.bare

    def tag(self, words: Sequence[str], fixed: Mapping[int, str] = {}) -> list[Tree]:
        """Return the most probable tags (Viterbi), given those that are `fixed` by position."""
        scores = {_START: 1.0}
        pointers: list[dict[State, State]] = []
        for column in self.columns(words, fixed):
            best: dict[State, float] = {}
            pointers.append({})
            for before, after, weight in self._arcs(scores, column):
                if (score := scores[before] * weight) > best.get(after, -1):
                    best[after], pointers[-1][after] = score, before
            scores = _normalised(best)
        state = max(scores, key=scores.__getitem__)
        tags = []
        for back in reversed(pointers[1:]):
            tags.append(state[0])
            state = back[state]
        return [Tree(tag, (word,)) for tag, word in zip(reversed(tags), words, strict=True)]

    def alternatives(
        self, words: Sequence[str], fixed: Mapping[int, str] = {}
    ) -> list[dict[str, float]]:
        """Return each word's tags given the whole sentence (forward-backward), the best first."""
        columns = self.columns(words, fixed)
        forward = [{_START: 1.0}]
        for column in columns:
            sums: defaultdict[State, float] = defaultdict(float)
            for before, after, weight in self._arcs(forward[-1], column):
                sums[after] += forward[-1][before] * weight
            forward.append(_normalised(sums))

        backward = dict.fromkeys(forward[-1], 1.0)
        posteriors = []
        for position in range(len(words), 0, -1):
            sums = defaultdict(float)
            for before, after, weight in self._arcs(forward[position], columns[position]):
                sums[before] += weight * backward[after]
            backward = _normalised(sums)
            shares: defaultdict[str, float] = defaultdict(float)
            for state, score in _normalised(
                {state: score * backward[state] for state, score in forward[position].items()}
            ).items():
                shares[state[1]] += score
            posteriors.append(dict(sorted(shares.items(), key=lambda item: -item[1])))
        return posteriors[::-1]

    def columns(self, words: Sequence[str], fixed: Mapping[int, str] = {}) -> list[Column]:
        """Return a column of the trellis for each word, and one for the end of the sentence."""
        first = next((i for i, word in enumerate(words) if word[:1].isalnum()), 0)
        columns = [
            {fixed[i]: 1.0} if i in fixed else self._column(word, i == first)
            for i, word in enumerate(words)
        ]
        return [*columns, {EDGE: 1.0}]

    def _emissions(self, word: str, is_first: bool) -> Column:
        """Return P(tag | word) / P(tag), which by Bayes' rule is proportional to P(word | tag)."""
        if word in self.bare or not self.tags:
            return {word: 1.0}  # as in a grammar, a word with no tag stands for itself
        tags = self._lexicon.tags_of(word, is_first)
        return {tag: share / self.trigrams.share(tag) for tag, share in tags.items()}

    def _arcs(
        self, states: Iterable[State], column: Column
    ) -> Iterator[tuple[State, State, float]]:
        """Yield each transition from one of the states over the next word, and its weight."""
        transition = self.trigrams.probability
        for state in states:
            first, second = state
            for tag, emission in column.items():
                yield state, (second, tag), transition(first, second, tag) * emission


def _pairs(sentence: Sentence) -> list[tuple[str, str | None]]:
    return [(word_of(token), None if isinstance(token, str) else token.label) for token in sentence]


def _normalised(scores: Mapping[State, float]) -> dict[State, float]:
    total = sum(scores.values())
    return {state: score / total for state, score in scores.items()}
