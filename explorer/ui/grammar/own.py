"""The user's own grammar, beside what it makes of a sentence."""

import streamlit as st

from explorer.experiments.own_grammar import tokens_for
from explorer.pcfg.grammar import Grammar
from explorer.trees.tree import Sentence
from explorer.ui.components.viewer import Pane, show_tree
from explorer.ui.grammar.editor import sentence_box, show_editor
from explorer.ui.numbers import probability
from explorer.ui.text import alerting, say


def show() -> None:
    left, right = st.columns([2, 3], gap="medium")
    with left:
        grammar = show_editor()
    with right, alerting():
        sentence = sentence_box()
        if not sentence.strip():
            say("Type a sentence to parse.")
        elif grammar:
            _show_best_parse(grammar, tokens_for(grammar, sentence))


def _show_best_parse(grammar: Grammar, sentence: Sentence) -> None:
    with st.spinner("Parsing…"):
        from explorer.pcfg.viterbi import ViterbiParser  # Numba is slow to import

        parse = ViterbiParser(grammar).parse(sentence)
    if parse:
        title = f"Best parse, P = {probability(parse.log_probability or 0)}"
        show_tree(Pane(title, parse.tree), key="own-parse")
    else:
        say(f"The grammar has no way to make {grammar.start} of these words in this order.")
