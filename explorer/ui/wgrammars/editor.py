"""A W-grammar to edit, beside its parses of a sentence or its random trees."""

import streamlit as st

from explorer.errors import ExplorerError
from explorer.models.wgrammars.mass import total_mass, verdict
from explorer.treebank.treebank import Treebank
from explorer.ui import controls, uploads
from explorer.ui.settings import wgrammars as link
from explorer.ui.text import alerting, say
from explorer.ui.wgrammars import draws, readings, source
from explorer.ui.wgrammars.showing import size_of
from explorer.ui.widgets import tied
from explorer.ui.work import Task

_BOX, _UNDONE = "w-box", "w-undone"
_MEGABYTES = 5
_NOTATION = """\
# A pseudo-rule, with a variable.
S -> $ADJ Noun
# Meta-rules, which may be empty.
$ADJ -> $ADJ Adj [1/3] | ε [2/3]
# Terminals go in quotes.
Adj -> 'big' [0.6]
     | 'red' [0.4]
# A sole rule has probability 1.
Noun -> 'ball'
# Or else the first nonterminal:
%start S
# Try: big red ball"""


def show(treebank: Treebank) -> None:
    left, right = st.columns([3, 5], gap="medium")
    with left:
        _show_editor()
    with right:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            use = controls.choice("Use", link.USE, {"parse": "Parse", "sample": "Sample"})
            if use == "parse":
                source.sentence_box()
            else:
                draws.seed_controls()
        with alerting():
            if use == "parse":
                readings.show_readings(source.current_parsing())
            else:
                draws.show_samples(source.current_grammar())


def _show_editor() -> None:
    source.example_menu(width=400)
    text = source.grammar_text()
    tie = tied(_BOX, text, source.keep_text)
    st.text_area("Rules", height=320, label_visibility="collapsed", **tie)
    try:
        grammar = source.current_grammar()
        mass = Task("Summing", ("w-mass", text), lambda _: total_mass(grammar)).now()
        facts = f"{size_of(grammar)} {verdict(grammar, mass)} "
    except ExplorerError:  # the message goes beside the box, where the results would be
        facts = ""
    say(f"{facts}An edit counts on Ctrl+Enter, or when you leave the box.", kind="small")
    _show_files(text)
    with st.expander("The notation"):
        st.code(_NOTATION, language=None, wrap_lines=True)


def _show_files(text: str) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        with st.popover("Upload"):
            uploads.take_text("A W-grammar", "w", _MEGABYTES, _take_upload)
        name, icon = f"{link.EXAMPLE.value}.wg", ":material/download:"
        st.download_button("Save", text, name, "text/plain", on_click="ignore", icon=icon)
        replaced = st.session_state.get(_UNDONE, {}).get(link.EXAMPLE.value)
        if replaced not in (None, text):
            st.button("Back to yours", icon=":material/undo:", on_click=_replace, args=(replaced,))
        if text != source.original_text():
            st.button("Original", on_click=_replace, args=(source.original_text(),))


def _replace(text: str) -> None:
    """What was typed is kept, to go back to."""
    if source.grammar_text() not in (text, source.original_text()):
        st.session_state.setdefault(_UNDONE, {})[link.EXAMPLE.value] = source.grammar_text()
    source.keep_text(text)


def _take_upload(text: str, _: str) -> None:
    source.choose_example(link.YOURS)
    _replace(text)
