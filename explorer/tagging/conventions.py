"""How a treebank cuts and spells its words, read off its vocabulary."""

import re
import unicodedata
from collections import Counter

_ENGLISH_CLITICS = "n't 's 're 've 'll 'd 'm".split()
_SPELLINGS = {
    "(": ["-LRB-"],
    ")": ["-RRB-"],
    "[": ["-LSB-", "-LRB-", "("],
    "]": ["-RSB-", "-RRB-", ")"],
    "{": ["-LCB-", "-LRB-", "("],
    "}": ["-RCB-", "-RRB-", ")"],
    "“": ["``", '"', "«"],
    "”": ["''", '"', "»"],
    "‘": ["`", "'", "``", "“"],
    "—": ["--"],
    "–": ["--"],
    "…": ["..."],
}
"""What a treebank may have in place of what is typed, in order of preference."""
_MARKS = frozenset(',;:!?"()[]{}“”„«»‘—…¿¡。、，！？；：（）「」『』《》।؟،')
"""Words of their own, unless the treebank shows otherwise."""


class Conventions:
    def __init__(self, counts: Counter[str]) -> None:
        self.counts = counts
        self.longest = max(map(len, counts), default=1)
        unusual = {word: count for word, count in counts.items() if not word.isalnum()}
        self.separators = _separators(unusual)
        """The symbols that are cut out of a word: CRAFT's hyphen is one, and the WSJ's is not."""
        self.prefixes = self._prefixes(unusual)
        """Those that keep their hyphen even so, as in anti-mouse."""
        spelt = [word.lower().replace("’", "'") for word in unusual]
        endings = {word for word in spelt if re.fullmatch(r"n't|'[a-z]{1,2}", word)}
        self.is_english = "n't" in endings or "'s" in endings
        self.endings = sorted(endings.union(_ENGLISH_CLITICS if self.is_english else ()))
        """Clitics such as n't."""
        elided = {word for word in spelt if re.fullmatch(r"[^\W\d]+'", word)}
        self.beginnings = [] if self.is_english else sorted(elided)
        """Clitics such as the French l'."""

    def knows(self, word: str) -> bool:
        return self.spelling(word) in self.counts or self.spelling(word.lower()) in self.counts

    def spelling(self, word: str) -> str:
        """The treebank's way to write a word, if it has one.

        >>> Conventions(Counter(["-LRB-"])).spelling("(")
        '-LRB-'
        """
        if word in self.counts:
            return word
        others = [*_SPELLINGS.get(word, ()), word.replace("’", "'"), word.replace("'", "’")]
        others += (unicodedata.normalize(form, word) for form in ("NFC", "NFD"))
        return next((other for other in others if other in self.counts), word)

    def _prefixes(self, unusual: dict[str, int]) -> frozenset[str]:
        before_hyphen = Counter(word.lower().partition("-")[0] for word in unusual if "-" in word)
        return frozenset(
            prefix
            for prefix, words in before_hyphen.items()
            if prefix.isalpha() and words > max(1, self.counts[prefix] / 2)
        )


def is_symbol(character: str) -> bool:
    return unicodedata.category(character)[0] in "PS"


def _separators(unusual: dict[str, int]) -> frozenset[str]:
    """The symbols that stand alone far more often than they are part of a word."""
    alone: Counter[str] = Counter()
    inside: Counter[str] = Counter()
    for word, count in unusual.items():
        if len(word) == 1:
            alone[word] += count
        elif any(map(str.isalnum, word)) and not re.fullmatch("-[LR].B-", word):
            inside.update(dict.fromkeys(word, count))
    learned = {
        symbol for symbol in alone if is_symbol(symbol) and alone[symbol] > 2 * inside[symbol]
    }
    usual = {mark for mark in _MARKS if alone[mark] >= inside[mark] or mark in ",;:"}
    return frozenset((learned | usual) - set(".'’"))
