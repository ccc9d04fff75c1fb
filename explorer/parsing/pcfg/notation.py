"""Grammars as text that NLTK's `PCFG.fromstring` reads too.

In a typed grammar, terminals are words and labels are as they stand. An exported one begins with a
header, and keeps in comments and escapes what the notation cannot say.
"""

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Context, Decimal
from difflib import get_close_matches
from fractions import Fraction
from typing import Literal, TypeAlias

from explorer.errors import ExplorerError
from explorer.parsing.pcfg.escapes import escape_label, escape_terminal, unescape
from explorer.parsing.pcfg.grammar import Grammar, Rule, Symbol, Terminal
from explorer.parsing.pcfg.syntax import (
    MAX_DIGITS,
    NotationError,
    Piece,
    Written,
    alternatives,
    start_of,
    statements,
)

VERSION = 1
TOLERANCE = 0.01
"""NLTK's: a label's probabilities must sum to within this of 1."""

_TITLE = "# Treebank Explorer grammar, version"
_TOTAL = re.compile(rf"# (\S+) counts out of ([1-9][0-9]{{0,{MAX_DIGITS}}})")
_WORD = "/word/"
"""Marks a bare word among terminals that are tags."""
_Terminals: TypeAlias = Literal["tags", "words"] | None
"""What a header says. None is a typed grammar, which has no header."""


def write_grammar(grammar: Grammar) -> str:
    """The text that `read_grammar` turns back into the same rules and exact probabilities."""
    among_tags = any(not terminal.is_word for terminal in grammar.terminals)
    lines = [
        f"{_TITLE} {VERSION}. Terminals are {'tags' if among_tags else 'words'}.",
        "# A name between slashes stands for a character: N/prime/ is N with a prime.",
        f"%start {escape_label(grammar.start)}",
    ]
    for label, rules in grammar.expansions.items():
        total = grammar.totals[label]
        lines += ["", f"# {escape_label(label)} counts out of {total}"]
        for rule in rules:
            probability = _decimal(grammar.counts[rule], total)
            lines.append(f"{write_rule(rule, among_tags)} [{probability:f}]")
    return "\n".join(lines) + "\n"


def write_rule(rule: Rule, among_tags: bool = True) -> str:
    """Unlike `str`, this never spells two rules alike.

    >>> print(write_rule(Rule("N′", (Terminal("PRP$"), "NP", Terminal("''")))))
    N/prime/ -> 'PRP$' NP "''"
    """
    symbols = (_write_symbol(symbol, among_tags) for symbol in rule.rhs)
    return " ".join([escape_label(rule.lhs), "->", *symbols])


def _write_symbol(symbol: Symbol, among_tags: bool) -> str:
    if not isinstance(symbol, Terminal):
        return escape_label(symbol)
    text = (_WORD if symbol.is_word and among_tags else "") + escape_terminal(symbol.name)
    return f'"{text}"' if "'" in text else f"'{text}'"


def _decimal(count: int, total: int) -> Decimal:
    """As many digits as a float holds, and always enough to give the count back."""
    return Context(prec=max(17, len(str(total)) + 1)).divide(count, total)


def read_grammar(text: str, file: str = "grammar") -> Grammar:
    """The grammar of a text, with probabilities exactly as written. `file` names it in errors.

    >>> grammar = read_grammar("S -> S 'and' S [0.25] | 'rain' [0.75]")
    >>> [(str(rule), grammar.probability(rule)) for rule in grammar.rules]
    [('S → “rain”', 0.75), ('S → S “and” S', 0.25)]
    """
    lines = [line.strip() for line in re.split(r"\r\n?|\n", text.removeprefix("\ufeff"))]
    try:
        return _read(lines)
    except NotationError as error:
        raise ExplorerError(f"{file}, {error}") from None


def _read(lines: Sequence[str]) -> Grammar:
    terminals = _read_header(lines)
    start: Piece | None = None
    rules: dict[Rule, Written] = {}
    for statement in statements(lines):
        if statement[0].kind == "directive":
            start = start_of(statement)
            continue
        for written in alternatives(statement):
            rhs = tuple(_read_symbol(piece, terminals) for piece in written.rhs)
            rule = Rule(_read_name(written.lhs, written.lhs.text, terminals), rhs)
            if (first := rules.setdefault(rule, written)) is not written:
                cause = f"{rule} is on line {first.rhs[0].line} already. Keep one, with their sum."
                raise NotationError(written.rhs[0].line, cause)
    if not rules:
        raise NotationError(1, "there are no rules. One looks like S -> NP VP [1.0].")
    start = start or next(iter(rules.values())).lhs

    by_label: defaultdict[str, dict[Rule, Written]] = defaultdict(dict)
    for rule, written in rules.items():
        by_label[rule.lhs][rule] = written
    used = [piece for written in rules.values() for piece in written.rhs if piece.kind == "label"]
    for piece in [start, *used]:
        _check_defined(_read_name(piece, piece.text, terminals), piece, by_label)
    _check_cycles(rules)

    stated = {found[1]: int(found[2]) for found in map(_TOTAL.fullmatch, lines) if found}
    counts: dict[Rule, int] = {}
    totals: dict[str, int] = {}
    for label, own in by_label.items():
        _check_sum(list(own.values()))
        probabilities = [written.probability for written in own.values()]
        totals[label] = _total(probabilities, stated.get(escape_label(label)))
        counts |= {rule: round(own[rule].probability * totals[label]) for rule in own}
    return Grammar(counts, _read_name(start, start.text, terminals), totals)


def _read_header(lines: Sequence[str]) -> _Terminals:
    for number, line in enumerate(lines, start=1):
        if line.startswith(_TITLE):
            found = re.fullmatch(r" ([0-9]{1,9})\b(.*)", line.removeprefix(_TITLE))
            if found and int(found[1]) > VERSION:
                cause = f"this grammar's format is version {found[1]}, and this program reads "
                raise NotationError(number, f"{cause}up to {VERSION}. Update Treebank Explorer.")
            if found and found[2] == ". Terminals are tags.":
                return "tags"
            if found and found[2] == ". Terminals are words.":
                return "words"
            cause = f"the header should be “{_TITLE} {VERSION}. Terminals are tags.” (or words)."
            raise NotationError(number, cause)
    return None


def _read_symbol(piece: Piece, terminals: _Terminals) -> Symbol:
    if piece.kind == "label":
        return _read_name(piece, piece.text, terminals)
    text = piece.text[1:-1]
    if terminals == "tags" and text.startswith(_WORD):
        return Terminal(_read_name(piece, text.removeprefix(_WORD), terminals), is_word=True)
    return Terminal(_read_name(piece, text, terminals), is_word=terminals != "tags")


def _read_name(piece: Piece, text: str, terminals: _Terminals) -> str:
    try:
        return unescape(text) if terminals else text
    except ValueError as escape:
        cause = f"{escape} in {piece.text} names no character. A slash itself is /slash/."
        raise NotationError(piece.line, cause) from None


def _check_defined(label: str, piece: Piece, defined: Mapping[str, object]) -> None:
    if label not in defined:
        guess = get_close_matches(label.upper(), defined, n=1, cutoff=0.75)
        hint = f"Did you mean {guess[0]}?" if guess else "Add one, or put it in quotes as a word."
        raise NotationError(piece.line, f"the label {piece.text} has no rule. {hint}")


def _check_sum(own: Sequence[Written]) -> None:
    total = 0.0
    for written in own:  # one float at a time, as NLTK adds, so that we agree at the very edge
        total += float(written.probability)
    if not 1 - TOLERANCE < total < 1 + TOLERANCE:
        lhs = own[0].lhs
        raise NotationError(lhs.line, f"the probabilities of {lhs.text} sum to {total:g}, not 1.")


def _check_cycles(rules: Mapping[Rule, Written]) -> None:
    """A parse could go round a cycle of certain unary rules for ever, and be no less probable."""
    certain: dict[Symbol, Rule] = {
        rule.lhs: rule
        for rule, written in rules.items()
        if written.probability == 1 and len(rule.rhs) == 1
    }
    for symbol in list(certain):
        path = {}
        while symbol in certain:
            path[symbol] = certain.pop(symbol)
            symbol = path[symbol].rhs[0]
        if symbol in path:
            cause = f"{symbol} leads back to itself with probability 1, so it never ends."
            raise NotationError(rules[path[symbol]].lhs.line, cause)


def _total(probabilities: Sequence[Fraction], stated: int | None) -> int:
    """The total in an export's comment, unless an edit has made that untrue."""
    if stated and all(Fraction(_decimal(round(p * stated), stated)) == p for p in probabilities):
        return stated
    # A power of ten keeps each count readable as the digits that were typed.
    common, total = math.lcm(*(p.denominator for p in probabilities)), 1
    while total % common:
        total *= 10
    return total
