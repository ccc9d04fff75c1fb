"""The lexer for grammars that users type: PCFGs, W-grammars and attribute-value grammars.

A notation lists its kinds of token as the named groups of one regular expression. The last is
`stray`, which takes any other character, so that nothing is skipped in silence. Every token keeps
the number of its line, and so every error can name one.

>>> pattern = re.compile(rf"(?P<arrow>{ARROW})|(?P<label>\\w+)|(?P<comment>#.*)|(?P<stray>\\S)")
>>> for tokens in tokenize(split_lines("S → A  # a remark\\r\\nA"), pattern, repr):
...     print([tuple(token) for token in tokens])
[('label', 'S', 1), ('arrow', '→', 1), ('label', 'A', 1)]
[('label', 'A', 2)]
"""

import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import regex

from explorer.errors import ExplorerError

# A word processor turns -> into a dash or an arrow, and straight quotes into curly ones.
ARROW = r"->|→|[–—]>"
CURLY_QUOTED = r"[‘’][^‘’]*[‘’]|[“”][^“”]*[“”]"
_QUOTES = "\"'‘’“”"
_MAX_QUOTED = 120


class Token(NamedTuple):
    kind: str
    """The name of the group that matched it."""
    text: str
    line: int


class NotationError(Exception):
    """A mistake on a line of a text. `errors_in` adds the text's name."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")
        self.line = line


@contextmanager
def errors_in(name: str, quoting: Sequence[str] = ()) -> Iterator[None]:
    """Turn a `NotationError` into a message for the user. Given the lines, it quotes its own."""
    try:
        yield
    except NotationError as error:
        message = f"{name}, {error}"
        if quoting:
            line = quoting[error.line - 1]
            message += f"\n{line}" if len(line) <= _MAX_QUOTED else f"\n{line[:_MAX_QUOTED]}…"
        raise ExplorerError(message) from None


def split_lines(text: str) -> list[str]:
    """Return the stripped lines, whichever system ended them, with no byte order mark."""
    return [line.strip() for line in re.split(r"\r\n?|\n", text.removeprefix("\ufeff"))]


def tokenize(
    lines: Sequence[str],
    pattern: "re.Pattern[str] | regex.Pattern[str]",
    why_stray: Callable[[str], str],
) -> Iterator[list[Token]]:
    """Yield a list of tokens for every line, even a blank one. A `comment` is left out.

    `why_stray` explains a stray character, unless that is a quote with no partner.
    """
    for number, line in enumerate(lines, start=1):
        tokens = [Token(str(match.lastgroup), match[0], number) for match in pattern.finditer(line)]
        for kind, text, _ in tokens:
            if kind == "stray":
                cause = f"the quote {text} is never closed." if text in _QUOTES else why_stray(text)
                raise NotationError(number, cause)
        yield [token for token in tokens if token.kind != "comment"]


def split_alternatives(tokens: Sequence[Token]) -> list[list[Token]]:
    """Split the `-> … | …` of a rule into lists, each of which begins with its `arrow` or `bar`."""
    alternatives = [[tokens[0]]]
    for token in tokens[1:]:
        if token.kind in ("arrow", "directive"):
            raise NotationError(token.line, f"“{token.text}” is inside a rule. Start a new line.")
        if token.kind == "bar":
            alternatives.append([])
        alternatives[-1].append(token)
    return alternatives


def check_version(stated: int, latest: int, line: int) -> None:
    """Refuse a grammar that a later release wrote."""
    if stated > latest:
        cause = f"this grammar's format is version {stated}, and this program reads up to {latest}"
        raise NotationError(line, f"{cause}. Update Treebank Explorer.")


def is_character(code: int) -> bool:
    """Say whether an escape may name this code point. Half of a surrogate pair is not text."""
    return code <= sys.maxunicode and not 0xD800 <= code <= 0xDFFF
