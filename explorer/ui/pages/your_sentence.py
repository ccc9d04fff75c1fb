from collections.abc import Sequence

import streamlit as st

from explorer.treebank.treebank import Treebank
from explorer.ui import controls, results, work
from explorer.ui.sentence import chart, decoders, entry, parses, pipelines, remedies
from explorer.ui.sentence.analysis import Analysis, analyse, say_no_parse, show_pieces
from explorer.ui.settings import sentence as link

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
        say_no_parse(analysis.ambiguity)
        row = st.container(horizontal=True, vertical_alignment="center")
        show_pieces(analysis.ambiguity)
        [plain] = under(["id"])
        with row:
            remedies.offer(reader, tagged, analysis, plain)
