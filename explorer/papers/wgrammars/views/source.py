"""The grammar and the sentence that Splice, Grammar and Mass share."""

from functools import partial

import streamlit as st

from explorer.app.editor import Editor
from explorer.app.settings.documents import digest
from explorer.app.work import Task
from explorer.errors import ExplorerError
from explorer.evaluation.own_grammar import example_sentence
from explorer.papers.wgrammars.experiments.examples import EXAMPLES, example_text
from explorer.papers.wgrammars.model.grammar import WGrammar
from explorer.papers.wgrammars.model.notation import read_grammar
from explorer.papers.wgrammars.model.parsing import Parsing, parse
from explorer.papers.wgrammars.views import settings as link

_BUDGET = 200_000
"""A few seconds of search, since others may share the server."""
_BLANK = """\
%w-grammar 1
# Try: ha ha
S -> $Laugh
$Laugh -> 'ha' $Laugh [0.5]
        | 'ha' [0.5]
"""


def editor() -> Editor:
    example = _BLANK if link.EXAMPLE.value == link.YOURS else example_text(link.EXAMPLE.value)
    return Editor(link.OWN, [example], _forget_the_grammar, link.SENTENCE.reset)


def grammar_text() -> str:
    return editor().texts[0]


def current_grammar() -> WGrammar:
    text = grammar_text()
    return Task(
        "Reading the grammar",
        ("w-grammar", digest(text)),
        lambda _: read_grammar(text, "The grammar"),
        weigh=lambda found: 100 + len(found.rules) // 5,
    ).now()


def sentence() -> str:
    return link.SENTENCE.value or example_sentence(grammar_text())


def current_parsing() -> Parsing:
    grammar, words, k = current_grammar(), tuple(sentence().split()), link.SEARCHED.value
    if not words:
        raise ExplorerError("Type a sentence to parse.")
    key = "w-parsing", digest(grammar_text()), words, k
    return Task("Parsing", key, partial(parse, grammar, words, k, budget=_BUDGET)).now()


def example_menu(width: int = 270) -> None:
    titles = {**EXAMPLES, link.YOURS: "Your own"}
    st.selectbox(
        "Grammar",
        titles,
        format_func=titles.__getitem__,
        label_visibility="collapsed",
        width=width,
        **link.EXAMPLE.widget(link.YOURS if link.OWN.value else link.EXAMPLE.value, _choose),
    )


def sentence_box() -> None:
    st.text_input(
        "Sentence",
        placeholder="A sentence, with spaces between its words",
        label_visibility="collapsed",
        **link.SENTENCE.widget(sentence(), _set_sentence),
    )


def _choose(name: str) -> None:
    link.EXAMPLE.set(name)
    editor().open(link.OWN.latest() if name == link.YOURS else None)


def _forget_the_grammar() -> None:
    link.MOVED.reset()
    link.P_PERCENT.reset()
    forget_choices()


def forget_choices() -> None:
    for setting in link.READING, link.DERIVATION, link.SPLICED, link.SAMPLE:
        setting.reset()


def _set_sentence(typed: str) -> None:
    link.SENTENCE.set(typed)
    forget_choices()
