"""Clean up a file's text before its brackets are read. Each step keeps the lines in place.

`TEXT_STEPS`, at the end, lists the steps in the order they run.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

_SGML_TAG = r"<[/?!]?[A-Za-z][^<>\n]*+>"
_MARKUP = re.compile(
    rf"""\n (?: (?: \# | % | // | ;; | \*x\* | ={{4}} | -{{4}} ) .*     # a comment or a banner
              | /~?\* [ \t]*+ (?: \n (?! /~?\* | \*~?/ ) .*+ )*+ \n \*~?/  # a comment of many lines
              | /\* .* \*/ [ \t]*+ $
              | [ \t]*+ (?: {_SGML_TAG} [ \t]*+ )++ (?= \( [^()\n]*+ (?: \( | $ ) )  # then a tree
              | [ \t]*+ < (?! .* \)[ ]?\) ) [/?!A-Za-z] .* > [ \t]*+ $  # a line of SGML
              | [ \t]*+ \( [ \t]*+ (?: @[^\s()]++ | (?:TOP[ ])? END_OF_TEXT_UNIT ) [ \t]*+ \)
            )
    """,
    re.MULTILINE | re.VERBOSE,
)
_SGML_AFTER_A_TREE = re.compile(r"</(?<=[) ]</)\w++>[ \t]*+$", re.MULTILINE)
_TREE_LINE = re.compile(
    r"""^ [ \t]*+ \( (?! [^()\n]*+ \) [ \t]*+ [^\s()] )   # a bracket, but not as in "(c) 1995"
      | \( [^()\n]*+ \( | \) [ \t]*+ \) | \( [ \t]*+ $    # or brackets that nest
    """,
    re.MULTILINE | re.VERBOSE,
)
_LINE_AT_THE_MARGIN = re.compile(r"^(?=\S).*\(", re.MULTILINE)
_ID = re.compile(r"^(?=[^\s()]*\d)[^\s()]++[ \t]++(?=\()", re.MULTILINE)
WIDE_INDENTATION = re.compile(r"^[ \t]*+[\xa0\u2000-\u200a\u202f\u3000][^\S\n]*+", re.MULTILINE)
_NO_BREAK_SPACE = re.compile("[\xa0\u2007\u202f]")
_SPACE_AFTER_A_LABEL = re.compile(rf"\([^\s()]++([ \t]|{_NO_BREAK_SPACE.pattern})")
_PROBABILITY = re.compile(r"\(p=[0-9.]++(?:e[-+][0-9]++)?\)(?=[ \t]*+$)", re.MULTILINE)
LONE_PUNCTUATION = re.compile(r"\(([^\w\s()\\]++)\)")
_TAGGED_PUNCTUATION = re.compile(r"\([^\w\s()]++\s++[^\s()]")


class TextStep(NamedTuple):
    """A clean-up that runs on each text that it `fits`. Its `assumption` is shown to the user."""

    name: str
    """Flags and saved settings use this name, so it never changes."""
    assumption: str
    apply: Callable[[str], str]
    fits: Callable[[str], bool] = lambda _: True


def near_start(pattern: str | re.Pattern[str]) -> Callable[[str], bool]:
    """Return a test for a pattern in the first trees, which show any widespread convention."""
    compiled = re.compile(pattern)
    return lambda text: bool(compiled.search(text.lstrip(), endpos=4000))


def drop_markup(text: str) -> str:
    r"""Blank comments, banners, SGML, and markers such as `( END_OF_TEXT_UNIT )`.

    >>> drop_markup("# one (of two\n<S ID=1>\n(N a)")
    '\n\n(N a)'
    """
    text = _MARKUP.sub(_blank_unless_words, f"\n{text}")[1:]
    return _SGML_AFTER_A_TREE.sub("", text)


def _blank_unless_words(match: re.Match[str]) -> str:
    """Blank a comment, unless its % or # is a word of a phrase left open on the line above."""
    text, start = match.string, match.start()
    above = text[text.rfind("\n", 0, start) + 1 : start].strip()
    is_unfinished = "(" in above and ")" not in above[above.rfind("(") :]
    is_comment = _MARKUP.match(f"\n{above}") and above.count(")") <= above.count("(")
    if match[0][1] in "%#" and is_unfinished and not is_comment:
        return match[0]
    return "\n" * match[0].count("\n")


def has_ids(text: str) -> bool:
    lines = _LINE_AT_THE_MARGIN.findall(text, endpos=2**16)
    return sum(bool(_ID.match(line)) for line in lines) > 0.8 * len(lines)


def drop_ids(text: str) -> str:
    r"""
    >>> drop_ids("1.\t(N a)\ns2 (N b)")
    '(N a)\n(N b)'
    """
    return _ID.sub("", text)


def drop_probabilities(text: str) -> str:
    """
    >>> drop_probabilities("(N a) (p=1.2e-05)")
    '(N a) '
    """
    return _PROBABILITY.sub("", text)


def has_no_break_separators(text: str) -> bool:
    """Return whether no-break spaces follow labels. Elsewhere they are parts of words."""
    spaces = _SPACE_AFTER_A_LABEL.findall(text, endpos=2**16)
    return 2 * sum(space not in " \t" for space in spaces) > len(spaces)


def plain_spaces(text: str) -> str:
    return _NO_BREAK_SPACE.sub(" ", text)


def plain_indentation(text: str) -> str:
    """Replace the no-break spaces that indent text copied from a web page."""
    return WIDE_INDENTATION.sub(lambda match: " " * len(match[0]), text)


def drop_title(text: str) -> str:
    """Blank the lines above the first tree."""
    tree = _TREE_LINE.search(text)
    start = text.rfind("\n", 0, tree.start()) + 1 if tree else 0
    if not text[:start].strip():
        return text
    return "\n" * text.count("\n", 0, start) + text[start:]


def has_lone_punctuation(text: str) -> bool:
    return len(LONE_PUNCTUATION.findall(text)) > len(_TAGGED_PUNCTUATION.findall(text))


def tag_punctuation(text: str) -> str:
    """
    >>> tag_punctuation("(S (V Go) (!))")
    '(S (V Go) (! !))'
    """
    return LONE_PUNCTUATION.sub(r"(\1 \1)", text)


TEXT_STEPS = (
    TextStep("markup", "Comments, banners, SGML and markers are not part of any tree", drop_markup),
    TextStep(
        "spaces",
        "No-break spaces are read as spaces",
        plain_spaces,
        lambda text: not text.isascii() and has_no_break_separators(text),
    ),
    TextStep(
        "probabilities",
        "A probability such as (p=0.5) after a tree is not part of it",
        drop_probabilities,
    ),
    TextStep(
        "indentation",
        "No-break and wide spaces at the start of a line are indentation, not words",
        plain_indentation,
        near_start(WIDE_INDENTATION),
    ),
    TextStep("ids", "A number before each tree is its ID", drop_ids, has_ids),
    TextStep("title", "Text above the first tree is a title", drop_title),
    TextStep(
        "punctuation",
        "Punctuation alone in brackets, as in (.), is a word and its own tag",
        tag_punctuation,
        lambda text: near_start(LONE_PUNCTUATION)(text) and has_lone_punctuation(text),
    ),
)
