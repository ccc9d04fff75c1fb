"""The grammar and the sentence that Splice, Grammar and Mass share.

Each example keeps its own edits for as long as the session lasts, so none replaces what was typed.
"""

from functools import partial

import streamlit as st

from explorer.errors import ExplorerError
from explorer.experiments.own_grammar import example_sentence
from explorer.experiments.wgrammars.examples import EXAMPLES, example_text
from explorer.models.wgrammars.grammar import WGrammar
from explorer.models.wgrammars.notation import read_grammar
from explorer.models.wgrammars.parsing import Parsing, parse
from explorer.ui.settings import wgrammars as link
from explorer.ui.work import Task

_DRAFTS = "w-drafts"
_BUDGET = 200_000
"""A few seconds of search, since others may share the server."""
_BLANK = """\
%w-grammar 1
# Try: ha ha
S -> $Laugh
$Laugh -> 'ha' $Laugh [0.5]
        | 'ha' [0.5]
"""


def original_text() -> str:
    return _BLANK if link.EXAMPLE.value == link.YOURS else example_text(link.EXAMPLE.value)


def grammar_text() -> str:
    text: str = st.session_state.get(_DRAFTS, {}).get(link.EXAMPLE.value, original_text())
    return text


def keep_text(text: str) -> None:
    st.session_state.setdefault(_DRAFTS, {})[link.EXAMPLE.value] = text
    forget_choices()


def current_grammar() -> WGrammar:
    text = grammar_text()
    return Task(
        "Reading the grammar",
        ("w-grammar", text),
        lambda _: read_grammar(text, "The grammar"),
        weigh=lambda found: 100 + len(found.rules) // 5,
    ).now()


def sentence() -> str:
    return link.SENTENCE.value or example_sentence(grammar_text())


def current_parsing() -> Parsing:
    grammar, words, k = current_grammar(), tuple(sentence().split()), link.SEARCHED.value
    if not words:
        raise ExplorerError("Type a sentence to parse.")
    key = "w-parsing", grammar_text(), words, k
    return Task("Parsing", key, partial(parse, grammar, words, k, budget=_BUDGET)).now()


def example_menu(width: int = 270) -> None:
    titles = {**EXAMPLES, link.YOURS: "Your own"}
    st.selectbox(
        "Grammar",
        titles,
        format_func=titles.__getitem__,
        label_visibility="collapsed",
        width=width,
        **link.EXAMPLE.widget(store=choose_example),
    )


def sentence_box() -> None:
    st.text_input(
        "Sentence",
        placeholder="A sentence, with spaces between its words",
        label_visibility="collapsed",
        **link.SENTENCE.widget(sentence(), _set_sentence),
    )


def choose_example(name: str) -> None:
    link.EXAMPLE.set(name)
    link.MOVED.reset()
    _set_sentence("")


def forget_choices() -> None:
    for setting in link.READING, link.DERIVATION, link.SPLICED, link.SAMPLE:
        setting.reset()


def _set_sentence(typed: str) -> None:
    link.SENTENCE.set(typed)
    forget_choices()
