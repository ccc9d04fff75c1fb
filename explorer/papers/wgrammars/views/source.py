"""The grammar and the sentence that the page's first three views share."""

from functools import partial

import streamlit as st

from explorer.app.editor import Editor
from explorer.app.work import Task
from explorer.errors import ExplorerError
from explorer.evaluation.own_grammar import example_sentence
from explorer.papers.wgrammars.experiments.examples import EXAMPLES, example_text
from explorer.papers.wgrammars.model.grammar import WGrammar
from explorer.papers.wgrammars.model.mass import total_mass
from explorer.papers.wgrammars.model.notation import read_grammar
from explorer.papers.wgrammars.model.parsing import Parsing, parse
from explorer.papers.wgrammars.views import settings as link
from explorer.runtime.progress import Progress

_BUDGET = 200_000
"""This allows a few seconds of search, since others may share the server."""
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


def _reading() -> Task[WGrammar]:
    return Task(
        "Reading the grammar",
        partial(read_grammar, grammar_text(), "The grammar"),
        weigh=lambda found: 100 + len(found.rules) // 5,
    )


def current_grammar() -> WGrammar:
    return _reading().now()


def current_mass() -> float:
    return Task("Summing", partial(_mass, _reading())).now()


def _mass(reading: Task[WGrammar], progress: Progress) -> float:
    return total_mass(reading.within(progress))


def sentence() -> str:
    return link.SENTENCE.value or example_sentence(grammar_text())


def current_parsing() -> Parsing:
    # A large grammar is slow to make a key of, so tasks are given the task that reads it.
    reading = _reading()
    reading.now()  # an error in the grammar is reported before one in the sentence
    if not (words := sentence().split()):
        raise ExplorerError("Type a sentence to parse.")
    return Task("Parsing", partial(_parse, reading, words, link.SEARCHED.value)).now()


def _parse(reading: Task[WGrammar], words: list[str], k: int, progress: Progress) -> Parsing:
    return parse(reading.within(progress), words, k, progress, budget=_BUDGET)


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
