"""The five kinds of search. The simple ones become the same conditions as a pattern."""

import re
import sys
from collections.abc import Callable
from dataclasses import dataclass

from explorer.errors import ExplorerError
from explorer.search.matcher import (
    HAS_CHILD,
    IS_ROOT,
    AllOf,
    AnyOf,
    Condition,
    Label,
    Named,
    Not,
    Related,
    with_children,
)
from explorer.search.pattern import (
    MAX_CHARACTERS,
    MAX_NESTING,
    PatternError,
    compile_expression,
    parse_pattern,
)
from explorer.search.relations import RELATIONS

_ITEM = re.compile(r"\S+", re.ASCII)
_ANY_LENGTH = range(sys.maxsize)


@dataclass(frozen=True)
class Query:
    text: str
    by: str = "pattern"
    length: str = ""
    """The sentences to search, by their tokens: `12`, `5-10`, `40-` or `-10`. Empty for all."""

    def __post_init__(self) -> None:
        if self.by not in KINDS:
            raise ExplorerError(f"Cannot search by {self.by!r}. Choose from {', '.join(KINDS)}.")
        if len(self.text) > MAX_CHARACTERS:
            cause = f"a search may have at most {MAX_CHARACTERS:,} characters"
            raise PatternError(cause, self.text, MAX_CHARACTERS)
        if not _ITEM.search(self.text):
            raise PatternError("there is nothing to search for", self.text, 0)
        self.condition()
        self.lengths()

    def condition(self) -> Condition:
        return KINDS[self.by](self.text)

    def lengths(self) -> range | None:
        """Return the numbers of tokens that a sentence may have, if they are restricted."""
        one, other = _lengths(self.length), _lengths(self.text if self.by == "length" else "")
        both = range(max(one.start, other.start), min(one.stop, other.stop))
        return None if both == _ANY_LENGTH else both


def _lengths(text: str) -> range:
    """
    >>> _lengths("5-10"), _lengths("12"), _lengths("-3")
    (range(5, 11), range(12, 13), range(0, 4))
    """
    if not text.strip():
        return _ANY_LENGTH
    if found := re.fullmatch(r"(\d{0,9})\s*(?:([-–])\s*(\d{0,9}))?", text.strip()):
        least, most = found[1], found[3] if found[2] else found[1]
        if lengths := range(int(least or 0), int(most) + 1 if most else _ANY_LENGTH.stop):
            return lengths
    raise ExplorerError(f"{text!r} is not a sentence length. Write it as 12, 5-10, 40- or -10.")


def _items(text: str, start: int = 0, end: int = MAX_CHARACTERS) -> list[Label]:
    """Return a label for each run between spaces. It is taken as typed, unless it is a /regex/."""
    return [
        Label(compile_expression(text, item.start() + 1, item.end() - 1))
        if re.fullmatch("/.+/", item[0])
        else Label(item[0])
        for item in _ITEM.finditer(text, start, end)
    ]


def _words(text: str) -> Condition:
    """Return the condition that these words stand in a row. The match is the first of them."""
    words: list[Condition] = [AllOf((word, Not(HAS_CHILD))) for word in _items(text)]
    if len(words) > MAX_NESTING:
        position = list(_ITEM.finditer(text))[MAX_NESTING].start()
        raise PatternError(f"at most {MAX_NESTING} words may stand in a row", text, position)
    row = words.pop()
    for word in reversed(words):
        row = AllOf((word, Related(RELATIONS["."], Named(row))))
    return row


def _labels(text: str) -> Condition:
    """Return the condition that a phrase or tag has any of these labels."""
    return AllOf((AnyOf(tuple(_items(text))), HAS_CHILD))


def _rule(text: str) -> Condition:
    if not (arrow := re.search("-+>|→", text)):
        raise PatternError("a rule needs an arrow, as in NP -> DT NN", text, len(text))
    parents, children = _items(text, end=arrow.start()), _items(text, arrow.end())
    if len(parents) != 1:
        raise PatternError("a rule has one label before its arrow", text, arrow.start())
    if not children:
        raise PatternError("the rule's children are missing", text, len(text))
    return AllOf((*parents, with_children([Named(child) for child in children])))


KINDS: dict[str, Callable[[str], Condition]] = {
    "pattern": parse_pattern,
    "word": _words,
    "label": _labels,
    "rule": _rule,
    "length": lambda _: IS_ROOT,
}
