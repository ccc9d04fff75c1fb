"""A grammar that the user types or loads, beside what it makes of a sentence."""

from functools import partial
from itertools import islice

import streamlit as st

from explorer.app import controls
from explorer.app.components.viewer import Pane, show_tree
from explorer.app.editor import Editor
from explorer.app.pages.cky import normal_form, practice, settings, table
from explorer.app.pages.your_sentence import parses as ranking
from explorer.app.pages.your_sentence.settings import K
from explorer.app.text import alert, alerting, say
from explorer.app.work import Task
from explorer.errors import ExplorerError
from explorer.evaluation.own_grammar import TOYS, example_sentence, toy_text, with_epsilons
from explorer.evaluation.trained import RankedParse
from explorer.parsing.cfg.grammar import CFG
from explorer.parsing.cfg.parses import Parses
from explorer.parsing.cfg.reader import read_grammar
from explorer.treebank.treebank import Treebank

_VIEWS = {
    "table": "Table",
    "parses": "Parses",
    "normal-form": "Normal form",
    "practice": "Practice",
}
_NOTATION = """\
S -> NP VP
N -> 'owl' | 'barn'  # words
Det -> 'the' | ε     # empty
V -> 'saw' [0.7] | 'fed' [0.3]
%start S   # or the first label
# Try: a sentence to begin with"""


def show(_: Treebank) -> None:
    view = controls.views("CKY by hand", settings.VIEW, _VIEWS)
    editor = Editor(settings.GRAMMAR, [_example()], settings.forget_the_sentence, _prefer_its_own)
    left, right = st.columns([1, 2.25], gap="small")
    with left, st.container(gap="xsmall", key="cky-grammar"):
        editor.box("Your grammar", height=250)
        under_the_box = st.container(gap="xsmall")
        _show_buttons(editor)
    with right, st.container(gap="xsmall"), alerting():
        sentence, grammar = _sentence_box(), own_grammar()
        call = partial(grammar.parse, sentence)
        parses = Task("Parsing", call, weigh=lambda found: 100 + found.size // 20).now()
        if parses.unknown:
            alert(f"No parse. {grammar.lacking(parses.unknown)}", "warning")
        if view == "normal-form":
            normal_form.show(grammar, parses, partial(_take_example, editor, "conversion"))
        elif not parses.sentence and not (parses and view == "parses"):
            say("Type a sentence in the grammar's words, with spaces between them.")
        elif view == "parses":
            _show_parses(grammar, parses)
        else:
            filled = table.filled(grammar, parses)
            with under_the_box:
                table.show_normal_form(filled)
            (table if view == "table" else practice).show(filled)


def own_grammar() -> CFG:
    call = partial(read_grammar, _text(), "Your grammar")
    return Task("Reading the grammar", call, weigh=lambda found: 100 + len(found) // 5).now()


def _show_parses(grammar: CFG, parses: Parses) -> None:
    if not parses:
        if not parses.unknown:
            alert(f"No parse. No rules join these phrases into one {grammar.start}.", "warning")
        tree = with_epsilons(Task("Parsing", partial(parses.partial_parse)).now())
        show_tree(Pane("The largest partial parses", tree), key="partial-parses")
        return
    summary, log_probability, best = Task("Parsing", partial(_ranked, parses, K.value)).now()
    say("", lead=f"{summary}.")
    ranking.show_ranked(best, log_probability, grammar)


def _ranked(parses: Parses, k: int) -> tuple[str, float, list[RankedParse]]:
    best = [
        RankedParse(shown := with_epsilons(tree), log_probability, shown, rules)
        for (tree, log_probability), rules in islice(parses.derivations(), k)
    ]
    return parses.summary(), parses.log_probability, best


def _show_buttons(editor: Editor) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        with st.popover("Examples"):
            for name, title in TOYS.items():
                st.button(title, type="tertiary", on_click=_take_example, args=(editor, name))
        editor.load_button("A CFG or PCFG")
        editor.save_button("your-grammar.pcfg", _text())
        editor.history_buttons()
    with st.container(gap="xsmall"):
        try:
            grammar = own_grammar()
            editor.say_hint(" ".join([grammar.summary(), *grammar.notes, *grammar.warnings()]))
        except ExplorerError:  # The message goes beside the box, where the table would be.
            editor.say_hint()
    with st.expander("The notation"):
        st.code(_NOTATION, language=None, wrap_lines=True)
        say(
            "Give every rule a probability or a weight, or give none. Quotes may be left out if "
            "you use none at all. What NLTK prints loads too, and so does a .gr file.",
            kind="small",
        )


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
    settings.forget_the_sentence()


def _text() -> str:
    return settings.GRAMMAR.text_or(_example())


def _example() -> str:
    return toy_text(settings.EXAMPLE.value)


def _take_example(editor: Editor, name: str) -> None:
    settings.EXAMPLE.set(name)
    editor.open(None)


def _prefer_its_own() -> None:
    """A grammar that offers a sentence replaces the one that was typed for another."""
    settings.CNF_STEP.reset()
    if example_sentence(_text()):
        _set_sentence("")
