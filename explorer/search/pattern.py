"""Read a pattern in Tregex's notation, by recursive descent.

    pattern     = choice (":" choice)*
    choice      = node relations? ("|" node relations?)*
    node        = "(" choice ")" | description
    description = "!"? "@"? label ("|" label)* ("=" name)?
    relations   = relation ("&"? relation)* ("|" relations)?
    relation    = ("!" | "?")? ("[" relations "]" | symbol node)

There is no separate tokeniser: `,` `.` and `$` are labels where a node is due, and relations
elsewhere.
"""

import math
import re
import unicodedata
from collections.abc import Callable

import regex

from explorer.errors import ExplorerError
from explorer.search.matcher import (
    ANYTHING,
    AllOf,
    AnyOf,
    Condition,
    Label,
    Named,
    Not,
    Related,
    with_children,
)
from explorer.search.relations import RELATIONS, SAME_TREE, inverse, nth_child

MAX_CHARACTERS = 2000
MAX_NESTING = 50
MAX_REPEATS = 10_000
"""The product of the counts in one regular expression, as in `(a{200}){200}`."""

_CONTEXT = 35

_SPACE = re.compile(r"\s*", re.ASCII)  # other spaces occur inside words
_SYMBOL = "|".join(map(re.escape, sorted(RELATIONS, key=len, reverse=True)))
_RELATION_AHEAD = rf"[!?\s]*(?:\[|{_SYMBOL})"
# A label may end in $, as PRP$ does, and hold an index, as NP=2 does.
_BARE = r"""(?![/@])(?:[^\s()\[\]{}<>|&!?=;~"$]|\$(?![\w+.,/("@!-])|=(?=\d))+"""
# In `,|.` the full stop is a label. In `< A | . B` it is a relation.
_OR_LABEL = rf"(?<!\s)\|(?=[.,$](?:[\s|)\]]|$))|\|(?!{_RELATION_AHEAD}|\s*[(!])"
_UNSUPPORTED = {
    r"(?:<<?|>>?)#": "head relations are not supported",
    r"#\d+%": "variable groups are not supported",
}


class PatternError(ExplorerError):
    """A search that cannot be read. `position` counts characters from 0.

    >>> print(PatternError("a label is missing", "NP <", 4))
    Character 5 of the search: a label is missing.
    NP <
        ^
    """

    def __init__(self, cause: str, text: str, position: int) -> None:
        self.position = position
        self.summary = f"Character {position + 1:,} of the search: {cause}."
        line = re.sub(r"\s", " ", text)
        before, after = line[:position], line[position:]
        before = f"…{before[-_CONTEXT:]}" if len(before) > _CONTEXT else before
        after = f"{after[:_CONTEXT]}…" if len(after) > _CONTEXT else after
        self.pointer = f"{before}{after}\n{' ' * sum(map(_columns, before))}^"
        """The text around the error, over a caret."""
        super().__init__(f"{self.summary}\n{self.pointer}")


def _columns(character: str) -> int:
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


def compile_expression(text: str, start: int, end: int) -> regex.Pattern[str]:
    """Compile the regular expression in `text[start:end]`."""
    source = text[start:end]
    # Compiling writes every repeat out, and has no timeout. A group with a + is written twice.
    counts = [re.sub("[^0-9]", "", count) for count in re.findall(r"\{([^,}]*)", source)]
    doublings = len(re.findall(r"\)\s*\+", source))
    if math.prod(int(count or 0) + 1 for count in counts) * 2**doublings > MAX_REPEATS:
        cause = f"the repeats in this regular expression multiply to more than {MAX_REPEATS:,}"
        raise PatternError(cause, text, start)
    try:
        return regex.compile(source, cache_pattern=False)
    except regex.error as error:
        cause, offset = error.msg, error.pos or 0  # type: ignore[attr-defined]
    except RecursionError:
        cause, offset = "it is nested too deeply", 0
    except (ValueError, KeyError):
        cause, offset = "its flags do not go together", 0
    raise PatternError(f"this regular expression is not valid ({cause})", text, start + offset)


def parse_pattern(text: str) -> Condition:
    """
    >>> parse_pattern("NP < (PP < IN")
    Traceback (most recent call last):
    explorer.search.pattern.PatternError: Character 6 of the search: this ( is never closed.
    NP < (PP < IN
         ^
    """
    return _Parser(text).pattern()


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._position = 0
        self._depth = 0
        self._names: set[str] = set()

    def pattern(self) -> Condition:
        parts = [self._choice()]
        while self._take(":"):
            parts.append(Related(SAME_TREE, self._choice()))
        if self._sees(r"[)\]}]"):
            raise self._error("this bracket closes nothing")
        if not self._sees(r"\Z"):
            self._refuse_unsupported()
            raise self._error("a relation such as < or $ is expected here")
        return AllOf(tuple(parts))

    def _choice(self) -> Condition:
        choices: list[Condition] = []
        while not choices or self._take(r"\|"):
            node = self._node()
            has_more = self._sees(rf"&|\(?{_RELATION_AHEAD}")
            choices.append(AllOf((node, self._relations())) if has_more else node)
        return AnyOf(tuple(choices))

    def _node(self) -> Condition:
        if self._sees(r"\("):
            return self._inside("()", self._choice)
        if self._sees(r"[=~][^\W\d]"):
            raise self._error("references to named nodes are not supported")
        is_negated, is_basic = self._take("!"), bool(self._take("@"))
        labels = [self._label(is_basic)]
        while self._take(_OR_LABEL):
            labels.append(self._label(bool(self._take("@")) or is_basic))
        node = Not(AnyOf(tuple(labels))) if is_negated else AnyOf(tuple(labels))
        if name := self._take(r"=\s*(\w+)"):
            if name[1] in self._names:
                raise self._error("references to named nodes are not supported", name.start())
            self._names.add(name[1])
            return Named(node)
        return node

    def _label(self, is_basic: bool) -> Condition:
        if found := self._take(r"/((?:[^/\\]|\\.)*)/"):
            return Label(compile_expression(self._text, *found.span(1)), is_basic)
        if found := self._take(r'"((?:[^"\\]|\\.)*)"'):
            return Label(re.sub(r'\\(["\\])', r"\1", found[1]), is_basic)
        if found := self._take(_BARE):
            return ANYTHING if found[0] == "__" else Label(found[0], is_basic)
        if found := self._sees('[/"]'):
            raise self._error(f"this {found[0]} is never closed")
        raise self._error('a label, a word, a "quoted" one, a /regex/ or __ is expected here')

    def _relations(self) -> Condition:
        choices: list[Condition] = []
        while not choices or self._take(rf"\|(?={_RELATION_AHEAD})"):
            parts: list[Condition] = []
            while self._take("&") or not parts or self._sees(rf"\(?{_RELATION_AHEAD}"):
                parts.append(self._relation())
            choices.append(AllOf(tuple(parts)))
        return AnyOf(tuple(choices))

    def _relation(self) -> Condition:
        if self._take("!"):
            return Not(self._plain_relation())
        if self._take(r"\?"):
            return AnyOf((self._plain_relation(), ANYTHING))
        return self._plain_relation()

    def _plain_relation(self) -> Condition:
        self._refuse_unsupported()
        if found := self._sees(r"[\[(]"):
            return self._inside("[]" if found[0] == "[" else "()", self._relations)
        if self._take(r"<\.\.\."):
            return self._inside("{}", self._children)
        if found := self._take(r"([<>.,])\+(?=\s*\()"):
            through = self._inside("()", self._choice)
            return Related(RELATIONS[found[1]], self._node(), through)
        if found := self._take(r"([<>])(-?\d+)"):
            if not 0 < abs(place := int(found[2])) < 10**6:
                raise self._error("children count from 1, or back from -1", found.start(2))
            relation = nth_child(place)
            return Related(relation if found[1] == "<" else inverse(relation), self._node())
        # The dash in `<-NONE-` belongs to the label.
        if found := self._take(r"(?:<<?|>>?)(?=-[A-Z]+-(?!\w))") or self._take(_SYMBOL):
            return Related(RELATIONS[found[0]], self._node())
        raise self._error("a relation such as < or $ is expected here")

    def _children(self) -> Condition:
        children = [self._choice()]
        while self._take(";"):
            children.append(self._choice())
        return with_children(children)

    def _inside(self, brackets: str, read: Callable[[], Condition]) -> Condition:
        opening, closing = brackets[0], brackets[1]
        if not (opened := self._take(re.escape(opening))):
            raise self._error(f"{opening} is expected here")
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self._error(f"brackets may nest at most {MAX_NESTING} deep", opened.start())
        inside = read()
        self._depth -= 1
        if self._sees(r"\Z"):
            raise self._error(f"this {opening} is never closed", opened.start())
        if not self._take(re.escape(closing)):
            self._refuse_unsupported()
            raise self._error(f"a relation or {closing} is expected here")
        return inside

    def _refuse_unsupported(self) -> None:
        for syntax, cause in _UNSUPPORTED.items():
            if self._sees(syntax):
                raise self._error(cause)

    def _sees(self, syntax: str) -> re.Match[str] | None:
        """Pass over spaces, and look at what comes next."""
        if space := _SPACE.match(self._text, self._position):
            self._position = space.end()
        return re.compile(syntax, re.ASCII | re.DOTALL).match(self._text, self._position)

    def _take(self, syntax: str) -> re.Match[str] | None:
        if found := self._sees(syntax):
            self._position = found.end()
        return found

    def _error(self, cause: str, position: int | None = None) -> PatternError:
        return PatternError(cause, self._text, self._position if position is None else position)
