"""Which tags a word may have: from its own counts if it is common, or else from its spelling."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

_RARE = 5
"""Words seen at most this often show how unknown words behave, and may have tags not yet seen."""
_SUFFIX_LETTERS = 5
_CLUE_PRIOR_WEIGHT = 6.0
"""How many words the guess from the broader clues is worth, beside those that share a finer one."""
_WORD_PRIOR_WEIGHT = 0.4
"""How many occurrences the guess from its spelling is worth, beside a rare word's own."""
_MAX_TAGS = 10
_NEGLIGIBLE = 0.002


class Lexicon:
    """P(tag | word), estimated from how often each word has each tag.

    >>> lexicon = Lexicon({("walked", "VBD"): 1, ("talked", "VBD"): 1, ("owls", "NNS"): 2})
    >>> list(lexicon.tags_of("stalked"))
    ['VBD', 'NNS']
    """

    def __init__(self, counts: Mapping[tuple[str, str], int]) -> None:
        self._words: dict[str, dict[str, int]] = {}
        for (word, tag), count in counts.items():
            self._words.setdefault(word, {})[tag] = count
        rare = [word for word, tags in self._words.items() if sum(tags.values()) <= _RARE]
        self._clues: defaultdict[str, list[str]] = defaultdict(list)
        for word in rare or self._words:
            for clue in _clues(word):
                self._clues[clue] += self._words[word]
        self._guesses: dict[str, dict[str, float]] = {}

    def __contains__(self, word: str) -> bool:
        return bool(self._counts(word))

    def tags_of(self, word: str, is_first: bool = False) -> dict[str, float]:
        """Return P(tag | word) for the likely tags, most probable first."""
        counts, guess = Counter(self._counts(word)), None
        lower = word.lower()
        # A capital says little on a sentence's first word, or on a known word in a heading.
        if lower != word and is_first:
            counts.update(self._counts(lower))
            guess = _mix(self._guess(lower), self._guess(word), 1)
        elif lower != word and lower in self:
            guess = _mix(self.tags_of(lower), self._guess(word), 2)
        if counts.total() > _RARE:
            return {tag: count / counts.total() for tag, count in counts.most_common()}
        shares = _mix(counts, guess or self._guess(word), _WORD_PRIOR_WEIGHT)
        likely = sorted(shares, key=lambda tag: (-shares[tag], tag))[:_MAX_TAGS]
        return {
            tag: shares[tag] for tag in likely if shares[tag] >= _NEGLIGIBLE * shares[likely[0]]
        }

    def _counts(self, word: str) -> Mapping[str, int]:
        r"""Return how often a word has each tag. Penn's files write 1/2 as `1\/2`."""
        return self._words.get(word) or self._words.get(word.replace("/", "\\/"), {})

    def _guess(self, word: str) -> dict[str, float]:
        """Guess tags from spelling.

        Each finer clue refines the last guess (successive abstraction).
        """
        guess: dict[str, float] = {}
        for clue in _clues(word):
            if clue not in self._clues:
                break
            if clue not in self._guesses:
                self._guesses[clue] = _mix(Counter(self._clues[clue]), guess, _CLUE_PRIOR_WEIGHT)
            guess = self._guesses[clue]
        return guess


def _clues(word: str) -> Iterator[str]:
    """Yield ever finer descriptions of a word: nothing, its shape, then that and its last letters.

    >>> list(_clues("B-52"))
    ['', 'A9-', 'A9- 2', 'A9- 52', 'A9- -52', 'A9- B-52']
    """
    shape = "A" if word[:1].isupper() else "a" if any(map(str.isalpha, word)) else "."
    if not word.isalpha():
        shape += "9" if any(map(str.isdigit, word)) else ""
        shape += "-" if "-" in word else ""
    yield ""
    yield shape
    for length in range(1, min(len(word), _SUFFIX_LETTERS) + 1):
        yield f"{shape} {word[-length:]}"


def _mix(
    counts: Mapping[str, float], prior: Mapping[str, float], weight: float
) -> dict[str, float]:
    """Return relative frequencies, after adding `weight` occurrences shared out as in `prior`."""
    total = sum(counts.values()) + (weight if prior else 0)
    mixed = {tag: weight * share / total for tag, share in prior.items()}
    for tag, count in counts.items():
        mixed[tag] = mixed.get(tag, 0) + count / total
    return mixed
