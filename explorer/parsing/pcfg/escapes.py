"""Spell any label or tag in the few characters that NLTK's notation allows, and read it back.

A character that cannot stand for itself is named between slashes: `N′` is `N/prime/`.
"""

import re
from collections.abc import Callable

from explorer.parsing.lexer import is_character
from explorer.parsing.pcfg.grammar import ANY_ROOT

_NAMES = {
    "!": "bang", '"': "quote", "#": "hash", "$": "dollar", "%": "percent", "&": "and",
    "'": "apostrophe", "(": "open", ")": "close", "*": "star", "+": "plus", ",": "comma",
    "-": "dash", ".": "dot", "/": "slash", ":": "colon", ";": "semicolon", "<": "less",
    "=": "equals", ">": "greater", "?": "question", "@": "at", "^": "caret", "`": "backtick",
    "|": "bar", "~": "tilde", "′": "prime", " ": "space", "": "empty", ANY_ROOT: "start",
}  # fmt: skip
_TEXTS = {name: text for text, name in _NAMES.items()}
_ESCAPE = re.compile("/([a-z][a-z0-9]*)/")


def escape_label(label: str) -> str:
    """
    >>> [escape_label(label) for label in ("NP^S", "S/NP", "@NP|x", "-X-", "NP§")]
    ['NP^S', 'S/NP', '/at/NP/bar/x', '/dash/X-', 'NP/u00a7/']
    """
    if label == ANY_ROOT:
        return _named(label)
    return _escape(
        label, lambda c, at: c.isalpha() or c.isdecimal() or c in ("_/^<>-" if at else "_/")
    )


def escape_terminal(name: str) -> str:
    """Escape what quotes cannot protect. In NLTK a terminal cannot hold both kinds of quote."""
    return _escape(name, lambda c, _: c.isprintable() and not (c == '"' and "'" in name))


def unescape(text: str) -> str:
    """Undo the escapes, or raise a ValueError that holds the first unknown one."""
    return _ESCAPE.sub(_meaning, text)


def _escape(text: str, is_allowed: Callable[[str, int], bool]) -> str:
    # Only before a small letter could a slash be taken for the start of an escape.
    return "".join(
        character
        if is_allowed(character, at) and not re.match("/[a-z]", text[at : at + 2])
        else _named(character)
        for at, character in enumerate(text)
    ) or _named("")


def _named(text: str) -> str:
    return f"/{_NAMES.get(text) or f'u{ord(text):04x}'}/"


def _meaning(escape: re.Match[str]) -> str:
    name = escape[1]
    if name in _TEXTS:
        return _TEXTS[name]
    if re.fullmatch("u[0-9a-f]{4,6}", name) and is_character(code := int(name[1:], 16)):
        return chr(code)
    raise ValueError(escape[0])
