"""From a file's bytes to its text, guessing the encoding if the bytes are not valid UTF-8.

A treebank is mostly ASCII brackets and labels, which mislead a general detector. So the guess looks
only at words with other bytes, and is a Western code page unless they speak against it.
"""

import codecs
import re
from typing import NamedTuple

from explorer.errors import ExplorerError

_BYTE_ORDER_MARKS = {  # UTF-32's begin with UTF-16's, so they come first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_SNIFF = 8192

_WORD = re.compile(rb"(?<![^\s()])[^\s()\x80-\xff]*+[\x80-\xff][^\s()]*+")
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
_FAULTY_SHARE = 0.02
_SAMPLED = 2**18
_OTHER_SCRIPTS = {
    "gb18030": "GB18030", "big5": "Big5", "cp932": "Shift JIS", "euc_jp": "EUC-JP",
    "cp949": "EUC-KR", "cp1251": "Windows-1251", "koi8_r": "KOI8-R", "cp1253": "Windows-1253",
    "cp1255": "Windows-1255", "cp1256": "Windows-1256",
}  # fmt: skip
_MIN_BYTES_TO_GUESS = 60
"""Fewer bytes than this fit too many encodings."""
# Windows-1252 leaves five bytes undefined, which keep their meaning in Latin-1.
_WESTERN = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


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
    """Decode by `encoding`, or else by the byte-order mark, as UTF-8, or at last by a guess."""
    declared = encoding or _evident_encoding(content)
    if not declared and _CONTROL.search(content[:_SNIFF].decode("latin-1")):
        raise _binary()
    assumed = None
    try:
        text = content.decode(declared or "utf-8")
    except UnicodeError as error:
        if not declared:
            text, assumed = _guess(content)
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
    """Decode a file that is no treebank, and name it in any error."""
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


def _guess(content: bytes) -> tuple[str, str]:
    """Return the text, and the name of the encoding that was assumed."""
    first = _HIGH_RUN.search(content)
    start = max(first.start() - 100, 0) if first else 0
    words = b" ".join(_WORD.findall(content[start : start + _SAMPLED]))
    if _is_mostly_utf8(words):
        text = content.decode("utf-8", "surrogateescape")
        mended = _ESCAPED_BYTE.sub(lambda match: _WESTERN[ord(match[0]) - 0xDC00], text)
        return mended, "UTF-8, with stray bytes of Windows-1252"
    other = None if _is_western(words) else _other_script(words)
    if other and (decoded := decode_with_few_faults(content, other[0])) is not None:
        return decoded, other[1]
    name = "Windows-1252" if re.search(rb"[\x80-\x9f]", content) else "Latin-1"
    return content.decode("latin-1").translate(_WESTERN), name


def decode_with_few_faults(content: bytes, encoding: str) -> str | None:
    """Decode with � for bad bytes. Return None if they are too many for this encoding."""
    try:
        text = content.decode(encoding, "replace")
    except UnicodeError:  # a few codecs cannot replace
        return None
    return text if len(damaged_lines(text)) <= _FAULTY_SHARE * text.count("\n") else None


def damaged_lines(text: str) -> list[int]:
    lines = text.split("\n") if "\ufffd" in text else []
    return [number for number, line in enumerate(lines, 1) if "\ufffd" in line]


def _is_mostly_utf8(words: bytes) -> bool:
    text = words.decode("utf-8", "surrogateescape")
    stray = len(_ESCAPED_BYTE.findall(text))
    return sum(not letter.isascii() for letter in text) - stray > 2 * stray


def _is_western(words: bytes) -> bool:
    """Return whether the high bytes stand alone, as accents do. Other scripts come in runs."""
    runs = [len(run) for run in _HIGH_RUN.findall(words)]
    return 2 * runs.count(1) >= sum(runs) or len(re.findall(rb"[A-Za-z]", words)) >= sum(runs)


def _other_script(words: bytes) -> tuple[str, str] | None:
    if _is_gb2312(words):
        return "gb18030", "GB2312"  # a superset, since real files have a few rarer characters
    if len(words) < _MIN_BYTES_TO_GUESS:
        return None
    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=list(_OTHER_SCRIPTS)).best()
    name = _OTHER_SCRIPTS.get(best.encoding) if best else None
    return (best.encoding, name) if best and name else None


def _is_gb2312(words: bytes) -> bool:
    """Return whether nearly all characters are in GB2312's rows of punctuation and common hanzi."""
    pairs = re.findall(rb"[\x80-\xff].", words)
    rows = [row if cell > 0xA0 else 0 for row, cell in pairs]
    common = sum(row in (0xA1, 0xA3) or 0xB0 <= row <= 0xD7 for row in rows)
    may_be_korean = len(words) >= _MIN_BYTES_TO_GUESS and max(rows) <= 0xC8  # where hangul ends
    return common > 0.85 * len(rows) and not may_be_korean
