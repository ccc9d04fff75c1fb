"""How large text is, and which way it runs.

Sizes are estimated with no font at hand. The viewer squeezes any text that turns out wider.
"""

import unicodedata
from collections.abc import Iterable
from functools import lru_cache

FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"
PRINT_FONT = "'Times New Roman', Times, 'Liberation Serif', serif"

# Advance widths in ems, which Helvetica and its kin share. Times is narrower on the whole.
_WIDTHS = {
    character: width
    for characters, width in {
        "\u200a\u2009\u202f": 0.2,  # hair and thin spaces
        "'ijl′": 0.23,
        " \xa0!,./:;I[\\]ft|‘’": 0.28,
        '()-`r{}"*': 0.36,
        "^Jcksvxyz": 0.50,
        "#$0123456789?L_abdeghnopqu": 0.56,
        "+<=>FTZ~": 0.61,
        "&ABEKPSVXY": 0.67,
        "CDHNRUw": 0.73,
        "GOQ": 0.78,
        "%Mm": 0.86,
        "æœжмфшщъыюљњωصضطظ": 0.9,
        "@W…—‰\u2003ÆŒЖФШЩЫЮЉЊسش": 1.0,
    }.items()
    for character in characters
}
_BOLD = 1.05
_BROAD_SCRIPTS = ("TAMIL", "MALAYALAM", "TELUGU", "KANNADA", "SINHALA", "MYANMAR", "KHMER")


@lru_cache(maxsize=2**14)
def text_width(text: str, size: float, bold: bool = False) -> float:
    ems = sum(map(_character_width, unicodedata.normalize("NFD", text)))
    return ems * size * (_BOLD if bold else 1)


def text_height(text: str, size: float) -> float:
    """Return a line's height. Arabic, Indic scripts and emoji are taller than Latin letters."""
    is_tall = any("\u0600" <= letter < "\u1e00" or letter > "\uffff" for letter in text)
    return size * (1.35 if is_tall else 1)


def _character_width(character: str) -> float:
    if character in _WIDTHS:
        return _WIDTHS[character]
    kind = unicodedata.category(character)
    if kind in ("Mn", "Me", "Cf") or "\u1160" <= character <= "\u11ff":  # marks; Hangul's finals
        return 0
    if kind == "So" and character > "\u2000":  # what may be drawn as an emoji
        return 1.3
    if unicodedata.east_asian_width(character) in "WF":
        return 1.0
    if unicodedata.name(character, "").startswith(_BROAD_SCRIPTS):
        return 1.05
    return 0.85 if kind == "Lu" or kind[0] in "SP" else 0.66


def runs_right_to_left(words: Iterable[str]) -> bool:
    """Return whether most words run right to left, as Hebrew and Arabic do, and so their trees.

    Traces and `-LRB-` do not count, since they are Latin in any language.

    >>> runs_right_to_left(["*T*-1", "קוראת", "."]), runs_right_to_left(["We", "say", "שלום"])
    (True, False)
    """
    return sum(_direction(word) for word in words if not word.startswith(("*", "-"))) < 0


def is_right_to_left(word: str, sentence_is: bool) -> bool:
    """Go by a word's first letter. Punctuation follows its sentence, and numbers never turn."""
    if direction := _direction(word):
        return direction < 0
    return sentence_is and not any(map(str.isdigit, word))


def _direction(word: str) -> int:
    """Return 1 for rightwards, -1 for leftwards, and 0 for a word with no letter."""
    for kind in map(unicodedata.bidirectional, word):
        if kind in ("L", "R", "AL"):
            return 1 if kind == "L" else -1
    return 0
