"""The syntax of the notation: from lines of text to the rules that they spell."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from explorer.papers.wgrammars.model.grammar import Nonterminal, Rule, Symbol, Terminal, Variable
from explorer.papers.wgrammars.model.names import ARROW, BARE, EMPTY, unescape
from explorer.parsing.pcfg.syntax import NotationError, Piece

_NAME = rf"(?: < (?:[^>\\]|\\.)* > | {BARE} )"
_PIECE = re.compile(
    rf"""(?P<arrow> {ARROW} )
       | (?P<empty> {EMPTY} (?![^\s\[\]|]) (?!\s*(?:{ARROW})) )
       | (?P<variable> \$ {_NAME} )
       | (?P<nonterminal> {_NAME} )
       | (?P<terminal> "(?:[^"\\]|\\.)*" | '(?:[^'\\]|\\.)*' | [‘’][^‘’]*[‘’] | [“”][^“”]*[“”] )
       | (?P<probability> \[ [^][]* \] )
       | (?P<bar> \| )
       | (?P<directive> % [\w-]* )
       | (?P<comment> \# .* )
       | (?P<stray> \S )""",
    re.VERBOSE,
)
_NUMBER = r"\s*((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\s*"
_LONGEST_NUMBER = 400


class Written(NamedTuple):
    rule: Rule
    line: int
    has_probability: bool


def statements(lines: Sequence[str]) -> Iterator[list[Piece]]:
    """The pieces of each line that has any, with those of the lines that continue it with |."""
    statement: list[Piece] = []
    for number, line in enumerate(lines, start=1):
        pieces = []
        for match in _PIECE.finditer(line):
            if match.lastgroup == "stray":
                raise NotationError(number, _why_stray(match[0]))
            if match.lastgroup != "comment":
                pieces.append(Piece(str(match.lastgroup), match[0], number))
        if statement and pieces and pieces[0].kind != "bar":
            yield statement
            statement = []
        statement += pieces
    if statement:
        yield statement


def _why_stray(character: str) -> str:
    if character in "\"'‘’“”":
        return f"the quote {character} is never closed."
    if character in "[]<":
        return f"the bracket {character} has no partner."
    if character == "$":
        return "a variable's name must follow the $. The nonterminal $ is written <$>."
    return f"“{character}” cannot begin a name. Put the name between < and >."


def read_rules(statement: Sequence[Piece]) -> Iterator[Written]:
    """The rules of `A -> … | …`."""
    first, *rest = statement
    lhs = read_piece(first) if first.kind in ("variable", "nonterminal") else None
    if not isinstance(lhs, Variable | Nonterminal):
        cause = f"a rule begins with a variable or a nonterminal, not {first.text}."
        raise NotationError(first.line, cause)
    if not rest or rest[0].kind != "arrow":
        raise NotationError(first.line, f"-> must follow {lhs}: a rule rewrites a single symbol.")
    groups = [[rest[0]]]  # each begins with its arrow or bar
    for piece in rest[1:]:
        if piece.kind in ("arrow", "directive"):
            raise NotationError(piece.line, f"“{piece.text}” is inside a rule. Start a new line.")
        if piece.kind == "bar":
            groups.append([])
        elif groups[-1][-1].kind == "probability":
            cause = f"{piece.text} comes after the probability that ends a rule. Is a | missing?"
            raise NotationError(piece.line, cause)
        groups[-1].append(piece)
    for opener, *pieces in groups:
        number = pieces.pop() if pieces and pieces[-1].kind == "probability" else None
        body = tuple(read_piece(piece) for piece in pieces if piece.kind != "empty")
        rule = Rule(lhs, body, _probability(number) if number else 1.0)
        yield Written(rule, opener.line, number is not None)


def read_piece(piece: Piece) -> Symbol:
    text = piece.text[piece.kind == "variable" :]
    if piece.kind == "terminal" or text.startswith("<"):
        try:
            text = unescape(text[1:-1])
        except ValueError as escape:
            cause = f"{escape} in {piece.text} names no character. A backslash itself is \\\\."
            raise NotationError(piece.line, cause) from None
    if piece.kind == "terminal":
        if not text:
            raise NotationError(piece.line, f"a terminal is empty. For nothing, write {EMPTY}.")
        return Terminal(text)
    return Variable(text) if piece.kind == "variable" else Nonterminal(text)


def _probability(piece: Piece) -> float:
    text = piece.text[1:-1]
    found = len(text) <= _LONGEST_NUMBER and re.fullmatch(f"{_NUMBER}(?:/{_NUMBER})?", text)
    if not found or not float(found[2] or 1):
        cause = f"{piece.text} is not a probability. One looks like [0.25] or [1/4]."
        raise NotationError(piece.line, cause)
    return float(found[1]) / float(found[2] or 1)
