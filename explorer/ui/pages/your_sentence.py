from collections.abc import Sequence

import streamlit as st

from explorer.experiments.sentence import TaggedText, saving_tag
from explorer.treebank.treebank import Treebank
from explorer.ui import controls, results, settings, work
from explorer.ui.sentence import chart, decoders, entry, parses, pipelines
from explorer.ui.sentence.analysis import Analysis, analyse, show_pieces
from explorer.ui.settings import sentence as link
from explorer.ui.text import as_typed, say

_VIEWS = {"parses": "Parses", "chart": "Chart", "decoders": "Decoders", "pipelines": "Pipelines"}
_OF_ONE_GRAMMAR = {"parses": parses.show, "chart": chart.show, "decoders": decoders.show}


def show(treebank: Treebank) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.title("Your sentence", anchor=False, width="content")
        view = controls.choice("View", link.VIEW, _VIEWS)
    reader = results.text_reader(treebank)
    with st.container(horizontal=True, vertical_alignment="center"):
        text = entry.typed_text(reader.example)
        spec = controls.transform_picker() if view in _OF_ONE_GRAMMAR else ""
    tagged = entry.tagged_text(reader, text)

    def under(specs: Sequence[str]) -> list[Analysis | None]:
        """None for each grammar that is still being read."""
        tasks = [results.analyser(treebank, spec) for spec in specs]
        analysers = work.so_far(tasks)
        work.watch(tasks, analysers)
        pairs = zip(tasks, analysers, strict=True)
        return [analyse(one, task.key, tagged.tokens) if one else None for task, one in pairs]

    if not spec:
        pipelines.show(under)
        return
    [analysis] = under([spec])
    if analysis and (view == "chart" or analysis.ambiguity.forest.has_parse):
        _OF_ONE_GRAMMAR[view](analysis)
    elif analysis:
        remedies = st.container(horizontal=True, vertical_alignment="center")
        show_pieces(analysis.ambiguity)
        [plain] = under(["id"])
        with remedies:
            _offer_remedies(tagged, analysis, bool(plain and plain.ambiguity.forest.has_parse))


def _offer_remedies(tagged: TaggedText, analysis: Analysis, id_parses: bool) -> None:
    saving = analysis.once("saving tag", lambda found: saving_tag(tagged, found.analyser))
    if saving or id_parses:
        say("It has a parse with:")
    if saving:
        at, tag = saving
        label = as_typed(f"{tagged.words[at].text}/{tag}")
        st.button(label, icon=":material/sell:", on_click=entry.correct, args=(tagged, at, tag))
    if id_parses:
        st.button("the plain grammar, id", on_click=settings.TRANSFORM.set, args=("id",))
