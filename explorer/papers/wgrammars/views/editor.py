"""A W-grammar to edit, beside its parses of a sentence or its random trees."""

import streamlit as st

from explorer.app import controls
from explorer.app.settings.documents import digest
from explorer.app.text import alerting
from explorer.app.work import Task
from explorer.errors import ExplorerError
from explorer.papers.wgrammars.model.mass import total_mass, verdict
from explorer.papers.wgrammars.views import draws, readings, source
from explorer.papers.wgrammars.views import settings as link
from explorer.papers.wgrammars.views.showing import size_of
from explorer.treebank.treebank import Treebank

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
    editor = source.editor()
    editor.box("Rules", height=320)
    with st.container(horizontal=True, gap="xsmall"):
        name = link.YOURS if link.OWN.value else link.EXAMPLE.value
        editor.save_button(f"{name}.wg", source.grammar_text())
        editor.load_button("A W-grammar")
        editor.history_buttons()
    with st.container():
        try:
            grammar = source.current_grammar()
            key = "w-mass", digest(source.grammar_text())
            mass = Task("Summing", key, lambda _: total_mass(grammar)).now()
            editor.say_hint(f"{size_of(grammar)} {verdict(grammar, mass)}")
        except ExplorerError:  # the message goes beside the box, where the results would be
            editor.say_hint()
    with st.expander("The notation"):
        st.code(_NOTATION, language=None, wrap_lines=True)
