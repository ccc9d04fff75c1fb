"""How the notation spells any name, and how it reads the spelling back."""

import re

from explorer.parsing.lexer import ARROW, is_character

EMPTY = "ε"
"""This stands for a body with no symbols."""
BARE = rf"""(?!{ARROW})[^\s\[\]|#%$<\\'"‘’“”](?:(?!{ARROW})[^\s\[\]|])*"""
"""A name that matches this needs no angle brackets."""
_ESCAPE = re.compile(r"\\(?:u\{([0-9a-f]{1,6})\}|(.))")


def spell_name(name: str) -> str:
    """Write a name as the notation does, between angle brackets if it needs them.

    >>> print(*map(spell_name, ["PRP$", ",", "$", "NP|x", "left of NP"]))
    PRP$ , <$> <NP|x> <left of NP>
    """
    is_plain = name != EMPTY and name.isprintable() and re.fullmatch(BARE, name)
    return name if is_plain else f"<{_escape(name, '>')}>"


def spell_word(word: str) -> str:
    """Write a terminal as the notation does, in quotes.

    >>> print(*map(spell_word, ["owl", "'s"]))
    'owl' "'s"
    """
    quote = '"' if "'" in word else "'"
    return f"{quote}{_escape(word, quote)}{quote}"


def unescape(text: str) -> str:
    """Replace each escape by its character. Raise ValueError with any that names none."""
    return _ESCAPE.sub(_meaning, text)


def _escape(text: str, closer: str) -> str:
    return "".join(
        f"\\{c}" if c in ("\\", closer) else c if c.isprintable() else f"\\u{{{ord(c):x}}}"
        for c in text
    )


def _meaning(escape: re.Match[str]) -> str:
    if escape[2]:
        if escape[2].isalnum():
            raise ValueError(escape[0])
        return escape[2]
    code = int(escape[1], 16)
    if not is_character(code):
        raise ValueError(escape[0])
    return chr(code)
