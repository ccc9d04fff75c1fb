"""A trigram hidden Markov model of tags, in the manner of Brants's TnT.

A state is a pair: the last word's tag and this word's. Scores are rescaled at each word, so a long
sentence does not underflow.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Self, TypeAlias

from explorer.tagging.lexicon import Lexicon
from explorer.tagging.trigrams import EDGE, Trigrams
from explorer.trees.tree import Sentence, Tree, label_of, word_of

State: TypeAlias = tuple[str, str]
Column: TypeAlias = Mapping[str, float]
"""The tags that a word may have, each with P(word | tag) up to a factor that they share."""
_START: State = EDGE, EDGE


def with_bare_words(sentence: Sentence, bare: Container[str]) -> Sentence:
    """A tagger gives a word that never had a tag itself as one. A parser needs it bare again.

    >>> with_bare_words([Tree("of", ("of",)), Tree(".", (".",))], {"of"})
    ['of', <Tree (. .)>]
    """
    return [
        word_of(token) if label_of(token) == word_of(token) and word_of(token) in bare else token
        for token in sentence
    ]


class Tagger:
    """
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
        """Whether the training trees have the word, as it is or in lower case."""
        return word in self._lexicon or word.lower() in self._lexicon or word in self.bare

    def tag(self, words: Sequence[str], fixed: Mapping[int, str] = {}) -> list[Tree]:
        """The most probable tags (Viterbi), given those that are `fixed` by position."""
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

    def tag_all(self, sentences: Iterable[Sequence[str]]) -> list[list[Tree]]:
        return [self.tag(words) for words in sentences]

    def alternatives(
        self, words: Sequence[str], fixed: Mapping[int, str] = {}
    ) -> list[dict[str, float]]:
        """Each word's tags given the whole sentence (forward-backward), most probable first."""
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
        """One for each word, and one for the end of the sentence."""
        first = next((i for i, word in enumerate(words) if word[:1].isalnum()), 0)
        columns = [
            {fixed[i]: 1.0} if i in fixed else self._column(word, i == first)
            for i, word in enumerate(words)
        ]
        return [*columns, {EDGE: 1.0}]

    def _emissions(self, word: str, is_first: bool) -> Column:
        """By Bayes' rule, P(word | tag) is proportional to P(tag | word) / P(tag)."""
        if word in self.bare or not self.tags:
            return {word: 1.0}  # as in a grammar, a word with no tag stands for itself
        tags = self._lexicon.tags_of(word, is_first)
        return {tag: share / self.trigrams.share(tag) for tag, share in tags.items()}

    def _arcs(
        self, states: Iterable[State], column: Column
    ) -> Iterator[tuple[State, State, float]]:
        """Each way from one of the states over the next word, and its weight."""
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
