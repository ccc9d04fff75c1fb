"""Write a grammar as text that NLTK's `PCFG.fromstring` reads. `cfg/reader.py` reads it back.

An export begins with a header, and keeps in comments and escapes what the notation cannot say.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from explorer.parsing.lexer import NotationError, Token, check_version
from explorer.parsing.pcfg.escapes import escape_label, escape_terminal, unescape
from explorer.parsing.pcfg.grammar import Grammar, Rule, Symbol, Terminal

VERSION = 1
MAX_DIGITS = 100
"""A probability with many more digits than this could be too small for a float."""

_TITLE = "# Treebank Explorer grammar, version"
_TOTAL = re.compile(rf"# (\S+) counts out of ([1-9][0-9]{{0,{MAX_DIGITS}}})")
_WORD = "/word/"
"""This prefix marks a bare word among terminals that are tags."""


def write_grammar(grammar: Grammar, is_brief: bool = False, with_probabilities: bool = True) -> str:
    """Return the text that `read_grammar` turns back into the same rules and probabilities.

    A brief text keeps the rules in their order, has no counts, and a header only if it needs one.
    """
    among_tags = any(not terminal.is_word for terminal in grammar.terminals)
    header = [
        f"{_TITLE} {VERSION}. Terminals are {'tags' if among_tags else 'words'}.",
        "# A name between slashes stands for a character: N/prime/ is N with a prime.",
    ]
    lines = [f"%start {escape_label(grammar.start)}"]

    def written(rule: Rule) -> str:
        count, total = grammar.counts[rule], grammar.totals[rule.lhs]
        probability = Context(prec=17).divide(count, total) if is_brief else _decimal(count, total)
        text = write_rule(rule, among_tags)
        return f"{text} [{probability:f}]" if with_probabilities else text

    if is_brief:
        if next(iter(grammar.counts)).lhs == grammar.start:
            lines = []
        lines += map(written, grammar.counts)
        is_plain = all(escape_label(label) == label for label in grammar.totals) and all(
            escape_terminal(word.name) == word.name for word in grammar.terminals
        )
        header = [] if is_plain and not among_tags else header
    else:
        for label, rules in grammar.expansions.items():
            lines += ["", f"# {escape_label(label)} counts out of {grammar.totals[label]}"]
            lines += map(written, rules)
    return "\n".join([*header, *lines]) + "\n"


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


class Header(NamedTuple):
    """What an export says in its comments. A typed grammar has none, and so no escapes."""

    terminals: Literal["tags", "words"] | None
    totals: Mapping[str, int]

    def label(self, token: Token) -> str:
        return self._name(token, token.text)

    def terminal(self, token: Token) -> Terminal:
        text = token.text[1:-1]
        if self.terminals == "tags" and text.startswith(_WORD):
            return Terminal(self._name(token, text.removeprefix(_WORD)), is_word=True)
        return Terminal(self._name(token, text), is_word=self.terminals != "tags")

    def total(self, label: str, probabilities: Iterable[Fraction]) -> int | None:
        """Return the total count that is stated for a label, unless an edit belies it."""
        total = self.totals.get(escape_label(label)) if self.totals else None
        if total and all(Fraction(_decimal(round(p * total), total)) == p for p in probabilities):
            return total
        return None

    def _name(self, token: Token, text: str) -> str:
        try:
            return unescape(text) if self.terminals else text
        except ValueError as escape:
            cause = f"{escape} in {token.text} names no character. A slash itself is /slash/."
            raise NotationError(token.line, cause) from None


def read_header(lines: Sequence[str]) -> Header:
    totals = {found[1]: int(found[2]) for found in map(_TOTAL.fullmatch, lines) if found}
    for number, line in enumerate(lines, start=1):
        if line.startswith(_TITLE):
            found = re.fullmatch(r" ([0-9]{1,9})\b(.*)", line.removeprefix(_TITLE))
            if found:
                check_version(int(found[1]), VERSION, number)
            if found and found[2] == ". Terminals are tags.":
                return Header("tags", totals)
            if found and found[2] == ". Terminals are words.":
                return Header("words", totals)
            cause = f"the header should be “{_TITLE} {VERSION}. Terminals are tags.” (or words)."
            raise NotationError(number, cause)
    return Header(None, totals)
