"""Grammars as text that NLTK's `PCFG.fromstring` reads too.

In a typed grammar, terminals are words and labels are as they stand. An exported one begins with a
header, and keeps in comments and escapes what the notation cannot say.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Context, Decimal
from difflib import get_close_matches
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

import regex

from explorer.parsing import lexer
from explorer.parsing.lexer import ARROW, CURLY_QUOTED, NotationError, Token
from explorer.parsing.pcfg.escapes import escape_label, escape_terminal, unescape
from explorer.parsing.pcfg.grammar import Grammar, Rule, Symbol, Terminal

VERSION = 1
TOLERANCE = 0.01
"""A label's probabilities must sum to within this of 1, as in NLTK."""
MAX_DIGITS = 100
"""A probability with many more digits than this could be too small for a float."""

# NLTK itself takes only straight arrows and quotes, and no comment after a rule.
_TOKEN = regex.compile(
    rf"""(?P<arrow> {ARROW} )
       | (?P<label> [\w\p{{N}}/] [\w\p{{N}}/^<>-]* )
       | (?P<terminal> "[^"]*" | '[^']*' | {CURLY_QUOTED} )
       | (?P<probability> \[ [^][]* \] )
       | (?P<bar> \| )
       | (?P<directive> % \s* \w* )
       | (?P<comment> \# .* )
       | (?P<continuation> \\ \s* $ )
       | (?P<stray> \S )""",
    regex.VERBOSE,
)
_TITLE = "# Treebank Explorer grammar, version"
_TOTAL = re.compile(rf"# (\S+) counts out of ([1-9][0-9]{{0,{MAX_DIGITS}}})")
_WORD = "/word/"
"""This prefix marks a bare word among terminals that are tags."""
_Terminals: TypeAlias = Literal["tags", "words"] | None
"""This is what a header says. A typed grammar has no header, and so None."""


class _Written(NamedTuple):
    """A rule as it stands in the text."""

    lhs: Token
    rhs: list[Token]
    probability: Fraction


def write_grammar(grammar: Grammar) -> str:
    """Return the text that `read_grammar` turns back into the same rules and probabilities."""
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
    """Return a rule in the notation. Unlike `str`, this never spells two rules alike.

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
    """Divide to as many digits as a float holds, and always enough to give the count back."""
    return Context(prec=max(17, len(str(total)) + 1)).divide(count, total)


def read_grammar(text: str, file: str = "grammar") -> Grammar:
    """Read a grammar, with its probabilities exactly as written. `file` names it in errors.

    >>> grammar = read_grammar("S -> S 'and' S [0.25] | 'rain' [0.75]")
    >>> [(str(rule), grammar.probability(rule)) for rule in grammar.rules]
    [('S → “rain”', 0.75), ('S → S “and” S', 0.25)]
    """
    with lexer.errors_in(file):
        return _read(lexer.split_lines(text))


def _read(lines: Sequence[str]) -> Grammar:
    terminals = _read_header(lines)
    start: Token | None = None
    rules: dict[Rule, _Written] = {}
    for statement in _statements(lines):
        if statement[0].kind == "directive":
            start = _start_of(statement)
            continue
        for written in _alternatives(statement):
            rhs = tuple(_read_symbol(token, terminals) for token in written.rhs)
            rule = Rule(_read_name(written.lhs, written.lhs.text, terminals), rhs)
            if (first := rules.setdefault(rule, written)) is not written:
                cause = f"{rule} is on line {first.rhs[0].line} already. Keep one, with their sum."
                raise NotationError(written.rhs[0].line, cause)
    if not rules:
        raise NotationError(1, "there are no rules. One looks like S -> NP VP [1.0].")
    start = start or next(iter(rules.values())).lhs

    by_label: defaultdict[str, dict[Rule, _Written]] = defaultdict(dict)
    for rule, written in rules.items():
        by_label[rule.lhs][rule] = written
    used = [token for written in rules.values() for token in written.rhs if token.kind == "label"]
    for token in [start, *used]:
        _check_defined(_read_name(token, token.text, terminals), token, by_label)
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
            if found:
                lexer.check_version(int(found[1]), VERSION, number)
            if found and found[2] == ". Terminals are tags.":
                return "tags"
            if found and found[2] == ". Terminals are words.":
                return "words"
            cause = f"the header should be “{_TITLE} {VERSION}. Terminals are tags.” (or words)."
            raise NotationError(number, cause)
    return None


def _statements(lines: Sequence[str]) -> Iterator[list[Token]]:
    """Yield the tokens of each rule or directive. A backslash continues one on the next line."""
    statement: list[Token] = []
    for tokens in lexer.tokenize(lines, _TOKEN, _why_stray):
        statement += tokens
        if tokens and tokens[-1].kind == "continuation":
            statement.pop()
        elif statement:
            yield statement
            statement = []
    if statement:
        yield statement


def _why_stray(character: str) -> str:
    if character in "[]":
        return f"the bracket {character} has no partner. A probability looks like [0.5]."
    shown = f"“{character}”" if character.isprintable() else f"U+{ord(character):04X}"
    return (
        f"{shown} cannot stand here. A rule looks like NP -> 'the' N [0.5]: words go in quotes, "
        "and labels have only letters, digits and _ / ^ < > -."
    )


def _start_of(statement: Sequence[Token]) -> Token:
    """Return the label that `%start` names."""
    directive, *rest = statement
    if directive.text[1:].strip() != "start" or [token.kind for token in rest] != ["label"]:
        raise NotationError(directive.line, "the only directive is %start, with one label.")
    return rest[0]


def _alternatives(statement: Sequence[Token]) -> Iterator[_Written]:
    """Yield each rule of `A -> … | …`."""
    lhs, *rest = statement
    if lhs.kind != "label":
        hint = " To continue a rule, end the line above with \\." if lhs.kind == "bar" else ""
        raise NotationError(lhs.line, f"a rule begins with a label, not {lhs.text}.{hint}")
    if not rest or rest[0].kind != "arrow":
        cause = "put a space before the arrow in" if "->" in lhs.text else "-> must follow"
        raise NotationError(lhs.line, f"{cause} “{lhs.text}”.")
    for group in lexer.split_alternatives(rest):
        yield _alternative(lhs, group)


def _alternative(lhs: Token, group: Sequence[Token]) -> _Written:
    rhs = [token for token in group if token.kind in ("label", "terminal")]
    numbers = [token for token in group if token.kind == "probability"]
    line, rule = group[-1].line, " ".join([lhs.text, "->", *(token.text for token in rhs)])
    if not rhs or any(token.kind == "terminal" and len(token.text) == 2 for token in rhs):
        cause = f"a rule of {lhs.text} has an empty {'word' if rhs else 'right-hand side'}"
        raise NotationError(line, f"{cause}. The parser needs every symbol to cover a word.")
    if not numbers:
        raise NotationError(line, f"{rule} has no probability. Add one, as in [0.5].")
    if len(numbers) > 1:
        raise NotationError(line, f"{rule} has {len(numbers)} probabilities. Is a | missing?")
    return _Written(lhs, rhs, _probability(numbers[0], rule))


def _probability(token: Token, rule: str) -> Fraction:
    digits = token.text[1:-1].strip()
    if not re.fullmatch(r"\d+(\.\d*)?|\.\d+", digits):
        cause = f"{token.text} is not a probability. Use only digits and a point, as in [0.001]."
    elif len(digits.replace(".", "")) > MAX_DIGITS:
        cause = f"the probability of {rule} has over {MAX_DIGITS} digits."
    elif (probability := Fraction(digits)) > 1:
        cause = f"the probability of {rule} is {digits}, which is over 1."
    elif not probability:
        cause = f"{rule} has probability 0, so no tree can use it. Remove it, or give it more."
    else:
        return probability
    raise NotationError(token.line, cause)


def _read_symbol(token: Token, terminals: _Terminals) -> Symbol:
    if token.kind == "label":
        return _read_name(token, token.text, terminals)
    text = token.text[1:-1]
    if terminals == "tags" and text.startswith(_WORD):
        return Terminal(_read_name(token, text.removeprefix(_WORD), terminals), is_word=True)
    return Terminal(_read_name(token, text, terminals), is_word=terminals != "tags")


def _read_name(token: Token, text: str, terminals: _Terminals) -> str:
    try:
        return unescape(text) if terminals else text
    except ValueError as escape:
        cause = f"{escape} in {token.text} names no character. A slash itself is /slash/."
        raise NotationError(token.line, cause) from None


def _check_defined(label: str, token: Token, defined: Mapping[str, object]) -> None:
    if label not in defined:
        guess = get_close_matches(label.upper(), defined, n=1, cutoff=0.75)
        hint = f"Did you mean {guess[0]}?" if guess else "Add one, or put it in quotes as a word."
        raise NotationError(token.line, f"the label {token.text} has no rule. {hint}")


def _check_sum(own: Sequence[_Written]) -> None:
    total = 0.0
    for written in own:  # one float at a time, as NLTK adds, so that we agree at the very edge
        total += float(written.probability)
    if not 1 - TOLERANCE < total < 1 + TOLERANCE:
        lhs = own[0].lhs
        raise NotationError(lhs.line, f"the probabilities of {lhs.text} sum to {total:g}, not 1.")


def _check_cycles(rules: Mapping[Rule, _Written]) -> None:
    """Refuse a cycle of unary rules of probability 1, which a parse could go round for ever."""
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
    """Return a label's total count: the one that an export states, unless an edit belies it."""
    if stated and all(Fraction(_decimal(round(p * stated), stated)) == p for p in probabilities):
        return stated
    # A power of ten keeps each count readable as the digits that were typed.
    common, total = math.lcm(*(p.denominator for p in probabilities)), 1
    while total % common:
        total *= 10
    return total
