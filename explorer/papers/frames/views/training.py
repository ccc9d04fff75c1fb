"""What the model is trained on, and how. Every view shares these controls."""

from __future__ import annotations

from typing import TYPE_CHECKING

import streamlit as st

from explorer.app import settings, work
from explorer.app.text import alert, say
from explorer.errors import ExplorerError
from explorer.papers.frames.experiments.data import FrameData, frame_data
from explorer.papers.frames.experiments.training import train
from explorer.papers.frames.model.flat import Clauses
from explorer.papers.frames.model.transformation.options import (
    ESTIMATORS,
    JOINT,
    MAP,
    TRANSFORMATION,
    VARIANCES,
    Options,
)
from explorer.papers.frames.views import model_files
from explorer.papers.frames.views import settings as link
from explorer.treebank.treebank import Treebank

if TYPE_CHECKING:
    from explorer.papers.frames.model.transformation.model import TransformationModel

TITLES = {TRANSFORMATION: "Leave-one-out", JOINT: "Joint", MAP: "MAP (the paper's)"}
_RULES_A_SECOND = 300
_HEAVIEST = 28_000
"""A view needs five models or sets of rivals at once, so the cache must have room for five."""


def clauses() -> Clauses:
    tags = link.VERB_TAGS.value.replace(",", " ").split()
    return Clauses(link.CLAUSE.value.strip(), link.VERB_PHRASE.value.strip(), tuple(tags))


def data_key(treebank: Treebank) -> tuple[object, ...]:
    """All that the flat rules depend on, for the key of any task that uses them."""
    split = settings.split()
    return treebank.key, split.train_percent, split.dev_percent, clauses()


def data(treebank: Treebank) -> FrameData:
    named, split = clauses(), settings.split()
    return work.Task(
        "Flattening clauses",
        ("flat rules", *data_key(treebank)),
        lambda progress: frame_data(treebank, named, split, progress),
        weigh=lambda found: 1000 + len(found.train),
    ).now()


def has_rules(treebank: Treebank) -> bool:
    """If not, say why, above the boxes that can mend it."""
    try:
        data(treebank)
    except ExplorerError as error:
        alert(str(error))
        _clause_boxes()
        return False
    if (named := clauses()) != Clauses():  # they outlast a change of treebank
        say(
            f"A clause is {named.clause} over {named.verb_phrase}, with a verb tagged "
            f"{' or '.join(named.verb_tags)}, as set in the estimator's menu.",
            kind="small",
        )
    return True


def options() -> Options:
    return Options(link.ESTIMATOR.value, link.VARIANCE.value)


def weight(size: int) -> int:
    return min(1000 + size, _HEAVIEST)


def task(treebank: Treebank, options: Options) -> work.Task[TransformationModel]:
    rules = data(treebank)
    return work.Task(
        f"{TITLES[options.estimator]} model",
        ("transformation model", *data_key(treebank), options),
        lambda progress: train(rules, options, progress),
        weigh=lambda model: weight(3 * len(model.counts)),
        seconds=len(rules.counts) / _RULES_A_SECOND,
        is_stored=True,
    )


def trained(treebank: Treebank) -> TransformationModel | None:
    """None while training goes on, under a progress bar with a button that stops it."""
    if saved := model_files.loaded():
        with st.container(horizontal=True, vertical_alignment="center"):
            made = saved.model.options
            say(
                f"This is the model in {saved.name}, not one trained on the treebank. "
                f"Estimator: {TITLES[made.estimator]}. Variance: {made.variance:g}."
            )
            st.button("Put it away", on_click=model_files.unload)
        return saved.model
    return work.result(task(treebank, options()))


def controls() -> None:
    """One button, named after the estimator, that opens them all. It fits in any row."""
    is_loaded = model_files.loaded() is not None
    title = "Loaded model" if is_loaded else TITLES[link.ESTIMATOR.value]
    with st.popover(title, icon=":material/tune:", key="model-options", disabled=is_loaded):
        st.radio(
            "Estimator",
            ESTIMATORS,
            format_func=lambda name: f"{TITLES[name]}: `{name}`",
            captions=[f"{text[0].upper()}{text[1:]}." for text in ESTIMATORS.values()],
            **link.ESTIMATOR.widget(),
        )
        st.number_input(
            "Variance of the prior on each weight",
            *VARIANCES,
            step=0.1,
            format="%g",
            help="A small variance keeps the weights near 0, so that all edits stay alike.",
            **link.VARIANCE.widget(store=lambda value: link.VARIANCE.set(round(value, 6))),
        )
        _clause_boxes()


def _clause_boxes() -> None:
    with st.container(horizontal=True):
        st.text_input("Clause label", width=130, **link.CLAUSE.widget())
        st.text_input("Verb phrase label", width=130, **link.VERB_PHRASE.widget())
        st.text_input(
            "Verb tags",
            width=190,
            help="Put spaces between them. A final `*` stands for any ending.",
            **link.VERB_TAGS.widget(),
        )
