"""A lesson's Markdown as HTML, with its numbers filled in and its terms explained."""

import re
from collections.abc import Callable, Iterator
from html import escape
from typing import NamedTuple

from markdown_it import MarkdownIt
from markdown_it.token import Token

from explorer.app.lessons.glossary import explained
from explorer.app.lessons.lesson import Passage

_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
# Raw HTML could run a script, and an image would make a request to someone's server.
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).disable("image")


class Placeholder(NamedTuple):
    """`{f1 parent}` has the name f1 and one argument."""

    name: str
    arguments: tuple[str, ...]

    @classmethod
    def read(cls, text: str) -> "Placeholder":
        name, *arguments = text.split() or [""]
        return cls(name, tuple(arguments))


def placeholders_in(passage: Passage) -> list[tuple[Placeholder, int]]:
    """Each with its line. Braces in `code` are no placeholder."""
    lines = passage.text.split("\n")
    return [
        (
            Placeholder.read(found[1]),
            passage.line + next((at for at, line in enumerate(lines) if found[0] in line), 0),
        )
        for token in _texts(_MARKDOWN.parse(passage.text))
        for found in _PLACEHOLDER.finditer(token.content)
    ]


def as_html(passage: Passage, value: Callable[[Placeholder], str]) -> str:
    """
    >>> print(as_html(Passage("*Only* {trees} <b>`{x}`", 1), lambda placeholder: "<3"), end="")
    <p><em>Only</em> <span class="te-number">&lt;3</span> &lt;b&gt;<code>{x}</code></p>
    """
    tokens, seen = _MARKDOWN.parse(passage.text), set[str]()
    for token in _texts(tokens):
        token.type, token.content = (
            "html_inline",
            "".join(
                f'<span class="te-number">{escape(value(Placeholder.read(piece)))}</span>'
                if is_number % 2
                else explained(piece, seen)
                for is_number, piece in enumerate(_PLACEHOLDER.split(token.content))
            ),
        )
    html: str = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    return html


def _texts(tokens: list[Token]) -> Iterator[Token]:
    return (child for token in tokens for child in token.children or () if child.type == "text")
