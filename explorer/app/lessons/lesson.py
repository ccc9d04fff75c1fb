"""A lesson: reading its Markdown file, and turning its text into HTML.

Nothing in the file is ever run.
"""

import re
from collections.abc import Callable, Iterator
from html import escape
from typing import NamedTuple
from urllib.parse import parse_qs, urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token

from explorer.app.lessons.glossary import explained
from explorer.errors import ExplorerError

VERSION = 1
HEADER = f"<!-- Treebank Explorer lesson, version {VERSION} -->"
_MAX_CHARACTERS = 100_000
_ANY_HEADER = re.compile(r"<!--\s*Treebank\s+Explorer\s+lesson,\s+version\s+(\S+?)\s*-->", re.I)
_HEADING = re.compile(r"(##?)\s+(.*\S)")
_KEYWORD = re.compile(r"(show|predict|then|answer)\s*:\s*(.*)", re.I)
_KEYWORDS = "show", "predict", "then", "answer"
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
# Raw HTML could run a script, and an image would make a request to someone's server.
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).disable("image")


class Link(NamedTuple):
    page: str
    settings: dict[str, list[str]]
    line: int

    @classmethod
    def read(cls, text: str, line: int = 0) -> "Link":
        """Read an address copied from the browser, with or without its server.

        >>> Link.read("http://localhost:8501/scores?column=id&column=nbar%2Bparent")[:2]
        ('scores', {'column': ['id', 'nbar+parent']})
        """
        parts = urlsplit(text.strip().removeprefix("<").removesuffix(">"))
        page = parts.path.rstrip("/").rpartition("/")[2]
        return cls(page or "start", parse_qs(parts.query, keep_blank_values=True), line)


class Passage(NamedTuple):
    """Markdown, with numbers in braces."""

    text: str
    line: int


class Step(NamedTuple):
    title: str
    before: Link
    text: Passage
    question: Passage | None
    after: Link
    answer: Passage | None


class Lesson(NamedTuple):
    title: str
    summary: Passage
    steps: list[Step]
    source: str


def read_lesson(text: str, name: str = "The lesson") -> Lesson:
    if len(text) > _MAX_CHARACTERS:
        raise ExplorerError(f"{name}: a lesson may have {_MAX_CHARACTERS:,} characters at most.")
    lines = list(enumerate(re.split(r"\r\n|\r|\n", text.lstrip("\ufeff")), start=1))
    try:
        (_, title, opening), *steps = _sections(_after_header(lines))
        if not steps:
            raise _LineError(len(lines), "there is no step. Begin one with “## Its title”")
        return Lesson(title, _passage(opening), [_step(*step) for step in steps], text)
    except _LineError as fault:
        raise ExplorerError(f"{name}, line {fault.args[0]}: {fault.args[1]}.") from None


class _LineError(Exception):
    """A line's number, and what is wrong there."""


_Lines = list[tuple[int, str]]


def _after_header(lines: _Lines) -> _Lines:
    number, first = next(((number, line) for number, line in lines if line.strip()), (1, ""))
    if not (header := _ANY_HEADER.fullmatch(first.strip())):
        raise _LineError(number, f"a lesson begins with {HEADER}")
    if header[1] != str(VERSION):
        raise _LineError(
            number, f"this is version {header[1]}, and this release reads only {VERSION}"
        )
    return lines[number:]


def _sections(lines: _Lines) -> list[tuple[int, str, _Lines]]:
    """Split off the opening and each step, as its heading's line, its title and its own lines."""
    sections: list[tuple[int, str, _Lines]] = []
    for number, line in lines:
        heading = _HEADING.match(line.strip())
        if heading and (heading[1] == "#") != bool(sections):
            sections.append((number, heading[2], []))
        elif heading and sections:
            raise _LineError(number, "a lesson has one title. Begin a step with ##")
        elif sections:
            sections[-1][2].append((number, line))
        elif line.strip():
            raise _LineError(number, "the title comes first, as “# Its title”")
    if not sections:
        raise _LineError(1, "the title is missing. Write “# Its title” after this line")
    return sections


def _step(heading_line: int, title: str, lines: _Lines) -> Step:
    parts: dict[str, _Lines] = {}
    for number, line in lines:
        if keyword := _KEYWORD.fullmatch(line.strip()):
            word = keyword[1].lower()
            if any(_KEYWORDS.index(seen) >= _KEYWORDS.index(word) for seen in parts):
                raise _LineError(
                    number, "a step has Show, Predict, Then and Answer once, in that order"
                )
            parts[word] = [(number, keyword[2])]
        elif parts:
            parts[list(parts)[-1]].append((number, line))
        elif line.strip():
            raise _LineError(number, "a step begins with “Show:” and the address of a view")
    if "show" not in parts:
        raise _LineError(heading_line, "this step has no “Show:” with the address of a view")
    if ("predict" in parts) != ("answer" in parts) or ("then" in parts and "predict" not in parts):
        raise _LineError(
            heading_line, "“Predict:” and “Answer:” go together, and “Then:” needs both"
        )
    for number, line in parts.get("then", [])[1:]:
        if line.strip():
            raise _LineError(number, "“Answer:” must follow the address after “Then:”")
    before = _link(*parts["show"][0])
    after = _link(*parts["then"][0]) if "then" in parts else before
    question, answer = (
        _passage(parts[word]) if word in parts else None for word in ("predict", "answer")
    )
    return Step(title, before, _passage(parts["show"][1:]), question, after, answer)


def _link(number: int, text: str) -> Link:
    if not text.strip():
        raise _LineError(number, "the address of a view is missing, such as scores?column=parent")
    try:
        return Link.read(text, number)
    except ValueError:
        raise _LineError(number, f"“{text}” is not an address") from None


def _passage(lines: _Lines) -> Passage:
    first = next((number for number, line in lines if line.strip()), 0)
    return Passage("\n".join(line for _, line in lines).strip(), first)


class Placeholder(NamedTuple):
    """`{f1 parent}` has the name f1 and one argument."""

    name: str
    arguments: tuple[str, ...]

    @classmethod
    def read(cls, text: str) -> "Placeholder":
        name, *arguments = text.split() or [""]
        return cls(name, tuple(arguments))


def placeholders_in(passage: Passage) -> list[tuple[Placeholder, int]]:
    """Return each placeholder with its line. Braces in `code` are no placeholder."""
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
    """Render a passage, with its numbers filled in and its terms explained.

    >>> print(as_html(Passage("*Only* {trees} <b>`{x}`", 1), lambda placeholder: "<3"), end="")
    <p><em>Only</em> <span class="te-number">&lt;3</span> &lt;b&gt;<code>{x}</code></p>
    """
    tokens, seen = _MARKDOWN.parse(passage.text), set[str]()
    for token in _texts(tokens):
        token.type = "html_inline"
        token.content = "".join(  # Splitting leaves the placeholders at the odd positions.
            _filled(Placeholder.read(text), value) if position % 2 else explained(text, seen)
            for position, text in enumerate(_PLACEHOLDER.split(token.content))
        )
    html: str = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    return html


def _filled(placeholder: Placeholder, value: Callable[[Placeholder], str]) -> str:
    """Mark a number for bold type. A finding is whole sentences, which would shout in bold."""
    kind = "finding" if placeholder.name == "finding" else "number"
    return f'<span class="te-{kind}">{escape(value(placeholder))}</span>'


def _texts(tokens: list[Token]) -> Iterator[Token]:
    return (child for token in tokens for child in token.children or () if child.type == "text")
