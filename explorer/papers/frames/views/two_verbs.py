"""Two verbs on one graph: the arcs between frames are shared, and only the flow differs."""

import streamlit as st

from explorer.app.components.table import Cell
from explorer.app.tables import show_numbers
from explorer.app.text import say
from explorer.papers.frames.experiments.subgraph import Scope, choose
from explorer.papers.frames.experiments.verbs import good_verbs, side_by_side
from explorer.papers.frames.model.frame import written
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.views import graph
from explorer.papers.frames.views import settings as link
from explorer.papers.frames.views import verb as verbs
from explorer.papers.frames.views.details import amount
from explorer.papers.frames.views.frame_graph import frame_graph
from explorer.treebank.treebank import Treebank

_SMALL = Scope(frames=6, more_arcs=1)


def show(treebank: Treebank) -> None:
    model, row = verbs.model_and_row(treebank)
    if not model:
        return
    with row:
        first = verbs.pick(model)
        others = [head for head in good_verbs(model.counts) if head != first.head] or [first.head]
        second = Verb(model, link.OTHER_VERB.value or others[-1])
        verbs.box("Other verb", link.OTHER_VERB, second, link.OTHER_VERB.set)
        say("They share every edit's probability. Only START's arcs differ.", kind="small")
    for at, (column, verb) in enumerate(zip(st.columns(2), (first, second), strict=True)):
        with column:
            drawn = choose(verb, _SMALL)
            graph.show_small(drawn, frame_graph(drawn, inches=6.5), f"verb-{at}-graph")
            verbs.say_if_unseen(verb)
    _show_table(first, second)


def _show_table(*both: Verb) -> None:
    pairs = side_by_side(both[0], both[1])
    most = max(report.probability for pair in pairs for report in pair)
    rows = []
    for number, pair in enumerate(pairs):
        rows.append([Cell(written(pair.first.frame))])
        for side, report in enumerate(pair):
            p, action = report.probability, f"{number} {side}"
            rows[-1] += [Cell(amount(p), action, style="bar", share=p / most)]
            rows[-1] += [Cell(f"{report.tokens:,}")]
    titles = [title for verb in both for title in (f"p(frame | {verb.head})", "Seen")]
    note = "Click a probability to open its frame in that verb's graph."
    header = [Cell("Frame"), *map(Cell, titles)]
    if clicked := show_numbers("two-verbs", header, rows, "numeric small", note):
        number, side = map(int, clicked.split())
        graph.open_frame(both[side].head, pairs[number].first.frame)
        st.rerun()
