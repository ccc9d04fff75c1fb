"""A grammar that the user types or loads, beside what it makes of a sentence."""

from functools import partial

import streamlit as st

from explorer.app import controls
from explorer.app.editor import Editor
from explorer.app.pages.grammar import settings
from explorer.app.pages.your_sentence.settings import forget_the_sentence
from explorer.app.text import alerting, say
from explorer.app.work import Task
from explorer.errors import ExplorerError
from explorer.evaluation.own_grammar import TOYS, example_sentence, toy_text
from explorer.parsing.cfg.grammar import CFG
from explorer.parsing.cfg.reader import read_grammar
from explorer.wording import count

_NOTATION = """\
S -> NP VP [1.0]       # a rule and its probability
N -> 'owl' [0.6] | 'barn' [0.4]   # words in quotes
%start S     # or else the first rule's label
# Try: a sentence to begin with"""


def show() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        sentence = _sentence_box()
        view = controls.choice("Show", settings.OWN_VIEW, {"parses": "Parses", "chart": "Chart"})
    if view == "parses":
        editor, result = st.columns([2, 3], gap="medium")
    else:  # The chart needs the whole width.
        result, editor = st.container(), st.expander("The grammar")
    with editor:
        _show_editor()
    with result, alerting():
        _show_parsing(own_grammar(), sentence, view)


def _show_parsing(grammar: CFG, sentence: str, view: str) -> None:
    from explorer.app.pages.your_sentence import chart, parses, parsing
    from explorer.evaluation.ambiguity import Analyser  # Numba is slow to import

    tokens = grammar.tokens(sentence)
    ambiguity = parsing.parse(Task("Reading the grammar", partial(Analyser, grammar)).now(), tokens)
    if view == "chart":
        chart.show(ambiguity)
    elif ambiguity.forest.has_parse:
        parses.show(ambiguity)
    else:
        parsing.say_no_parse(ambiguity)
        parsing.show_partial_parses(ambiguity)


def own_grammar() -> CFG:
    call = partial(read_grammar, _text(), "Your grammar")
    return Task("Reading the grammar", call, weigh=lambda found: 100 + len(found) // 5).now()


def _show_editor() -> None:
    editor = Editor(settings.OWN, [_first_toy()], on_replace=_prefer_its_sentence)
    editor.box("Your grammar", height=330)
    with st.container(horizontal=True, gap="xsmall"):
        with st.popover("Examples"):
            for name, title in TOYS.items():
                take = partial(editor.change, toy_text(name), title)
                st.button(title, type="tertiary", on_click=take)
        editor.save_button("your-grammar.pcfg", _text())
        editor.load_button("A grammar in NLTK's notation")
        editor.history_buttons()
    with st.container():
        try:
            grammar = own_grammar()
            labels = count(len(grammar.expansions), "label")
            editor.say_hint(f"{count(len(grammar), 'rule')}, {labels}.")
        except ExplorerError:  # The message goes beside the box, where the parses would be.
            editor.say_hint()
    with st.expander("The notation"):
        st.code(_NOTATION, language=None, wrap_lines=True)
        say("It is NLTK's. Each label's probabilities sum to 1. A \\ continues a line.")


def _sentence_box() -> str:
    """Return the sentence to parse: the one typed, or else the one that the grammar offers."""
    sentence = settings.SENTENCE.value or example_sentence(_text())
    st.text_input(
        "Sentence",
        placeholder="A sentence, with spaces between its words",
        label_visibility="collapsed",
        **settings.SENTENCE.widget(sentence, _set_sentence),
    )
    return sentence


def _set_sentence(sentence: str) -> None:
    settings.SENTENCE.set(sentence)
    forget_the_sentence()


def _text() -> str:
    return settings.OWN.text_or(_first_toy())


def _first_toy() -> str:
    return toy_text(next(iter(TOYS)))


def _prefer_its_sentence() -> None:
    if example_sentence(_text()):
        _set_sentence("")
