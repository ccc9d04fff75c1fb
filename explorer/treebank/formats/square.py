"""Labelled square brackets, as linguists type them: `[S [NP owls] [VP hoot]]`."""

import re

from explorer.treebank.formats import penn
from explorer.treebank.reading import Contents, Format
from explorer.trees.literals import mask

QTREE_OPENING = re.compile(r"\\Tree\s*+\[|\[\.[A-Z{]")
_NESTED_ROUND = re.compile(r"\([^()]*+\(")
_NESTED_SQUARE = re.compile(r'\[\s*+[^\s\[\]"{][^\[\]]*+\[|\A\s*+\[[A-Z]')
_BRACKET = re.compile(r"\\[\[\]]|\[(?:[._](?=\w))?|\]")


def recognises(text: str) -> bool:
    """Return whether square brackets nest more often than round ones do."""
    if _NESTED_ROUND.match(text.lstrip()):
        return False
    square = max(len(_NESTED_SQUARE.findall(text)), len(QTREE_OPENING.findall(text)))
    return square > len(_NESTED_ROUND.findall(text))


def read(text: str, contents: Contents) -> None:
    assume_format(FORMAT, text, contents)
    penn.read(_as_penn(text), contents)


def assume_format(format: Format, text: str, contents: Contents) -> None:
    """Report that square brackets were taken for structure, unless the user asked for that."""
    if not contents.reading.notation:
        line = text.count("\n", 0, text.find("[")) + 1
        contents.assume("notation", f"The trees are written in {format.title}", line)


def _as_penn(text: str) -> str:
    """Rewrite the text in round brackets, line for line.

    >>> _as_penn("[S [NP owls] [.VP hoot]]")
    '(S (NP owls) (VP hoot))'
    """
    brackets = {"[": "(", "]": " )"}  # the space keeps a word's backslash from escaping
    rounded = _BRACKET.sub(lambda match: brackets.get(match[0][0], match[0][-1]), mask(text))
    return re.sub(r"(?<!\\) \)", ")", rounded)


FORMAT = Format("square brackets", recognises, read)
