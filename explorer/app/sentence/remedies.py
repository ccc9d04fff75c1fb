"""Buttons for the small changes that give a sentence a parse."""

import streamlit as st

from explorer.app import settings
from explorer.app.sentence import entry
from explorer.app.sentence.analysis import Analysis
from explorer.app.text import as_typed, say
from explorer.evaluation.sentence import TaggedText, TextReader, saving_tag
from explorer.tagging.tokeniser import Word, join
from explorer.trees.tree import MAX_LENGTH


def offer(
    reader: TextReader, tagged: TaggedText, analysis: Analysis, under_id: Analysis | None
) -> None:
    stopped = _with_full_stop(reader, tagged, analysis)
    saving = analysis.once("saving tag", lambda found: saving_tag(tagged, found.analyser))
    id_parses = under_id and under_id.ambiguity.forest.has_parse
    if stopped or saving or id_parses:
        with st.container(width="content"):
            say("It has a parse with:")
    if stopped:
        st.button("a full stop at the end", on_click=entry.set_text, args=(stopped,))
    if saving:
        at, tag = saving
        label = as_typed(f"{tagged.words[at].text}/{tag}")
        st.button(label, icon=":material/sell:", on_click=entry.correct, args=(tagged, at, tag))
    if id_parses:
        st.button("the plain grammar, id", on_click=settings.TRANSFORM.set, args=("id",))


def _with_full_stop(reader: TextReader, tagged: TaggedText, analysis: Analysis) -> str | None:
    """The text, if that is all it lacks. Typists leave it out, and a treebank seldom does."""
    is_open = tagged.words[-1].text[-1].isalnum() and len(tagged.words) < MAX_LENGTH
    if not (is_open and reader.tagger.knows(".")):
        return None
    text = join([*tagged.words, Word(".", None)])
    tokens = reader.read(text).tokens
    parses = analysis.once(text, lambda found: found.analyser.analyse(tokens).forest.has_parse)
    return text if parses else None
