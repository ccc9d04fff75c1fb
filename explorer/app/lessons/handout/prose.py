"""The Markdown of the app's own pages as HTML, with formulas as MathML, which needs no font."""

import re

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

_FORMULA = re.compile(r"\$\$([^$]+)\$\$|\$(?!\s)([^$\n`]+)(?<!\s)\$(?!\w)")
_ICON = re.compile(r":material/\w+:")


def paragraphs(markdown: str) -> str:
    html: str = _MARKDOWN.render(_ICON.sub("", markdown))
    return html


def line(markdown: str) -> str:
    html: str = _MARKDOWN.renderInline(_ICON.sub("", markdown).strip())
    return html


def _formula(state: StateInline, silent: bool) -> bool:
    """Read `$x$` or `$$x$$`. As a rule of the parser, this never looks inside `code`."""
    if not (found := _FORMULA.match(state.src, state.pos, state.posMax)):
        return False
    if not silent:
        display = "block" if found[1] else "inline"
        state.push("html_inline", "", 0).content = convert(found[1] or found[2], display=display)
    state.pos = found.end()
    return True


_MARKDOWN = MarkdownIt("commonmark", {"html": False}).disable("image").enable("table")
_MARKDOWN.inline.ruler.before("escape", "formula", _formula)
