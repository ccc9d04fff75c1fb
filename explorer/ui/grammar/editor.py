"""A grammar that the user types or uploads. Its text lasts as long as the session."""

import streamlit as st

from explorer.errors import ExplorerError
from explorer.experiments.own_grammar import TOYS, example_sentence, toy_text
from explorer.pcfg.grammar import Grammar
from explorer.pcfg.notation import read_grammar
from explorer.ui import uploads
from explorer.ui.grammar.rules import offer_grammar
from explorer.ui.settings import grammar as settings
from explorer.ui.settings.sentence import forget_the_sentence
from explorer.ui.text import alert, count, say
from explorer.ui.widgets import tied
from explorer.ui.work import Task

_TEXT, _BOX, _REPLACED = (f"own-grammar-{n}" for n in ("text", "box", "old"))
_MEGABYTES = 20
_NOTATION = """\
S -> NP VP [1.0]       # a rule and its probability
N -> 'owl' [0.6] | 'barn' [0.4]   # words in quotes
%start S     # or else the first rule's label
# Try: a sentence to begin with"""


def show_editor() -> Grammar | None:
    """The grammar in the box; or None, with a message, if it is malformed."""
    text = _text()
    tie = tied(_BOX, text, lambda typed: st.session_state.update({_TEXT: typed}))
    st.text_area("Your grammar", height=330, label_visibility="collapsed", **tie)
    grammar = None
    try:
        grammar = Task(
            "Reading the grammar",
            ("own-grammar", text),
            lambda _: read_grammar(text, "Your grammar"),
            weigh=lambda found: 100 + len(found) // 5,
        ).now()
        sizes = f"{count(len(grammar), 'rule')}, {count(len(grammar.expansions), 'label')}"
        say(f"{sizes}. An edit counts on Ctrl+Enter, or when you leave the box.", kind="small")
    except ExplorerError as error:
        alert(str(error))
    _show_sources()
    if grammar:
        offer_grammar(grammar, "your-grammar.pcfg")
    with st.expander("The notation"):
        st.code(_NOTATION, language=None, wrap_lines=True)
        say("It is NLTK's. Each label's probabilities sum to 1. A \\ continues a line.")
    return grammar


def sentence_box() -> str:
    """The sentence to parse: the one typed, or else the one that the grammar offers."""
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
    text: str | None = st.session_state.get(_TEXT)
    return toy_text(next(iter(TOYS))) if text is None else text


def _replace(text: str) -> None:
    """Only the user's own work is kept to go back to: a toy has its button."""
    if _text() not in (text, *map(toy_text, TOYS)):
        st.session_state[_REPLACED] = _text()
    st.session_state[_TEXT] = text
    if example_sentence(text):
        _set_sentence("")


def _show_sources() -> None:
    with st.container(horizontal=True, gap="xsmall"):
        with st.popover("Examples"):
            for name, title in TOYS.items():
                st.button(title, type="tertiary", on_click=_replace, args=(toy_text(name),))
        with st.popover("Upload"):
            uploads.take_text(
                "A grammar in NLTK's notation",
                "own-grammar",
                _MEGABYTES,
                lambda text, _: _replace(text),
            )
        if (old := st.session_state.get(_REPLACED)) and old != _text():
            st.button("Back to yours", icon=":material/undo:", on_click=_replace, args=(old,))
