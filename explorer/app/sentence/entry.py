"""Where the sentence is typed, and its tags corrected."""

import streamlit as st

from explorer.app.components.tags import show_tags
from explorer.app.settings import sentence as link
from explorer.evaluation.sentence import TaggedText, TextReader
from explorer.tagging.tokeniser import Word, join


def typed_text(example: str) -> str:
    text = example if link.TEXT.value is None else link.TEXT.value
    st.text_input(
        "Sentence",
        placeholder="Type a sentence. Write duck/VB to choose a tag.",
        label_visibility="collapsed",
        icon=":material/edit:",
        **link.TEXT.widget(text, set_text),
    )
    return text


def set_text(text: str) -> None:
    link.TEXT.set(text)
    link.forget_the_sentence()


def tagged_text(reader: TextReader, text: str) -> TaggedText:
    tagged = reader.read(text)
    if chosen := show_tags(tagged, reader.tagger.tags, key="tags"):
        correct(tagged, *chosen)
        st.rerun()
    return tagged


def correct(tagged: TaggedText, at: int, tag: str | None) -> None:
    """The tag is written into the text, so that the link holds it."""
    words = [Word(word.text, tag) if i == at else word for i, word in enumerate(tagged.words)]
    set_text(join(words))
