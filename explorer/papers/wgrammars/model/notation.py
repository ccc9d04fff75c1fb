"""W-grammars as text: `$ADJ` is a variable, `Noun` a nonterminal and `'ball'` a terminal."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.papers.wgrammars.model.grammar import (
    Nonterminal,
    Rule,
    RuleError,
    Symbol,
    Terminal,
    Variable,
    WGrammar,
)
from explorer.papers.wgrammars.model.names import BARE, EMPTY, unescape
from explorer.parsing import lexer
from explorer.parsing.lexer import ARROW, CURLY_QUOTED, NotationError, Token

VERSION = 1
_EMPTY, _SHARED, _EXCERPT = "empty-pseudo-rules", "shared-names", "missing-rules"
_ALLOWANCES = (_EMPTY, _SHARED, _EXCERPT)

_NAME = rf"(?: < (?:[^>\\]|\\.)* > | {BARE} )"
_TOKEN = re.compile(
    rf"""(?P<arrow> {ARROW} )
       | (?P<empty> {EMPTY} (?![^\s\[\]|]) (?!\s*(?:{ARROW})) )
       | (?P<variable> \$ {_NAME} )
       | (?P<nonterminal> {_NAME} )
       | (?P<terminal> "(?:[^"\\]|\\.)*" | '(?:[^'\\]|\\.)*' | {CURLY_QUOTED} )
       | (?P<probability> \[ [^][]* \] )
       | (?P<bar> \| )
       | (?P<directive> % [\w-]* )
       | (?P<comment> \# .* )
       | (?P<stray> \S )""",
    re.VERBOSE,
)
_NUMBER = r"\s*((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\s*"
_MAX_NUMBER_LENGTH = 400


class _Written(NamedTuple):
    rule: Rule
    line: int
    has_probability: bool


def write_grammar(grammar: WGrammar) -> str:
    """Return the text that `read_grammar` turns back into an equal grammar."""
    has_shared = any(_clashes(grammar.rules))
    needs = {_EMPTY: grammar.allows_empty, _SHARED: has_shared, _EXCERPT: grammar.is_excerpt}
    lines = [f"%w-grammar {VERSION}", f"%start {grammar.start}"]
    lines += [f"%allow {name}" for name, is_needed in needs.items() if is_needed]
    for _, rules in groupby(grammar.rules, lambda rule: type(rule.lhs)):
        lines += ["", *(f"{rule} [{float(rule.probability)!r}]" for rule in rules)]
    return "\n".join(lines) + "\n"


def read_grammar(text: str, file: str = "grammar") -> WGrammar:
    r"""Read a grammar and check its constraints. `file` names it in errors.

    >>> grammar = read_grammar("S -> $X \n $X -> 'a' $X [1/4] | ε [0.75]")
    >>> [(str(rule), rule.probability) for rule in grammar.meta_rules]
    [("$X -> 'a' $X", 0.25), ('$X -> ε', 0.75)]
    """
    with lexer.errors_in(file):
        return _read(lexer.split_lines(text))


def _read(lines: Sequence[str]) -> WGrammar:
    start: Token | None = None
    allowed: set[str] = set()
    written: list[_Written] = []
    for statement in _statements(lines):
        first, *rest = statement
        if first.kind != "directive":
            written += _read_rules(statement)
        elif first.text == "%start" and len(rest) == 1 and rest[0].kind == "nonterminal":
            if start:
                raise NotationError(first.line, f"line {start.line} names the start already.")
            start = rest[0]
        elif first.text == "%allow" and rest and all(p.text in _ALLOWANCES for p in rest):
            allowed.update(token.text for token in rest)
        else:
            _check_version(first, rest)
    rules = tuple(one.rule for one in written)
    for index, symbol, earlier, other in () if _SHARED in allowed else _clashes(rules):
        cause = (
            f"{symbol.name} is in two alphabets: it is a {type(symbol).__name__.lower()} here, and "
            f"a {type(other).__name__.lower()} on line {written[earlier].line}. Rename one, or add "
            f"the line “%allow {_SHARED}”."
        )
        raise NotationError(written[index].line, cause)
    _check_stated(written)
    try:
        return WGrammar(_start(start, rules), rules, _EMPTY in allowed, _EXCERPT in allowed)
    except RuleError as error:
        raise NotationError(written[error.index].line, error.cause) from None
    except ExplorerError:
        assert start  # any other start symbol has a rule
        raise NotationError(start.line, f"the start symbol {start.text} has no rule.") from None


def _statements(lines: Sequence[str]) -> Iterator[list[Token]]:
    """Yield the tokens of each rule or directive. A line that begins with | continues a rule."""
    statement: list[Token] = []
    for tokens in lexer.tokenize(lines, _TOKEN, _why_stray):
        if statement and tokens and tokens[0].kind != "bar":
            yield statement
            statement = []
        statement += tokens
    if statement:
        yield statement


def _why_stray(character: str) -> str:
    if character in "[]<":
        return f"the bracket {character} has no partner."
    if character == "$":
        return "a variable's name must follow the $. The nonterminal $ is written <$>."
    return f"“{character}” cannot begin a name. Put the name between < and >."


def _read_rules(statement: Sequence[Token]) -> Iterator[_Written]:
    """Yield each rule of `A -> … | …`."""
    first, *rest = statement
    lhs = _read_symbol(first) if first.kind in ("variable", "nonterminal") else None
    if not isinstance(lhs, Variable | Nonterminal):
        cause = f"a rule begins with a variable or a nonterminal, not {first.text}."
        raise NotationError(first.line, cause)
    if not rest or rest[0].kind != "arrow":
        raise NotationError(first.line, f"-> must follow {lhs}: a rule rewrites a single symbol.")
    for opener, *tokens in lexer.split_alternatives(rest):
        for before, token in pairwise(tokens):
            if before.kind == "probability":
                cause = f"{token.text} comes after the probability that ends a rule."
                raise NotationError(token.line, f"{cause} Is a | missing?")
        number = tokens.pop() if tokens and tokens[-1].kind == "probability" else None
        body = tuple(_read_symbol(token) for token in tokens if token.kind != "empty")
        rule = Rule(lhs, body, _probability(number) if number else 1.0)
        yield _Written(rule, opener.line, number is not None)


def _read_symbol(token: Token) -> Symbol:
    text = token.text.removeprefix("$")
    if token.kind == "terminal" or text.startswith("<"):
        try:
            text = unescape(text[1:-1])
        except ValueError as escape:
            cause = f"{escape} in {token.text} names no character. A backslash itself is \\\\."
            raise NotationError(token.line, cause) from None
    if token.kind == "terminal":
        if not text:
            raise NotationError(token.line, f"a terminal is empty. For nothing, write {EMPTY}.")
        return Terminal(text)
    return Variable(text) if token.kind == "variable" else Nonterminal(text)


def _probability(token: Token) -> float:
    text = token.text[1:-1]
    found = len(text) <= _MAX_NUMBER_LENGTH and re.fullmatch(f"{_NUMBER}(?:/{_NUMBER})?", text)
    if not found or not float(found[2] or 1):
        cause = f"{token.text} is not a probability. One looks like [0.25] or [1/4]."
        raise NotationError(token.line, cause)
    return float(found[1]) / float(found[2] or 1)


def _start(named: Token | None, rules: Sequence[Rule]) -> Nonterminal:
    for symbol in [_read_symbol(named)] if named else [rule.lhs for rule in rules]:
        if isinstance(symbol, Nonterminal):
            return symbol
    raise NotationError(1, "there is no pseudo-rule to start from. One looks like S -> $ADJ Noun.")


def _check_version(directive: Token, rest: Sequence[Token]) -> None:
    stated = " ".join(token.text for token in rest)
    if directive.text != "%w-grammar" or not re.fullmatch("[1-9][0-9]{0,8}", stated):
        cause = (
            f"a directive is “%w-grammar {VERSION}”, “%start” with one nonterminal, or “%allow” "
            f"with {', '.join(_ALLOWANCES[:-1])} or {_ALLOWANCES[-1]}."
        )
        raise NotationError(directive.line, cause)
    lexer.check_version(int(stated), VERSION, directive.line)


def _check_stated(written: Sequence[_Written]) -> None:
    """Only a symbol's sole rule may leave out its probability."""
    first: dict[Symbol, _Written] = {}
    for one in written:
        if (other := first.setdefault(one.rule.lhs, one)) is not one:
            for rule, line, has_probability in (other, one):
                if not has_probability:
                    cause = f"{rule} has no probability, and {rule.lhs} has other rules."
                    raise NotationError(line, f"{cause} Add one, as in [0.5].")


def _clashes(rules: Sequence[Rule]) -> Iterator[tuple[int, Symbol, int, Symbol]]:
    """Yield each use of a name that another alphabet had first: both rules' indices and symbols."""
    first: dict[str, tuple[int, Symbol]] = {}
    for index, rule in enumerate(rules):
        for symbol in (rule.lhs, *rule.body):
            earlier, other = first.setdefault(symbol.name, (index, symbol))
            if other != symbol:
                yield index, symbol, earlier, other
