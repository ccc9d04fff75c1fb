"""Plain text, cut into words as a treebank would cut it.

Text is split at spaces, and each part is cut again until it is a word of the treebank or no rule
applies. So the words that come out go through unchanged a second time. NLTK's tokenisers are not
used: they know the WSJ's conventions only, and importing them takes longer than a page may.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple, Self
from unicodedata import normalize

from explorer.errors import ExplorerError
from explorer.trees.tree import Tree, word_of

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
"""These are words of their own, unless the treebank shows otherwise."""

_UNSPACED = re.compile("[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff]")
"""Thai, Lao, Burmese, Khmer, kana and Chinese characters."""
_RUN = re.compile(r"\.{2,}|-{2,}|``|''|\*{2,}")
_UNBROKEN = re.compile(r"(?:https?://|www\.)[\w./?=&%#~:+-]*[\w/]|\d(?:,\d+|:\d\d\b)+|\\/")
_OPENER = re.compile(r"""["“‘(\[{][^/]""")
_INITIALS = re.compile(r"(?:[^\W\d_]{1,2}\.){2,}|[A-Z]\.")
_UNTOKENISED = re.compile(r"""^[$(\["“‘]|[,;:!?)\]"”%]$|\w['’]\w|s['’]$""")
"""What still comes off a word in text that otherwise looks tokenised."""
_STOP_APART = re.compile(r"""\S [.。](/\S+)?( (['"”’)\]]+|-R.B-)(/\S+)?)?$""")
_MAX_CHUNK_LENGTH = 1000
"""Cutting takes time that grows with the square of a chunk's length."""
_SHORT = 4
"""An unknown word of at most this many letters before a period is taken for an abbreviation."""


class Conventions:
    """How a treebank cuts and spells its words, read off its vocabulary."""

    def __init__(self, counts: Counter[str]) -> None:
        self.counts = counts
        self.longest = max(map(len, counts), default=1)
        unusual = {word: count for word, count in counts.items() if not word.isalnum()}
        self.separators = _separators(unusual)
        """The symbols that are cut out of a word: CRAFT's hyphen is one, and the WSJ's is not."""
        self.prefixes = self._prefixes(unusual)
        """The prefixes that keep their hyphen even so, as in anti-mouse."""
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
        """Return the treebank's way to write a word, if it has one.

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
    """Return the symbols that stand alone far more often than they are part of a word."""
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


class Word(NamedTuple):
    text: str
    tag: str | None = None
    """It is None unless the user chose it."""


def join(words: Iterable[Word]) -> str:
    """Return text that splits into these words again, whichever tags are changed."""
    return " ".join(text if tag is None else f"{text}/{tag}" for text, tag in words)


class Tokeniser:
    """Cuts text by a treebank's conventions. A word may be given its tag after a slash.

    >>> from explorer import load
    >>> join(Tokeniser.learn(load().trees).split("“Don’t duck/VB,” I said (twice)."))
    "`` Do n't duck/VB , '' I said -LRB- twice -RRB- ."
    """

    def __init__(self, conventions: Conventions, tags: Iterable[str]) -> None:
        self._conventions = conventions
        self._tags = frozenset(tags)

    @classmethod
    def learn(cls, trees: Iterable[Tree]) -> Self:
        tokens = [token for tree in trees for token in tree.tokens()]
        tags = {token.label for token in tokens if not isinstance(token, str)}
        return cls(Conventions(Counter(map(word_of, tokens))), tags)

    def split(self, text: str) -> list[Word]:
        """Return the words, or raise ExplorerError at a misspelt tag or a far too long word."""
        if run := re.search(rf"(?<!\S)\S{{{_MAX_CHUNK_LENGTH + 1}}}", text):
            raise ExplorerError(
                f"The text from “{run[0][:20]}…” runs for over {_MAX_CHUNK_LENGTH:,} characters "
                "without a space. Give one sentence."
            )
        # Other white space separates too, unless a word of the treebank has it inside.
        chunks = [
            part
            for chunk in re.findall(r"\S+", text, re.ASCII)
            for part in ([chunk] if self._is_whole(chunk) else normalize("NFC", chunk).split())
        ]
        is_tokenised = _looks_tokenised(chunks)
        last = max((i for i, c in enumerate(chunks) if any(map(str.isalnum, c))), default=-1)
        words: list[Word] = []
        in_quotes = False
        for index, chunk in enumerate(chunks):
            parts = self._parts(chunk, is_tokenised, is_last=index == last)
            for position, part in enumerate(parts):
                word = self._tagged(part) or Word(part)
                spelt = word.text
                leads = position + 1 < len(parts) and not any(
                    map(str.isalnum, "".join(parts[:position]))
                )
                if spelt == '"' and spelt not in self._conventions.counts:
                    in_quotes = leads or (len(parts) == 1 and not in_quotes)
                    spelt = "“" if in_quotes else "”"
                elif spelt == "'" and leads and "`" in self._conventions.counts:
                    spelt = "`"
                spelt = self._conventions.spelling(spelt)
                words.append(word._replace(text=spelt) if self._conventions.knows(spelt) else word)
        if words and self._ends_in_abbreviation(words[-1]):
            words.append(Word("."))
        return words

    def _parts(self, chunk: str, is_tokenised: bool, is_last: bool) -> list[str]:
        parts, waiting = [], [chunk]
        while waiting:
            part = waiting.pop()
            if cuts := [at for at in self._cuts(part, is_tokenised, is_last) if 0 < at < len(part)]:
                edges = zip([0, *cuts], [*cuts, len(part)], strict=True)
                waiting += [part[start:end] for start, end in edges][::-1]
            else:
                parts.append(part)
        return parts

    def _cuts(self, part: str, is_tokenised: bool, is_last: bool) -> tuple[int, ...]:
        """Return where the first rule that applies would cut."""
        if _OPENER.match(part) and not self._is_whole(part):
            return (1,)
        if self._tagged(part):
            return ()
        if re.fullmatch(r".*[^.]\.", part):
            return () if self._keeps_period(part, is_last, is_tokenised) else (len(part) - 1,)
        if self._conventions.knows(part) or _RUN.fullmatch(part):
            return ()
        self._refuse_misspelt_tag(part)
        if at := self._edge(part):
            is_plain_text = _UNTOKENISED.search(part)
            return (at,) if is_plain_text or not is_tokenised else ()
        return () if is_tokenised else self._inner_cuts(part)

    def _edge(self, part: str) -> int:
        """Return where punctuation or a clitic comes off either end, or 0 if none does."""
        conventions = self._conventions
        plain = part.replace("’", "'")
        if plain.lower() in conventions.endings or _UNBROKEN.fullmatch(part):
            return 0
        runs = list(_RUN.finditer(part))
        if runs and runs[-1].end() == len(part):
            return runs[-1].start()
        if part[-1] in conventions.separators or plain[-1] == "'":
            return len(part) - 1
        if runs and runs[0].start() == 0:
            return runs[0].end()
        if part[0] in conventions.separators or re.match(r"`|'\D", plain):
            return 1
        if conventions.is_english and plain.lower() == "cannot":
            return len("can")
        ends = [len(part) - len(c) for c in conventions.endings if plain.lower().endswith(c)]
        ends += [len(c) for c in conventions.beginnings if plain.lower().startswith(c)]
        return min(ends, default=0)

    def _inner_cuts(self, part: str) -> tuple[int, ...]:
        if run := _RUN.search(part):
            return run.span()
        kept = {at for match in _UNBROKEN.finditer(part) for at in range(*match.span())}
        for at, character in enumerate(part):
            is_prefixed = character == "-" and part[:at].lower() in self._conventions.prefixes
            if character in self._conventions.separators and at not in kept and not is_prefixed:
                return at, at + 1
        return (self._longest_match(part),) if _UNSPACED.search(part) else ()

    def _longest_match(self, part: str) -> int:
        """Return the length of the first word, in a script that is written without spaces."""
        for length in range(min(len(part), self._conventions.longest), 0, -1):
            if part[:length] in self._conventions.counts and _UNSPACED.search(part[:length]):
                return length
        other_script = _UNSPACED.split(part, maxsplit=1)[0]
        return len(other_script) or 1

    def _keeps_period(self, part: str, is_last: bool, is_tokenised: bool) -> bool:
        stem, counts = part[:-1], self._conventions.counts
        if is_last and not is_tokenised:
            return counts[part] > counts[stem] or (
                len(part) > len("A.") and bool(_INITIALS.fullmatch(part))
            )
        if part in counts or _INITIALS.fullmatch(part):
            return True
        is_new = is_tokenised or (len(stem) <= _SHORT and not self._conventions.knows(stem))
        return stem.isalpha() and is_new and not _UNSPACED.search(stem)

    def _ends_in_abbreviation(self, last: Word) -> bool:
        """Return whether a word's period also ends the sentence, so that a treebank writes two."""
        is_abbreviation = last.text.endswith(".") and last.text[-2:-1].isalpha()
        return is_abbreviation and last.tag is None and "." in self._conventions.counts

    def _is_whole(self, chunk: str) -> bool:
        return (self._tagged(chunk) or Word(chunk)).text in self._conventions.counts

    def _tagged(self, part: str) -> Word | None:
        if part in self._conventions.counts:
            return None
        slashes = (at for at in range(1, len(part)) if part[at] == "/")  # a tag may have one
        at = next((at for at in slashes if part[at + 1 :] in self._tags), None)
        return None if at is None else Word(part[:at], part[at + 1 :])

    def _refuse_misspelt_tag(self, part: str) -> None:
        """Refuse `dog/NNN` and `dog/nn`, but let `and/or`, `km/h` and `AC/DC` pass as words."""
        word, _, typed = part.rpartition("/")
        if not word or word.isupper() or self._conventions.knows(typed):
            return
        if is_symbol(word[-1]) or not re.fullmatch(r"[A-Za-z]+\$?", typed):
            return
        alike = {tag.upper(): tag for tag in self._tags if tag[:1].upper() == typed[0].upper()}
        cutoff = 0.5 if typed.isupper() else 1
        if nearest := get_close_matches(typed.upper(), alike, n=1, cutoff=cutoff):
            raise ExplorerError(
                f"“{typed}” in “{part}” is not one of this treebank's tags. Did you mean "
                f"{word}/{alike[nearest[0]]}? If it is not a tag, put spaces around the slash."
            )


def _looks_tokenised(chunks: list[str]) -> bool:
    """Return whether the final stop stands apart, or spaces divide a script that uses none."""
    stops = bool(_STOP_APART.search(" ".join(chunks[-3:])))
    unspaced = [chunk for chunk in chunks if _UNSPACED.search(chunk)]
    has_marks_attached = any(is_symbol(character) for character in "".join(unspaced))
    return stops or (len(unspaced) > 2 and not has_marks_attached)
