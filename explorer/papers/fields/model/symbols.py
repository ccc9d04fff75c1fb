"""What the notations for grammars and corpora share: symbols, signs, comments and versions."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from explorer.errors import ExplorerError

VERSION = 1
MAX_LETTERS = 500_000
_BARE = r"""(?!['%])(?:(?!->)[^\s()\[\]<>⟨⟩=:|#&"“”→])+"""
_PIECE = re.compile(
    rf"""\s*(?:(?P<comment>\#.*)
    |(?P<sign>-+>|→|[()<>⟨⟩=:|%])
    |\[(?P<tag>\w+)\]
    |["“](?P<sentence>[^"“”]*)["”]
    |'(?P<quoted>(?:[^'\\]|\\.)+)'
    |(?P<symbol>{_BARE})
    |(?P<stray>\S))""",
    re.VERBOSE,
)
_SAME_SIGN = {"→": "->", "⟨": "<", "⟩": ">"}
_UNSEEN = dict.fromkeys(map(ord, "\ufeff\u200b"))


class Piece(NamedTuple):
    kind: str
    """`symbol`, `tag`, `sentence`, `_` for an unlabelled node, `ε`, or the sign itself."""
    text: str
    line: int


class MistakeError(Exception):
    """A fault at a line, in a text whose name is not known here."""

    def __init__(self, line: int, cause: str) -> None:
        self.line, self.cause = line, cause


@contextmanager
def reading(text: str, name: str) -> Iterator[None]:
    """Turn a mistake into a message that quotes its line."""
    if len(text) > MAX_LETTERS:
        raise ExplorerError(f"{name}: it is over the limit of {MAX_LETTERS:,} characters.")
    try:
        yield
    except MistakeError as mistake:
        line = _lines(text)[mistake.line - 1].strip()
        quoted = line if len(line) <= 120 else f"{line[:120]}…"
        raise ExplorerError(f"{name}, line {mistake.line}: {mistake.cause}.\n{quoted}") from None


def _lines(text: str) -> list[str]:
    return re.split(r"\r\n?|\n", text.translate(_UNSEEN))


def lines_of_pieces(text: str) -> Iterator[list[Piece]]:
    """The lines that hold more than a comment."""
    for number, line in enumerate(_lines(text), 1):
        matches = (match for match in _PIECE.finditer(line.strip()) if match.lastgroup != "comment")
        if pieces := [_piece(match, number) for match in matches]:
            yield pieces


def _piece(match: re.Match[str], line: int) -> Piece:
    kind = match.lastgroup or ""
    text = match[kind]
    if kind == "stray":
        if text in "'\"“”":
            raise MistakeError(line, f"the quotation mark {text} has no partner")
        raise MistakeError(line, f"“{text}” has no meaning here; in a symbol, write '{text}'")
    if kind == "quoted":
        return Piece("symbol", re.sub(r"\\(.)", r"\1", text), line)
    if kind == "sign":
        return Piece(_SAME_SIGN.get(text, text[-2:]), text, line)
    return Piece(text if kind == "symbol" and text in ("_", "ε") else kind, text, line)


def spelt(symbol: str) -> str:
    r"""A label or an attribute as the notations write it.

    >>> print(*map(spelt, ["PRP$", "", ":", "'s"]))
    PRP$ _ ':' '\'s'
    """
    if re.fullmatch(_BARE, symbol) and symbol not in ("_", "ε"):
        return symbol
    return "'" + re.sub(r"(['\\])", r"\\\1", symbol) + "'" if symbol else "_"


class Pieces:
    """A cursor over the pieces of one rule or one corpus entry."""

    def __init__(self, pieces: list[Piece]) -> None:
        self._left = [Piece("end", "", pieces[-1].line), *pieces[::-1]]

    def peek(self, ahead: int = 0) -> Piece:
        return self._left[max(len(self._left) - 1 - ahead, 0)]

    def skip(self, kind: str) -> bool:
        """Pass the next piece if it is of this kind."""
        return self.peek().kind == kind and bool(self.take(kind, kind))

    def take(self, kind: str, wanted: str) -> Piece:
        piece = self.peek()
        if piece.kind != kind:
            found = "the line ends" if piece.kind == "end" else f"there is “{piece.text}”"
            raise MistakeError(piece.line, f"expected {wanted}, but {found}")
        return piece if kind == "end" else self._left.pop()

    def attribute(self, place: int) -> str:
        """The attribute before a colon. A child that has none is named by its place."""
        if self.peek(1).kind != ":":
            return str(place)
        name = self.take("symbol", "an attribute").text
        self.skip(":")
        return name


def directive(line: list[Piece], kind: str, others: tuple[str, ...] = ()) -> tuple[str, str]:
    """The name and value in a line such as `%start S`. A version line is checked here."""
    pieces, number = Pieces(line[1:] or line), line[0].line
    name = pieces.take("symbol", "a name after %").text
    if name in ("grammar", "corpus") and name != kind:
        raise MistakeError(number, f"this is a {name}, where a {kind} is needed")
    if name not in (kind, *others):
        known = ", ".join(f"%{known}" for known in (kind, *others))
        raise MistakeError(number, f"%{name} is unknown; a {kind} may have {known}")
    value = pieces.take("symbol", f"a value after %{name}").text
    pieces.take("end", "the end of the line")
    if name == kind and value != str(VERSION):
        raise MistakeError(number, f"this release reads version {VERSION}, not version {value}")
    return name, value


def versioned(text: str, kind: str) -> str:
    """A grammar or corpus as it is saved: as typed, under a line that gives its version."""
    has_version = re.search(rf"^\s*%\s*{kind}\b", text, re.MULTILINE)
    return f"%{kind} {VERSION}\n" * (not has_version) + text.rstrip("\n") + "\n"
