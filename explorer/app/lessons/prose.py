"""A lesson's Markdown as HTML, with its figures filled in and its terms explained."""

import re
from collections.abc import Callable, Iterator
from html import escape
from typing import NamedTuple

from markdown_it import MarkdownIt
from markdown_it.token import Token

from explorer.app.lessons.glossary import explained
from explorer.app.lessons.lesson import Passage

_FIGURE = re.compile(r"\{([^{}]*)\}")
# Raw HTML could run a script, and an image would make a request to someone's server.
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).disable("image")


class Figure(NamedTuple):
    """`{f1 parent}` has the name f1 and one argument."""

    name: str
    arguments: tuple[str, ...]

    @classmethod
    def read(cls, text: str) -> "Figure":
        name, *arguments = text.split() or [""]
        return cls(name, tuple(arguments))


def figures_in(passage: Passage) -> list[tuple[Figure, int]]:
    """Each with its line. Braces in `code` are no figure."""
    lines = passage.text.split("\n")
    return [
        (
            Figure.read(found[1]),
            passage.line + next((at for at, line in enumerate(lines) if found[0] in line), 0),
        )
        for token in _texts(_MARKDOWN.parse(passage.text))
        for found in _FIGURE.finditer(token.content)
    ]


def as_html(passage: Passage, value: Callable[[Figure], str]) -> str:
    """
    >>> print(as_html(Passage("*Only* {trees} <b>`{x}`", 1), lambda figure: "<3"), end="")
    <p><em>Only</em> <span class="te-figure">&lt;3</span> &lt;b&gt;<code>{x}</code></p>
    """
    tokens, seen = _MARKDOWN.parse(passage.text), set[str]()
    for token in _texts(tokens):
        token.type, token.content = (
            "html_inline",
            "".join(
                f'<span class="te-figure">{escape(value(Figure.read(piece)))}</span>'
                if is_figure % 2
                else explained(piece, seen)
                for is_figure, piece in enumerate(_FIGURE.split(token.content))
            ),
        )
    html: str = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    return html


def _texts(tokens: list[Token]) -> Iterator[Token]:
    return (child for token in tokens for child in token.children or () if child.type == "text")
