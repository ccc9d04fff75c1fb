"""A typed frame: how it gets its probability, and what every model gives it."""

import streamlit as st

from explorer.app.components.graph import graph_downloads
from explorer.app.components.table import Cell
from explorer.app.tables import show_numbers
from explorer.app.text import say
from explorer.papers.frames.experiments.comparison import TITLES
from explorer.papers.frames.experiments.subgraph import of_paths
from explorer.papers.frames.experiments.typed import read_rule, typeable, under_every_model
from explorer.papers.frames.experiments.verbs import likeliest_unseen
from explorer.papers.frames.model.frame import BLANK, HEAD, FlatRule
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.walks import best_paths
from explorer.papers.frames.views import details, graph, training
from explorer.papers.frames.views import settings as link
from explorer.papers.frames.views import verb as verbs
from explorer.papers.frames.views.details import amount
from explorer.papers.frames.views.frame_graph import frame_graph, part_id
from explorer.papers.frames.views.models import ComparedModels
from explorer.treebank.treebank import Treebank


def show(treebank: Treebank) -> None:
    model, row = verbs.model_and_row(treebank)
    if not model:
        return
    usual = verbs.chosen(model)
    text = link.TYPED.value.strip() or typeable(likeliest_unseen(usual), model.labels)
    with row:
        tie = link.TYPED.widget(text)
        st.text_input("Frame", label_visibility="collapsed", width=340, **tie)
        say(f"Type labels around any verb, or around {BLANK} for “{usual.head}”.", kind="small")
    rule = read_rule(text, model.labels, usual.head)
    verb = Verb(model, rule.head)
    report, paths = verb.frame(rule.frame), best_paths(verb, rule.frame, details.PATHS)
    verbs.say_if_unseen(verb)
    details.say_summary(verb, report)

    picture, table = st.columns([8, 5], gap="medium")
    with picture:
        drawn = of_paths(verb, paths)
        dot = frame_graph(drawn, inches=8)
        graph.show_small(drawn, dot, "frame-paths-graph", part_id(rule.frame))
        details.show_paths(verb, report, paths)
        details.show_flow(report)
        with st.container(horizontal=True, gap="xsmall"):
            graph_downloads(dot, "paths")
    with table:
        _show_models(treebank, rule)
    details.show_sentences(training.data(treebank), rule)


def _show_models(treebank: Treebank, rule: FlatRule) -> None:
    """Tabulate the rule's probability under every model. Rows fill as the models are trained."""
    data = training.data(treebank)
    training.say_if_loaded()
    if unknown := set(rule.frame) - {HEAD, *data.labels}:  # only a loaded model has other labels
        say(f"They do not know {' or '.join(sorted(unknown))}.")
        return
    compared = ComparedModels(treebank)
    models = compared.every_model()
    compared.watch()
    found = under_every_model(rule, models)
    most = max(found.values(), default=0) or 1
    rows = [
        [
            Cell(TITLES[name], style="best" if name == link.ESTIMATOR.value else ""),
            Cell(amount(found[name]), style="bar", share=found[name] / most),
        ]
        for name in sorted(found, key=lambda name: -found[name])
    ]
    show_numbers("frame-probabilities", [Cell("Model"), Cell("p")], rows, "numeric small")
