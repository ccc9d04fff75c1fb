"""What several views show: a W-grammar's text, and a hidden derivation."""

import streamlit as st

from explorer.app.components.viewer import Pane, show_beside
from explorer.app.text import say
from explorer.papers.wgrammars.model.derivation import Derivation
from explorer.papers.wgrammars.model.grammar import WGrammar
from explorer.papers.wgrammars.model.notation import write_grammar
from explorer.wording import count

_LINES_SHOWN, _LINES_UNSCROLLED = 300, 12


def show_grammar(grammar: WGrammar, name: str) -> None:
    """The text, with a button for the file `name`.wg. The name must be unique on the page."""
    text = write_grammar(grammar)
    lines = text.splitlines()
    size = size_of(grammar)
    if len(lines) > _LINES_SHOWN:
        size += f" The first {_LINES_SHOWN} lines are shown; the file has them all."
    is_long = len(lines) > _LINES_UNSCROLLED
    st.code("\n".join(lines[:_LINES_SHOWN]), language=None, height=300 if is_long else "content")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.download_button(
            "W-grammar",
            text,
            f"{name}.wg",
            "text/plain",
            f"w-download-{name}",
            on_click="ignore",
            icon=":material/download:",
        )
        say(size, kind="small")


def show_both(derivation: Derivation, key: str, spliced: int = 0) -> None:
    """A derivation, with so many variables spliced out, beside its w-tree."""
    title = f"Derivation, {spliced} spliced" if spliced else "Hidden derivation"
    hidden = Pane(title, *derivation.picture(spliced))
    show_beside([hidden, Pane("Visible tree", derivation.visible)], key)


def size_of(grammar: WGrammar) -> str:
    return (
        f"{count(len(grammar.pseudo_rules), 'pseudo-rule')} and "
        f"{count(len(grammar.meta_rules), 'meta-rule')}"
        f"{', an excerpt' if grammar.is_excerpt else ''}."
    )
