"""The user's own grammar, beside what it makes of a sentence."""

import streamlit as st

from explorer.app import controls
from explorer.app.grammar.editor import own_grammar, sentence_box, show_editor
from explorer.app.settings import grammar as settings
from explorer.app.text import alerting
from explorer.app.work import Task
from explorer.evaluation.own_grammar import tokens_for
from explorer.parsing.pcfg.grammar import Grammar


def show() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        sentence = sentence_box()
        view = controls.choice("Show", settings.OWN_VIEW, {"parses": "Parses", "chart": "Chart"})
    if view == "parses":
        editor, result = st.columns([2, 3], gap="medium")
    else:  # the chart needs the whole width
        result, editor = st.container(), st.expander("The grammar")
    with editor:
        show_editor()
    with result, alerting():
        _show_parsing(own_grammar(), sentence, view)


def _show_parsing(grammar: Grammar, sentence: str, view: str) -> None:
    from explorer.app.sentence import chart, parses
    from explorer.app.sentence.analysis import analyse, say_no_parse, show_pieces
    from explorer.evaluation.ambiguity import Analyser  # Numba is slow to import

    tokens = tokens_for(grammar, sentence)
    key = "own-analyser", grammar  # the same object for as long as its text is unchanged
    analyser = Task("Reading the grammar", key, lambda _: Analyser(grammar)).now()
    analysis = analyse(analyser, key, tokens)
    if view == "chart":
        chart.show(analysis)
    elif analysis.ambiguity.forest.has_parse:
        parses.show(analysis)
    else:
        say_no_parse(analysis.ambiguity)
        show_pieces(analysis.ambiguity)
