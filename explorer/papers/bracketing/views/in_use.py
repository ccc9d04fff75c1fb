"""The list that Replay, Rules and Edit share: the learned one, until the user changes it."""

from typing import NamedTuple

import streamlit as st

from explorer.app import settings
from explorer.app.text import alert
from explorer.app.work import Task
from explorer.papers.bracketing.experiments.learning import Brackets
from explorer.papers.bracketing.experiments.rule_editing import (
    Draft,
    read_draft,
    score_beside,
    with_gains,
)
from explorer.papers.bracketing.model.notation import RuleList
from explorer.papers.bracketing.views import learning
from explorer.papers.bracketing.views import settings as link
from explorer.treebank.treebank import Treebank


class InUse(NamedTuple):
    learned: Brackets
    rules: RuleList
    scored: Brackets
    """Those of `rules` that are switched on."""

    @property
    def is_edited(self) -> bool:
        return self.scored is not self.learned


def current(treebank: Treebank) -> InUse | None:
    """Draw the controls, and return the list; or None while learning goes on.

    The user's list outlasts a change of treebank or setup.
    """
    version = link.OWN.value
    with learning.controls():
        if version:
            st.button(
                "Your list is in use",
                icon=":material/close:",
                icon_position="right",
                type="primary",
                help="Go back to the learned list. Yours stays in the history, under Edit.",
                on_click=link.OWN.reset,
            )
    if (learned := learning.learned(treebank)) is None:
        return None
    with st.container():
        own, fault = draft()
        if fault:
            meanwhile = "bad lines are left out" if own else "the learned list is used"
            alert(f"{fault} Until you mend the text, {meanwhile}.")
    if version is None or own is None:
        return InUse(learned, learned.rule_list(), learned)
    split, task = settings.split(), learning.task(treebank)
    scoring = Task(
        "Applying your rules",
        ("own rules", task.key, version.digest),
        lambda progress: score_beside(treebank, learned, own, split, progress),
        task.weigh,
    )
    scored = scoring.now()
    return InUse(learned, with_gains(own, scored), scored)


def draft() -> Draft:
    if (version := link.OWN.value) is None:
        return Draft(None)
    [text] = version.texts
    key = "rule draft", version.digest
    return Task("Reading", key, lambda _: read_draft(text), lambda _: 100 + len(text) // 300).now()
