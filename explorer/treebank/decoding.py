"""From a file's bytes to its text."""

import codecs
import re
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.treebank.guessing import decode_with_few_faults, guess

_BYTE_ORDER_MARKS = {  # UTF-32's begin with UTF-16's, so they come first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_SNIFF = 8192


class Text(NamedTuple):
    text: str
    assumed: str | None = None
    """The encoding, if it had to be guessed."""


def check_encoding(encoding: str) -> None:
    try:
        "(".encode(encoding)
    except (LookupError, ValueError):
        raise ExplorerError(
            f"Unknown encoding “{encoding}”. Try utf-8, utf-16, cp1252, latin-1 or gb2312."
        ) from None


def decode(content: bytes, encoding: str | None = None) -> Text:
    """Decode as told; or by the byte-order mark; or as UTF-8; or, saying so, by a guess."""
    declared = encoding or _evident_encoding(content)
    if not declared and _CONTROL.search(content[:_SNIFF].decode("latin-1")):
        raise _binary()
    assumed = None
    try:
        text = content.decode(declared or "utf-8")
    except UnicodeError as error:
        if not declared:
            text, assumed = guess(content)
        elif (mended := decode_with_few_faults(content, declared)) is not None:
            text = mended
        else:
            before = content[: getattr(error, "start", 0)].decode(declared, errors="ignore")
            line = before.count("\n") + 1
            raise ExplorerError(f"line {line} is not valid {declared}") from None
    if _CONTROL.search(text, endpos=_SNIFF):
        raise _binary()
    # Files joined end to end keep their byte-order marks, and DOS ends a file with Ctrl-Z.
    return Text(text.replace("\n\ufeff", "\n").removeprefix("\ufeff").removesuffix("\x1a"), assumed)


def decode_file(content: bytes, name: str) -> Text:
    """For a file that is no treebank."""
    try:
        return decode(content)
    except ExplorerError as error:
        raise ExplorerError(
            f"{name}: {str(error).removesuffix(' with bracketed trees')}."
        ) from None


def _binary() -> ExplorerError:
    return ExplorerError("it is a binary file, not text with bracketed trees")


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    # Brackets and labels are ASCII, so in UTF-16 many bytes on one side are zero.
    even, odd = content[0:_SNIFF:2].count(0), content[1:_SNIFF:2].count(0)
    if max(even, odd) > min(len(content), _SNIFF) / 4 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
