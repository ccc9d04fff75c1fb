"""Rules and lists of rules as text that people read and write."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.papers.bracketing.model.options import Learned, Options
from explorer.papers.bracketing.model.rules import MAX_CUES, Cue, Operation, Rule, Trigger

VERSION = 1
_HEADER = f"bracketing rules, version {VERSION}"
_TOKEN = re.compile(r'#.*|"(?:[^"\\]|\\.)*"(?!\S)|“[^”]*”(?!\S)|\S+')
_LINE_END = re.compile(r"\r\n|\r|\n")
_LONGEST_QUOTE = 40


class Entry(NamedTuple):
    """An entry is one rule's line in a list."""

    rule: Rule
    is_on: bool = True
    note: str = ""
    """The note is the comment at the end of the line."""
    comments: tuple[str, ...] = ()
    """These comment lines stand above the rule."""


@dataclass(frozen=True)
class RuleList:
    """A rule list is what a file of rules holds. `start` and `seed` are as in `Options`."""

    entries: tuple[Entry, ...] = ()
    start: str = Options.start
    seed: int = Options.seed
    comments: tuple[str, ...] = ()
    """These comment lines follow the last rule."""

    @classmethod
    def of(cls, learned: Iterable[Learned], options: Options = Options()) -> "RuleList":
        """Make a list of learned rules, each with its gain as a comment."""
        entries = tuple(
            Entry(rule, note=f"gain {gain}, fixed {fixed}, broken {broken}")
            for rule, gain, fixed, broken in learned
        )
        return cls(entries, options.start, options.seed if options.start == "random" else 0)

    @property
    def rules(self) -> list[Rule]:
        """Return the rules that are switched on."""
        return [entry.rule for entry in self.entries if entry.is_on]


def write_rules(rules: RuleList) -> str:
    """
    >>> entry = Entry(read_rule("add a right paren left of ,"), is_on=False, note="gain 57")
    >>> print(write_rules(RuleList((entry,))), end="")
    bracketing rules, version 1
    start: right-linear
    <BLANKLINE>
    off: add a right paren left of ,  # gain 57
    """
    seed = f", seed {rules.seed}" if rules.start == "random" else ""
    lines = [_HEADER, f"start: {rules.start}{seed}", ""]
    for rule, is_on, note, comments in rules.entries:
        lines += map(_comment, comments)
        lines.append(f"{'' if is_on else 'off: '}{rule}{f'  {_comment(note)}' if note else ''}")
    return "\n".join([*lines, *map(_comment, rules.comments), ""])


def _comment(text: str) -> str:
    return f"# {_LINE_END.sub(' ', text)}".rstrip()


def read_rules(text: str, file: str = "") -> RuleList:
    """Read a list. The first bad line raises an error with its number, and `file` if given."""
    entries: list[Entry] = []
    comments: list[str] = []
    has_header, start = False, None
    for number, line in enumerate(_LINE_END.split(text.removeprefix("\ufeff")), 1):
        tokens, note = _split(line)
        words = " ".join(tokens).lower()
        try:
            if tokens and not has_header:
                _check_header(words)
                has_header = True
            elif words.startswith("bracketing rules"):
                raise ExplorerError("If two lists were joined, remove this second heading.")
            elif words.startswith("start"):
                if start or entries:
                    raise ExplorerError("The start is given once, before the rules.")
                start = _start(words)
            elif tokens:
                is_on = tokens[0].lower() != "off:"
                rule = _rule(tokens if is_on else tokens[1:])
                entries.append(Entry(rule, is_on, note or "", tuple(comments)))
                comments, note = [], None
        except ExplorerError as error:
            place = f"{file}, line" if file else "Line"
            raise ExplorerError(f"{place} {number}: {error}") from None
        if note is not None:
            comments.append(note)
    if not has_header:
        raise ExplorerError(f"{file or 'The text'} is empty. A rule list begins “{_HEADER}”.")
    return RuleList(tuple(entries), *start or (Options.start, Options.seed), tuple(comments))


def read_rule(text: str) -> Rule:
    """Read a rule as `str` writes it. Bad text raises an error that says what was expected."""
    return _rule(_split(" ".join(_LINE_END.split(text)))[0])


def _split(line: str) -> tuple[list[str], str | None]:
    """Return a line's tokens, and its comment."""
    tokens = _TOKEN.findall(line)
    if tokens and tokens[-1].startswith("#"):
        return tokens[:-1], tokens[-1][1:].strip()
    return tokens, None


def _check_header(words: str) -> None:
    found = re.fullmatch("bracketing rules,? version ([1-9][0-9]{0,8})", words)
    if not found:
        raise ExplorerError(f"A rule list begins “{_HEADER}”.")
    if int(found[1]) > VERSION:
        raise ExplorerError(
            f"The list is in version {found[1]} of the format, and this program reads up to "
            f"version {VERSION}. Upgrade Treebank Explorer."
        )


def _start(words: str) -> tuple[str, int]:
    found = re.fullmatch("start ?: ?(?:right-linear|(random),? seed (-?[0-9]{1,100}))", words)
    if not found:
        raise ExplorerError("Expected “start: right-linear” or, say, “start: random, seed 0”.")
    return found[1] or Options.start, int(found[2] or 0)


def _rule(tokens: list[str]) -> Rule:
    repeats = bool(tokens) and tokens[0].lower() == "repeatedly"
    doing, where = tokens[repeats : repeats + 4], tokens[repeats + 4 :]
    try:
        operation = Operation(" ".join(doing).lower())
    except ValueError:
        raise _expected(
            "“add” or “delete”, then “a left paren” or “a right paren”", doing
        ) from None
    match [token.lower() for token in where[:2]]:
        case ["left", "of"]:
            trigger = Trigger(after=_cues(where[2:]))
        case ["right", "of"]:
            trigger = Trigger(before=_cues(where[2:]))
        case ["between", _] if "and" in where:
            middle = where.index("and")
            trigger = Trigger(_cues(where[1:middle]), _cues(where[middle + 1 :]))
        case _:
            raise _expected("“left of X”, “right of X” or “between X and Y”", where)
    return Rule(operation, trigger, repeats)


def _cues(tokens: list[str]) -> tuple[Cue, ...]:
    if not tokens:
        raise ExplorerError('A tag is missing. If it is #, write "#": a bare # starts a comment.')
    cues: list[Cue] = []
    rest = tokens
    while rest and len(cues) < MAX_CUES:
        if rest[:2] == ["the", "word"] and len(rest) > 2:
            cues.append(Cue(_unquoted(rest[2]).lower(), is_word=True))
            rest = rest[3:]
        elif rest[0] in ("and", "the"):
            break
        else:
            cues.append(Cue(_unquoted(rest[0])))
            rest = rest[1:]
    if rest:
        raise _expected('one or two tags or words, such as NN or the word "of"', tokens)
    return tuple(cues)


def _unquoted(token: str) -> str:
    if token[0] == "“" and token[-1] == "”":  # as a word processor leaves it
        return token[1:-1]
    if token[0] not in '"“':
        return token
    try:
        return str(json.loads(token))
    except ValueError:
        raise _expected(r'text in double quotes, with \" for " and \\ for \ ', [token]) from None


def _expected(what: str, tokens: list[str]) -> ExplorerError:
    text = " ".join(tokens)
    shown = text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"
    return ExplorerError(
        f"Expected {what.strip()}, but found {f'“{shown}”' if text else 'nothing'}."
    )
