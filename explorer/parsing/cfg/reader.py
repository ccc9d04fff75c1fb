"""Read a grammar as courses write it. What has to be assumed goes in the grammar's notes.

Three layouts are known by their content: rules with arrows, as in NLTK and textbooks; what NLTK
prints for a grammar; and lines of `weight label symbols…`, as in .gr files.
"""

import ast
import math
import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from fractions import Fraction
from typing import NamedTuple

import regex

from explorer.errors import ExplorerError
from explorer.parsing import lexer
from explorer.parsing.cfg.grammar import CFG
from explorer.parsing.lexer import CURLY_QUOTED, NotationError, Token
from explorer.parsing.pcfg.grammar import Rule, Symbol, Terminal
from explorer.parsing.pcfg.notation import MAX_DIGITS, Header, read_header
from explorer.treebank.decoding import decode_file
from explorer.treebank.files import expanded
from explorer.wording import count, some

MAX_CHARACTERS = 10_000_000
TOLERANCE = 0.01
"""A label's probabilities sum to 1 if they come within this of it, as in NLTK."""

_ARROW = rf"--+>|{lexer.ARROW}|⟶|⇒|=>|::="
_IN_LABEL = r"""(?: (?! [–—]> ) [^\s|\[\]"'‘’“”\#%→⟶⇒\\] | \\ (?= \S ) )"""
# A label that has a rule may be spelt in any way. That is how '', # and ADVP|PRT are known.
_TOKEN = rf"""(?P<comment> ^ \# (?! \s+ (?: {_ARROW} ) \s+ ["'] ) .* )
            | (?P<label> (?<! \S ) \L<defined> (?! \S ) )
            | (?P<arrow> {_ARROW} )
            | (?P<label> ^ {_IN_LABEL}+? ['’]* (?= (?: {_ARROW} ) (?! \S* \s+ (?: {_ARROW} ) ) ) )
            | (?P<label> {_IN_LABEL}+ (?: ['’]+ (?! [^\s|\[] ) )? )
            | (?P<terminal> "[^"]*" | '[^']*' | {CURLY_QUOTED} )
            | (?P<number> \[ [^][]* \] )
            | (?P<bar> \| )
            | (?P<directive> % \s* \w* )
            | (?P<comment> \# .* )
            | (?P<continuation> \\ \s* $ )
            | (?P<stray> \S )"""
_LEFT_SIDE = re.compile(rf"""(?!['"].+['"]\s|#\S|%|#\s+\S+\s+[^'"])(\S+)\s+(?:{_ARROW})(?:\s|$)""")
_PRINTED_HEADER = re.compile(r"Grammar\swith\s(\d+)\sproductions\s\(start\sstate\s=\s(.*)\)")
_PRINTED_TOKEN = re.compile(
    r"""(?P<arrow> -> (?=\s|$) ) | (?P<number> \[ [\d.e+-]+ \] $ )
      | (?P<terminal> (?: '(?:\\.|[^'\\])+' | "(?:\\.|[^"\\])+" ) (?=\s|$) ) | (?P<label> \S+ )""",
    re.VERBOSE,
)
_NUMBER = re.compile(r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]{1,3})?|[0-9]+/0*[1-9][0-9]*")
_EMPTY = {"ε", "ϵ", "λ", "epsilon", "eps", "<eps>", "''", '""'}


class _Written(NamedTuple):
    """A rule as it stands in the text."""

    lhs: Token
    rhs: list[Token]
    number: Token | None

    @property
    def line(self) -> int:
        return (self.number or [self.lhs, *self.rhs][-1]).line

    def __str__(self) -> str:
        return " ".join([self.lhs.text, "->", *(token.text for token in self.rhs)])


def load_grammar(path: str | os.PathLike[str]) -> CFG:
    """Read a grammar from a file, in any encoding that the treebank reader knows."""
    try:
        with expanded(path).open("rb") as file:
            content = file.read(4 * MAX_CHARACTERS + 4)
    except OSError as error:
        raise ExplorerError(f"{path}: it cannot be read ({error.strerror}).") from None
    text, assumed = decode_file(content, str(path))
    grammar = read_grammar(text, str(path))
    if assumed:
        grammar.notes = [f"The file was read as {assumed}.", *grammar.notes]
    return grammar


def read_grammar(text: str, file: str = "grammar") -> CFG:
    """Read a grammar, with any probabilities exactly as written. `file` names it in errors.

    >>> grammar = read_grammar("S -> S then S | rain")
    >>> print(*grammar.notes, sep="\\n")
    Nothing is in quotes, so symbols with no rule are words: then and rain.
    The rules have no probabilities, so those of each label get equal shares.
    """
    if len(text) > MAX_CHARACTERS:
        raise ExplorerError(f"{file}: a grammar may have {MAX_CHARACTERS:,} characters at most.")
    lines = lexer.split_lines(text)
    with lexer.errors_in(file):
        header = read_header(lines)
        first = next((line for line in lines if line and not line.startswith("#")), "")
        is_weighted = _NUMBER.fullmatch([*first.split(), ""][0]) and not re.search(_ARROW, first)
        layout = _printed if _PRINTED_HEADER.fullmatch(first) else _with_arrows
        written, start = (_weighted if is_weighted else layout)(lines)
        if not written:
            raise NotationError(1, "there are no rules. One looks like S -> NP VP.")
        return _grammar(written, start or written[0].lhs, header, bool(is_weighted))


def _weighted(lines: Sequence[str]) -> tuple[list[_Written], Token | None]:
    rules = []
    for line, text in enumerate(lines, 1):
        if fields := text.partition("#")[0].split():
            if len(fields) < 2 or not _NUMBER.fullmatch(fields[0]):
                cause = "as on the first line, a weight and a label must come first: 1 S NP VP."
                raise NotationError(line, cause)
            number, lhs, *rhs = (Token("label", field, line) for field in fields)
            rules.append(_Written(lhs, rhs, number))
    return rules, next((rule.lhs for rule in rules if rule.lhs.text in ("ROOT", "START")), None)


def _printed(lines: Sequence[str]) -> tuple[list[_Written], Token | None]:
    """NLTK prints labels as they are, and words as Python does."""
    at, found = next((n, m) for n, m in enumerate(map(_PRINTED_HEADER.fullmatch, lines), 1) if m)
    rules: list[_Written] = []
    for tokens in lexer.tokenize([*[""] * at, *lines[at:]], _PRINTED_TOKEN, repr):
        if tokens:
            rules += _alternatives([_unquoted(token) for token in tokens])
    if str(len(rules)) != found[1]:
        cause = f"it announces {found[1]} productions, but there are {len(rules):,}."
        raise NotationError(at, f"{cause} If you have edited it, correct the number.")
    return rules, Token("label", found[2], at)


def _unquoted(token: Token) -> Token:
    if token.kind != "terminal":
        return token
    try:
        return token._replace(text=f"'{ast.literal_eval(token.text).encode().decode()}'")
    except (SyntaxError, ValueError):
        raise NotationError(token.line, f"{token.text} has an escape that is not valid.") from None


def _with_arrows(lines: Sequence[str]) -> tuple[list[_Written], Token | None]:
    unusual = {m[1] for m in map(_LEFT_SIDE.match, lines) if m and not m[1].isalnum()}
    pattern = regex.compile(_TOKEN, regex.VERBOSE, defined=unusual or {"\n"})
    rules, start = list[_Written](), None
    for first, *rest in _statements(lexer.tokenize(lines, pattern, _why_stray)):
        if first.kind != "directive":
            rules += _alternatives([first, *rest])
        elif first.text[1:].strip() == "start" and [token.kind for token in rest] == ["label"]:
            [start] = rest
        else:
            raise NotationError(first.line, "the only directive is %start, with one label.")
    return _with_bare_numbers(rules), start


def _statements(lines: Iterable[list[Token]]) -> list[list[Token]]:
    """A rule goes on after a line that ends in a backslash, and on a line that begins with |."""
    statements: list[list[Token]] = []
    goes_on = False
    for tokens in lines:
        if tokens and not (statements and (goes_on or tokens[0].kind == "bar")):
            statements.append([])
        if tokens:
            statements[-1] += (token for token in tokens if token.kind != "continuation")
        goes_on = bool(tokens) and tokens[-1].kind == "continuation"
    return list(filter(None, statements))


def _why_stray(character: str) -> str:
    if character in "[]":
        return f"the bracket {character} has no partner. A probability looks like [0.5]."
    return f"“{character}” cannot stand here. A rule looks like NP -> 'the' N."


def _alternatives(statement: Sequence[Token]) -> Iterator[_Written]:
    """Yield each rule of `A -> … | …`. A number may also come first, as in `0.5 A -> …`."""
    leading = []
    kinds = [token.kind for token in statement[1:3]]
    if kinds == ["label", "arrow"] and _NUMBER.fullmatch(statement[0].text.strip("[]")):
        leading, statement = [statement[0]], statement[1:]
    lhs, *rest = statement
    if lhs.kind != "label":
        raise NotationError(lhs.line, f"a rule begins with a label, not {lhs.text}.")
    if not rest or rest[0].kind != "arrow":
        raise NotationError(lhs.line, f"-> must follow “{lhs.text}”.")
    for group in lexer.split_alternatives(rest):
        numbers = [*leading, *(token for token in group if token.kind == "number")]
        rhs = [token for token in group if token.kind in ("label", "terminal")]
        rule = _Written(lhs._replace(line=group[0].line), rhs, numbers[0] if numbers else None)
        if len(numbers) > 1:
            cause = f"{rule} has {len(numbers)} probabilities. Is a | missing?"
            raise NotationError(numbers[-1].line, cause)
        leading = []
        yield rule


def _with_bare_numbers(rules: list[_Written]) -> list[_Written]:
    """Read `A -> B C 0.5`, `… (0.5)` and `… ; 0.5`, if every rule ends so and one has a point."""
    last = [
        rule.rhs[-1].text.strip("();") if rule.rhs and not rule.number else "" for rule in rules
    ]
    is_number = [bool(_NUMBER.fullmatch(text)) for text in last]
    if 2 * sum(is_number) <= len(rules) or not any("." in text for text in last):
        return rules
    found = []
    for (lhs, rhs, number), text, has_number in zip(rules, last, is_number, strict=True):
        if has_number:
            *rhs, number = rhs
            number = number._replace(text=text)
            rhs = rhs[:-1] if rhs and rhs[-1].text == ";" else rhs
        found.append(_Written(lhs, rhs, number))
    return found


def _grammar(written: Sequence[_Written], start: Token, header: Header, is_weighted: bool) -> CFG:
    notes: list[str] = []
    labels = dict.fromkeys(rule.lhs.text for rule in written)
    tokens = [token for rule in written for token in rule.rhs]
    has_quotes = any(token.kind == "terminal" and token.text not in _EMPTY for token in tokens)

    def symbol(token: Token) -> Symbol:
        if token.text in labels and (token.kind == "label" or token.text in _EMPTY):
            return header.label(token)
        if token.kind == "terminal" and len(token.text) > 2:
            return header.terminal(token)
        if token.kind == "terminal":
            raise NotationError(token.line, f"{token.text} is an empty word. Remove it.")
        if has_quotes or header.terminals or token is start:
            guess = get_close_matches(token.text.upper(), labels, n=1, cutoff=0.75)
            hint = (
                f"Did you mean {guess[0]}?" if guess else "Add one, or put it in quotes as a word."
            )
            raise NotationError(token.line, f"the label {token.text} has no rule. {hint}")
        return Terminal(token.text, is_word=True)

    rules: defaultdict[Rule, list[_Written]] = defaultdict(list)
    for one in written:
        is_empty = len(one.rhs) == 1 and one.rhs[0].text in _EMPTY and one.rhs[0].text not in labels
        rhs = () if is_empty else tuple(map(symbol, one.rhs))
        rules[Rule(header.label(one.lhs), rhs)].append(one)
    words = {one.name: None for rule in rules for one in rule.rhs if isinstance(one, Terminal)}
    if words and not (has_quotes or is_weighted):
        # A word in capitals is the likeliest to be a misspelt label, so it is named first.
        named = some(sorted(words, key=lambda word: not word[0].isupper()))
        notes.append(f"Nothing is in quotes, so symbols with no rule are words: {named}.")
    if nullable := list(dict.fromkeys(rule.lhs for rule in rules if not rule.rhs)):
        notes.append(f"There is an empty rule for {some(nullable)}.")

    probabilities = _probabilities(rules, is_weighted, notes)
    _check_cycles(probabilities, rules)
    grammar = CFG(*_counts(probabilities, header, str(symbol(start))))
    grammar.has_probabilities, grammar.notes = written[0].number is not None, notes
    return grammar


def _probabilities(
    rules: Mapping[Rule, Sequence[_Written]], is_weighted: bool, notes: list[str]
) -> dict[Rule, Fraction]:
    """Decide whether the numbers are probabilities or weights, or supply them if there are none."""
    written = [one for copies in rules.values() for one in copies]
    if not any(one.number for one in written):
        notes.append("The rules have no probabilities, so those of each label get equal shares.")
        if repeats := [copies[1].line for copies in rules.values() if len(copies) > 1]:
            repeated = count(len(repeats), "rule")
            notes.append(f"{repeated} came twice, first on line {min(repeats)}. Each counts once.")
        return _normalised(dict.fromkeys(rules, Fraction(1)))

    numbers = {rule: list(map(_number, copies)) for rule, copies in rules.items()}
    values = {rule: sum(own, Fraction(0)) for rule, own in numbers.items()}
    sums: defaultdict[str, float] = defaultdict(float)
    for rule, value in values.items():  # one float at a time, as NLTK adds, to agree at the edge
        sums[rule.lhs] += float(value)
    each = [number for own in numbers.values() for number in own]
    are_whole = all(number.denominator == 1 for number in each) and len(rules) > len(sums)
    if is_weighted or are_whole or max(each) > 1 + TOLERANCE:
        if any(abs(total - 1) > 1e-9 for total in sums.values()):
            notes.append("The numbers are weights, so each is divided by the sum for its label.")
        return _normalised(values)

    for rule, (first, *others) in rules.items():
        if others:
            cause = f"{rule} is on line {first.line} already. Keep one, with their sum."
            raise NotationError(others[0].line, cause)
        if values[rule] > 1:
            raise NotationError(first.line, f"the probability of {first} is over 1.")
        if (total := sums[rule.lhs]) >= 1 + TOLERANCE:
            cause = f"the probabilities of {first.lhs.text} sum to {total:g}, not 1."
            raise NotationError(first.lhs.line, cause)
    # Textbooks print a part of a grammar, and calculate with its probabilities as they stand.
    if short := [f"{label} ({total:g})" for label, total in sums.items() if total <= 1 - TOLERANCE]:
        notes.append(
            f"The probabilities sum to less than 1 for {some(short)}. They are used as written."
        )
    return values


def _number(rule: _Written) -> Fraction:
    if rule.number is None:
        cause = f"{rule} has no probability, though other rules have. Add one, as in [0.5]."
        raise NotationError(rule.line, cause)
    text = rule.number.text.strip("[]").strip()
    if not _NUMBER.fullmatch(text):
        cause = f"{rule.number.text} is not a probability. Write one as [0.001], [1e-3] or [1/3]."
    elif sum(map(str.isdigit, text)) > MAX_DIGITS:
        cause = f"the probability of {rule} has over {MAX_DIGITS} digits."
    elif not (number := Fraction(text)):
        cause = f"{rule} has probability 0, so no tree can use it. Remove it, or give it more."
    elif not Fraction(1, 10**MAX_DIGITS) <= number <= 10**MAX_DIGITS:
        cause = f"the number of {rule} must be from 1e-{MAX_DIGITS} to 1e{MAX_DIGITS}."
    else:
        return number
    raise NotationError(rule.number.line, cause)


def _normalised(weights: Mapping[Rule, Fraction]) -> dict[Rule, Fraction]:
    totals: defaultdict[str, Fraction] = defaultdict(Fraction)
    for rule, weight in weights.items():
        totals[rule.lhs] += weight
    return {rule: weight / totals[rule.lhs] for rule, weight in weights.items()}


def _check_cycles(
    probabilities: Mapping[Rule, Fraction], rules: Mapping[Rule, Sequence[_Written]]
) -> None:
    """Refuse a cycle of unary rules of probability 1, which a parse could go round for ever."""
    certain: dict[Symbol, Rule] = {
        rule.lhs: rule for rule, one in probabilities.items() if one == 1 and len(rule.rhs) == 1
    }
    for symbol in list(certain):
        path = {}
        while symbol in certain:
            path[symbol] = certain.pop(symbol)
            symbol = path[symbol].rhs[0]
        if symbol in path:
            cause = f"{symbol} leads back to itself with probability 1, so it never ends."
            raise NotationError(rules[path[symbol]][0].lhs.line, cause)


def _counts(
    probabilities: Mapping[Rule, Fraction], header: Header, start: str
) -> tuple[dict[Rule, int], str, dict[str, int]]:
    """Turn probabilities into counts out of a total: an export's own, or else a power of ten."""
    by_label: defaultdict[str, list[Fraction]] = defaultdict(list)
    for rule, probability in probabilities.items():
        by_label[rule.lhs].append(probability)
    totals = {}
    for label, own in by_label.items():
        common = math.lcm(*(probability.denominator for probability in own))
        if common > 10 ** (3 * MAX_DIGITS):
            raise NotationError(
                1, f"the fractions of {label} have too many different denominators."
            )
        powers = (10**digits for digits in range(common.bit_length() + 1))
        decimal = next((power for power in powers if power % common == 0), common)
        totals[label] = header.total(label, own) or decimal
    counts = {rule: round(one * totals[rule.lhs]) for rule, one in probabilities.items()}
    return counts, start, totals
