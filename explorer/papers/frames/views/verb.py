"""The verb that the views of the graph share."""

from collections.abc import Callable

import streamlit as st

from explorer.app.internals import Container
from explorer.app.settings.kinds import Setting
from explorer.app.text import alert_later, say
from explorer.errors import ExplorerError
from explorer.papers.frames.experiments.typed import read_verb
from explorer.papers.frames.experiments.verbs import by_frequency, good_verbs
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.model import TransformationModel
from explorer.papers.frames.views import settings as link
from explorer.papers.frames.views import training
from explorer.treebank.treebank import Treebank

_MAX_OFFERED = 500


def model_and_row(treebank: Treebank) -> tuple[TransformationModel | None, Container]:
    """Return the model, and a row for a view's own controls. The model's show while it trains."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        training.controls()
    return training.trained(treebank), row


def chosen(model: TransformationModel) -> Verb:
    return Verb(model, link.VERB.value or good_verbs(model.counts)[0])


def pick(model: TransformationModel) -> Verb:
    verb = chosen(model)
    box("Verb", link.VERB, verb, change)
    return verb


def change(head: str) -> None:
    """Choose another verb, and forget what was opened or typed for the last one."""
    link.VERB.set(head)
    for setting in link.CENTRE, link.EXPANDED, link.OPEN, link.TYPED, link.SEED, link.STEP:
        setting.reset()


def box(label: str, setting: Setting[str], verb: Verb, store: Callable[[str], None]) -> None:
    """Show a box that offers the most frequent verbs, and takes any other."""

    def take(typed: str | None) -> None:
        try:
            store(read_verb(typed) if typed else "")
        except ExplorerError as error:
            alert_later(str(error))

    frequent = list(by_frequency(verb.model.counts))[:_MAX_OFFERED]
    st.selectbox(
        label,
        frequent if verb.head in frequent else [verb.head, *frequent],
        accept_new_options=True,
        filter_mode="prefix",
        label_visibility="collapsed",
        width=150,
        **setting.widget(verb.head, take),
    )


def say_if_unseen(verb: Verb) -> None:
    if not verb.seen:
        lead = f"Training never saw “{verb.head}” as a verb."
        say("It gets the distribution that all verbs share.", lead=lead)
