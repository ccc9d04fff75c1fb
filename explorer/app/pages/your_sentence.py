import streamlit as st

from explorer.app import controls, results, settings, systems, work
from explorer.app.sentence import chart, choices, decoders, entry, parses, pipelines, remedies
from explorer.app.sentence.analysis import Analysis, analyse, say_no_parse, show_pieces
from explorer.app.settings import sentence as link
from explorer.evaluation.sentence import TaggedText, TextReader
from explorer.treebank.treebank import Treebank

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
        text = entry.typed_text(reader.example)
        picker = systems.pipeline_picker if view == "parses" else controls.transform_picker
        name = picker() if view in _OF_ONE_GRAMMAR else ""
    tagged = entry.tagged_text(reader, text)
    if not name:
        pipelines.show(treebank, tagged.tokens)
    elif name == settings.MODEL.value:
        training = results.trained(treebank, name)
        if trained := work.result(training):
            choices.show(training, trained, tagged.tokens)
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
            remedies.offer(reader, tagged, analysis, plain)
