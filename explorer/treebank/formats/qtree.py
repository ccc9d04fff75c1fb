r"""LaTeX documents with trees for the qtree package: `\Tree [.S [.NP owls ] [.VP hoot ] ]`."""

import re
from collections.abc import Iterator

from explorer.treebank.formats import penn, square
from explorer.treebank.reading import Contents, Format
from explorer.trees.literals import mask

_TREE_COMMAND = re.compile(r"\\Tree(?![a-zA-Z])")
_LATEX_COMMENT = re.compile(r"(\\.)|%.*")
_LATEX_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|[{}\[\]\s]|[^\\{}\[\]\s]+", re.ASCII | re.DOTALL)
_LATEX_STYLE = re.compile(r"\\(?:text(?:bf|it|sc|rm|sf|tt|up)|emph|mbox)")
_LATEX_SYMBOLS = {
    r"\textbackslash": "\\", r"\textasciitilde": "~", r"\textasciicircum": "^", r"\textbar": "|",
    r"\textless": "<", r"\textgreater": ">", r"\textquotedbl": '"', r"\textasciigrave": "`",
    r"\textquotesingle": "'", r"\1": "′", r"\0": "⁰", "\\\\": " ", "\\ ": " ",
    **{f"\\{symbol}": symbol for symbol in "$%&#_{}"},
}  # fmt: skip


def recognises(text: str) -> bool:
    is_latex = _TREE_COMMAND.search(text) and square.QTREE_OPENING.search(text)
    return bool(is_latex) and square.recognises(text)


def read(text: str, contents: Contents) -> None:
    square.assume_format(FORMAT, text, contents)
    penn.read(_as_penn(text), contents)


def _as_penn(text: str) -> str:
    r"""Rewrite each `\Tree` in round brackets, line for line, and leave out the prose around them.

    >>> _as_penn(r"See \Tree [.S \qroof{our owl}.NP [.VP {hoots} ] ] here.").split()
    ['(S', '(NP', 'our', 'owl', ')', '(VP', 'hoots', ')', ')']
    """
    before, *commands = _TREE_COMMAND.split(_LATEX_COMMENT.sub(r"\1", mask(text)))
    parts = ["\n" * before.count("\n")]
    for command in commands:
        tree = _one_qtree(command)
        parts += [tree, "\n" * (command.count("\n") - tree.count("\n"))]
    return "".join(parts)


def _one_qtree(source: str) -> str:
    parts: list[str] = []
    opened: list[int] = []  # where in `parts` each open bracket is
    items = list(_qtree_items(source))
    for item in items:
        if item.isspace():
            parts.append(f"{item} " if opened else item.strip(" \t"))
        elif item[0] == "[":
            opened.append(len(parts))
            parts.append(f"({_plain(item[2:])} ")
        elif not opened:
            # The tree has ended. If it did so early, the reader must see a bracket too many.
            brackets = "".join(item[0] for item in items)
            if brackets.count("]") > brackets.count("["):
                parts.append(")")
            break
        elif item[0] == "]":
            start = opened.pop()
            if parts[start] == "( ":  # a label may follow the closing bracket instead
                parts[start] = f"({_plain(item[2:])} "
            parts.append(" )")
        elif item.startswith(r"\qroof"):
            words, _, label = item.removeprefix(r"\qroof").rpartition("}.")
            parts.append(f"({_plain(label)} {_plain(words)} )")
        elif not item.startswith("!\\"):  # such as !\qsetw{2cm}, which only adjusts the layout
            parts.append(_plain(item))
    return "".join(parts)


def _qtree_items(source: str) -> Iterator[str]:
    """Yield brackets with their labels, words, and spaces. What is in braces stays together."""
    item: list[str] = []
    braces = 0
    for token in _LATEX_TOKEN.findall(source):
        if not braces and (token in "[]" or token.isspace()):
            if item:
                yield "".join(item)
            item = [] if token.isspace() else [token]
            if not item:
                yield token
        else:
            braces = max(braces + (token == "{") - (token == "}"), 0)
            item.append(token)
    if item:
        yield "".join(item)


def _plain(latex: str) -> str:
    """Return what LaTeX would print. Commands that are not known stay as typed."""
    tokens = _LATEX_TOKEN.findall(latex)
    kept = (token for token in tokens if token not in "{}" and not _LATEX_STYLE.fullmatch(token))
    return "".join(_LATEX_SYMBOLS.get(token, token) for token in kept).replace("\n", "\n ")


FORMAT = Format("LaTeX for qtree", recognises, read)
