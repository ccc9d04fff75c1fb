"""The syntax of NLTK's notation for PCFGs: from lines of text to the rules that they spell."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import regex

MAX_DIGITS = 100
"""In a probability. Many more could make it too small for a float."""

# Beyond NLTK: what a word processor makes of arrows and quotes, and a comment after a rule.
_PIECE = regex.compile(
    r"""(?P<arrow> -> | → | [–—]> )
      | (?P<label> [\w\p{N}/] [\w\p{N}/^<>-]* )
      | (?P<terminal> "[^"]*" | '[^']*' | [‘’][^‘’]*[‘’] | [“”][^“”]*[“”] )
      | (?P<probability> \[ [^][]* \] )
      | (?P<bar> \| )
      | (?P<directive> % \s* \w* )
      | (?P<comment> \# .* )
      | (?P<continuation> \\ \s* $ )
      | (?P<stray> \S )""",
    regex.VERBOSE,
)


class NotationError(Exception):
    """A cause and its line. The reader adds the file's name."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")


class Piece(NamedTuple):
    kind: str
    """The name of a group in `_PIECE`."""
    text: str
    line: int


class Written(NamedTuple):
    """A rule as it stands in the text."""

    lhs: Piece
    rhs: list[Piece]
    probability: Fraction


def statements(lines: Sequence[str]) -> Iterator[list[Piece]]:
    """The pieces of each line that has any, with those of the lines that continue it."""
    pieces: list[Piece] = []
    for number, line in enumerate(lines, start=1):
        kind = ""
        for match in _PIECE.finditer(line):
            kind = str(match.lastgroup)
            if kind == "stray":
                raise NotationError(number, _why_stray(match[0]))
            if kind not in ("comment", "continuation"):
                pieces.append(Piece(kind, match[0], number))
        if pieces and (kind != "continuation" or number == len(lines)):
            yield pieces
            pieces = []


def _why_stray(character: str) -> str:
    if character in "\"'‘’“”":
        return f"the quote {character} is never closed."
    if character in "[]":
        return f"the bracket {character} has no partner. A probability looks like [0.5]."
    shown = f"“{character}”" if character.isprintable() else f"U+{ord(character):04X}"
    return (
        f"{shown} cannot stand here. A rule looks like NP -> 'the' N [0.5]: words go in quotes, "
        "and labels have only letters, digits and _ / ^ < > -."
    )


def start_of(statement: Sequence[Piece]) -> Piece:
    """The label that a directive names."""
    directive, *rest = statement
    if directive.text[1:].strip() != "start" or [piece.kind for piece in rest] != ["label"]:
        raise NotationError(directive.line, "the only directive is %start, with one label.")
    return rest[0]


def alternatives(statement: Sequence[Piece]) -> Iterator[Written]:
    """The rules of `A -> … | …`."""
    lhs, *rest = statement
    if lhs.kind != "label":
        hint = " To continue a rule, end the line above with \\." if lhs.kind == "bar" else ""
        raise NotationError(lhs.line, f"a rule begins with a label, not {lhs.text}.{hint}")
    if not rest or rest[0].kind != "arrow":
        cause = "put a space before the arrow in" if "->" in lhs.text else "-> must follow"
        raise NotationError(lhs.line, f"{cause} “{lhs.text}”.")
    groups = [[rest[0]]]  # each begins with its arrow or bar
    for piece in rest[1:]:
        if piece.kind in ("arrow", "directive"):
            raise NotationError(piece.line, f"“{piece.text}” is inside a rule. Start a new line.")
        if piece.kind == "bar":
            groups.append([])
        groups[-1].append(piece)
    for group in groups:
        yield _alternative(lhs, group)


def _alternative(lhs: Piece, group: Sequence[Piece]) -> Written:
    rhs = [piece for piece in group if piece.kind in ("label", "terminal")]
    numbers = [piece for piece in group if piece.kind == "probability"]
    line, rule = group[-1].line, " ".join([lhs.text, "->", *(piece.text for piece in rhs)])
    if not rhs or any(piece.kind == "terminal" and len(piece.text) == 2 for piece in rhs):
        cause = f"a rule of {lhs.text} has an empty {'word' if rhs else 'right-hand side'}"
        raise NotationError(line, f"{cause}. The parser needs every symbol to cover a word.")
    if not numbers:
        raise NotationError(line, f"{rule} has no probability. Add one, as in [0.5].")
    if len(numbers) > 1:
        raise NotationError(line, f"{rule} has {len(numbers)} probabilities. Is a | missing?")
    return Written(lhs, rhs, _probability(numbers[0], rule))


def _probability(piece: Piece, rule: str) -> Fraction:
    digits = piece.text[1:-1].strip()
    if not re.fullmatch(r"\d+(\.\d*)?|\.\d+", digits):
        cause = f"{piece.text} is not a probability. Use only digits and a point, as in [0.001]."
    elif len(digits.replace(".", "")) > MAX_DIGITS:
        cause = f"the probability of {rule} has over {MAX_DIGITS} digits."
    elif (probability := Fraction(digits)) > 1:
        cause = f"the probability of {rule} is {digits}, which is over 1."
    elif not probability:
        cause = f"{rule} has probability 0, so no tree can use it. Remove it, or give it more."
    else:
        return probability
    raise NotationError(piece.line, cause)
