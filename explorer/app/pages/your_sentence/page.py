import streamlit as st

from explorer.app import controls, results, settings, systems, work
from explorer.app.components.tags import show_tags
from explorer.app.pages.your_sentence import chart, decoders, parses, pipelines
from explorer.app.pages.your_sentence import settings as link
from explorer.app.pages.your_sentence.analysis import Analysis, analyse, say_no_parse, show_pieces
from explorer.app.text import as_typed, say
from explorer.evaluation.sentence import TaggedText, TextReader, saving_tag
from explorer.tagging.tokeniser import Word, join
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import MAX_LENGTH

_VIEWS = {"parses": "Parses", "chart": "Chart", "decoders": "Decoders", "pipelines": "Side by side"}
_OF_ONE_GRAMMAR = {"parses": parses.show, "chart": chart.show, "decoders": decoders.show}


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
        name = picker() if view in _OF_ONE_GRAMMAR else ""
    tagged = _tagged_text(reader, text)
    if not name:
        pipelines.show(treebank, tagged.tokens)
    elif name == settings.MODEL.value:
        training = results.trained(treebank, name)
        if trained := work.result(training):
            parses.show_of_model(training, trained, tagged.tokens)
    else:
        _show_forest(treebank, reader, tagged, name, view)


def _show_forest(
    treebank: Treebank, reader: TextReader, tagged: TaggedText, spec: str, view: str
) -> None:
    def under(spec: str) -> Analysis | None:
        """None while the grammar is being read."""
        task = results.analyser(treebank, spec)
        analyser = work.result(task)
        return analyse(analyser, task.key, tagged.tokens) if analyser else None

    analysis = under(spec)
    if analysis and (view == "chart" or analysis.ambiguity.forest.has_parse):
        _OF_ONE_GRAMMAR[view](analysis)
    elif analysis:
        say_no_parse(analysis.ambiguity)
        row = st.container(horizontal=True, vertical_alignment="center")
        show_pieces(analysis.ambiguity)
        plain = under("id")
        with row:
            _offer_remedies(reader, tagged, analysis, plain)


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
    """The tag is written into the text, so that the link holds it."""
    words = [Word(word.text, tag) if i == at else word for i, word in enumerate(tagged.words)]
    _set_text(join(words))


def _offer_remedies(
    reader: TextReader, tagged: TaggedText, analysis: Analysis, under_id: Analysis | None
) -> None:
    stopped = _with_full_stop(reader, tagged, analysis)
    saving = analysis.once("saving tag", lambda found: saving_tag(tagged, found.analyser))
    id_parses = under_id and under_id.ambiguity.forest.has_parse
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
        st.button("the plain grammar, id", on_click=settings.TRANSFORM.set, args=("id",))


def _with_full_stop(reader: TextReader, tagged: TaggedText, analysis: Analysis) -> str | None:
    """The text, if that is all it lacks. Typists leave it out, and a treebank seldom does."""
    is_open = tagged.words[-1].text[-1].isalnum() and len(tagged.words) < MAX_LENGTH
    if not (is_open and reader.tagger.knows(".")):
        return None
    text = join([*tagged.words, Word(".", None)])
    tokens = reader.read(text).tokens
    has_parse = analysis.once(text, lambda found: found.analyser.analyse(tokens).forest.has_parse)
    return text if has_parse else None
