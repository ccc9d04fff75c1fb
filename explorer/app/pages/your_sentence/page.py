"""Type a sentence, correct its tags, and choose a view of its parses."""

from functools import partial

import streamlit as st

from explorer.app import controls, results, settings, systems, work
from explorer.app.components.tags import show_tags
from explorer.app.pages.your_sentence import chart, decoders, parses, pipelines
from explorer.app.pages.your_sentence import settings as link
from explorer.app.pages.your_sentence.parsing import (
    cached,
    parse,
    say_no_parse,
    show_partial_parses,
)
from explorer.app.text import as_typed, say
from explorer.evaluation.ambiguity import Ambiguity, Analyser
from explorer.evaluation.sentence import TaggedText, TextReader, retagging_that_parses
from explorer.tagging.tokeniser import Word, join
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import MAX_LENGTH, Sentence

_VIEWS = {"parses": "Parses", "chart": "Chart", "decoders": "Decoders", "pipelines": "Side by side"}
_FOREST_VIEWS = {"parses": parses.show, "chart": chart.show, "decoders": decoders.show}


def show(treebank: Treebank) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.title("Your sentence", anchor=False, width="content")
        view = controls.choice("View", link.VIEW, _VIEWS)
        if view == "parses":
            systems.model_picker()
    reader = results.text_reader(treebank)
    with st.container(horizontal=True, vertical_alignment="center"):
        text = _typed_text(reader.example)
        picker = systems.pipeline_picker if view == "parses" else controls.transform_picker
        name = picker() if view in _FOREST_VIEWS else ""
    tagged = _tagged_text(reader, text)
    if not name:
        pipelines.show(treebank, tagged.tokens)
    elif name == settings.MODEL.value:
        if trained := work.result(results.trained(treebank, name)):
            parses.show_of_model(treebank, trained, tagged.tokens)
    else:
        _show_forest(treebank, reader, tagged, name, view)


def _show_forest(
    treebank: Treebank, reader: TextReader, tagged: TaggedText, spec: str, view: str
) -> None:
    def under(spec: str) -> Ambiguity | None:
        """Parse with a pipeline's grammar, or return None while that is being read."""
        analyser = work.result(results.analyser(treebank, spec))
        return parse(analyser, tagged.tokens) if analyser else None

    ambiguity = under(spec)
    if ambiguity and ambiguity.forest.has_parse:
        _FOREST_VIEWS[view](ambiguity)
    elif ambiguity:
        say_no_parse(ambiguity)
        row = st.container(horizontal=True, vertical_alignment="center")
        show_partial_parses(ambiguity)
        if view == "chart":
            chart.show(ambiguity)
        plain = under("id")
        with row:
            _offer_remedies(reader, tagged, ambiguity, plain)


def _typed_text(example: str) -> str:
    text = example if link.TEXT.value is None else link.TEXT.value
    st.text_input(
        "Sentence",
        placeholder="Type a sentence. Write duck/VB to choose a tag.",
        label_visibility="collapsed",
        icon=":material/edit:",
        **link.TEXT.widget(text, _set_text),
    )
    return text


def _set_text(text: str) -> None:
    link.TEXT.set(text)
    link.forget_the_sentence()


def _tagged_text(reader: TextReader, text: str) -> TaggedText:
    tagged = reader.read(text)
    if chosen := show_tags(tagged, reader.tagger.tags, key="tags"):
        _correct(tagged, *chosen)
        st.rerun()
    return tagged


def _correct(tagged: TaggedText, at: int, tag: str | None) -> None:
    """Write a chosen tag into the text, so that the link holds it."""
    words = [Word(word.text, tag) if i == at else word for i, word in enumerate(tagged.words)]
    _set_text(join(words))


def _offer_remedies(
    reader: TextReader, tagged: TaggedText, ambiguity: Ambiguity, under_id: Ambiguity | None
) -> None:
    """Show a button for each small change that gives the sentence a parse."""
    stopped = _with_full_stop(reader, tagged, ambiguity)
    saving = cached(ambiguity, partial(retagging_that_parses, tagged, ambiguity.analyser))
    id_parses = under_id and under_id.forest.has_parse
    if stopped or saving or id_parses:
        with st.container(width="content"):
            say("It has a parse with:")
    if stopped:
        st.button("a full stop at the end", on_click=_set_text, args=(stopped,))
    if saving:
        at, tag = saving
        label = as_typed(f"{tagged.words[at].text}/{tag}")
        st.button(label, icon=":material/sell:", on_click=_correct, args=(tagged, at, tag))
    if id_parses:
        st.button("plain trees", on_click=settings.TRANSFORM.set, args=("id",))


def _with_full_stop(reader: TextReader, tagged: TaggedText, ambiguity: Ambiguity) -> str | None:
    """Return the text with a full stop, if that is all it lacks. Typists often leave it out."""
    is_open = tagged.words[-1].text[-1].isalnum() and len(tagged.words) < MAX_LENGTH
    if not (is_open and reader.tagger.knows(".")):
        return None
    text = join([*tagged.words, Word(".", None)])
    call = partial(_has_parse, ambiguity.analyser, reader.read(text).tokens)
    return text if cached(ambiguity, call) else None


def _has_parse(analyser: Analyser, sentence: Sentence) -> bool:
    return analyser.analyse(sentence).forest.has_parse
