r"""Brackets that belong to a word, escaped as in `(SYM :-\))` or raw as in `(-LRB- ()`.

Neither can be told from structure by looking at it: `(SYM \)` may be a backslash. So the reader
tries each way of *masking* a tree's text, and keeps the one that balances.
"""

import re
from collections.abc import Iterator

from explorer.trees.tree import ROOT_LABELS

MAY_BE_EMPTY = frozenset({"COMMENT", "URL"})
"""Fields of a tree's header, which need no word."""

# Halves of surrogate pairs stand in for the brackets, since decoded text never holds one.
_OPEN, _CLOSE = "\ud800", "\ud801"
_NEVER_TAGS = "|".join(sorted((ROOT_LABELS | MAY_BE_EMPTY) - {""}))
_RAW = re.compile(
    rf"""(\( (?! (?:{_NEVER_TAGS}) \s ) [^\s()]++ [ \t]++ )
         ( \( (?:[ ]\()? | \) (?:[ ]\))?                      # alone, or again as its lemma
         | [:;=]-[()] | (?<=SYM[ ]|NFP[ ]|\(UH[ ]) [:;=][()]  # a smiley
         | [^\s()]++ (?: \( [^\s()]*+ \) [^\s()]*+ )++        # friend(s)
         | (?: \( [^\s()]*+ \) [^\s()]++ )++                  # (s)he
         ) (?= [ \t]*+ \) )
    """,
    re.ASCII | re.VERBOSE,
)
_ESCAPED = re.compile(r"\\([()])")
_ESCAPED_IN_A_LONGER_WORD = re.compile(r"\\(\(|(?<!\s\\)\)|\)(?=[^\s()]))", re.ASCII)
_TAG_WITH_BRACKET = re.compile(
    r"""(?<= \( \$ ) \( (?= \s )                      # German treebanks have the tag $(
      | (?<= \( ) \( [ ] (?: \( | -LRB- ) (?= \) )    # a bracket is its own tag
      | (?<= \( ) \) [ ] (?: \) | -RRB- ) (?= \) )
    """,
    re.VERBOSE,
)


def mask(text: str) -> str:
    return text.replace("(", _OPEN).replace(")", _CLOSE)


def unmask(text: str) -> str:
    return text.replace(_OPEN, "(").replace(_CLOSE, ")")


def maskings(text: str) -> Iterator[str]:
    """Yield the ways to read a tree's text, the likeliest first. All keep its lines."""
    bases = [text]
    if "\\" in text:
        escapes = _ESCAPED, _ESCAPED_IN_A_LONGER_WORD
        escaped, partly = (escape.sub(lambda match: mask(match[1]), text) for escape in escapes)
        bases = list(dict.fromkeys([escaped, text, partly]))
    yield from bases
    for base in bases:
        tagged = _TAG_WITH_BRACKET.sub(lambda match: mask(match[0]), base)
        raw = _RAW.sub(lambda match: match[1] + mask(match[2]), tagged)
        if raw != base:
            yield raw


def unclosed_brackets(text: str) -> int:
    """Count opening brackets less closing ones. Return 0 if those left over belong to words."""
    count = text.count("(") - text.count(")")
    if count and any(one.count("(") == one.count(")") for one in maskings(text)):
        return 0
    return count
