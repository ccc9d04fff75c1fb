"""The list that Replay, Rules and Edit share: the learned one, until the user changes it."""

from typing import NamedTuple

import streamlit as st

from explorer.experiments.bracketing import Brackets
from explorer.experiments.rule_editing import score_beside, with_gains
from explorer.models.bracketing.notation import RuleList
from explorer.treebank.treebank import Treebank
from explorer.ui import settings
from explorer.ui.bracketing import learning
from explorer.ui.work import Task

_OWN, _EARLIER = "own-rules", "own-rules-earlier"
_UNDOS = 100


class InUse(NamedTuple):
    learned: Brackets
    rules: RuleList
    scored: Brackets
    """Those of `rules` that are switched on."""

    @property
    def is_edited(self) -> bool:
        return self.scored is not self.learned


def current(treebank: Treebank) -> InUse | None:
    """Draws the controls. None while learning goes on."""
    own: RuleList | None = st.session_state.get(_OWN)
    with learning.controls():
        if own is not None:
            st.button(
                "Your list is in use",
                icon=":material/close:",
                icon_position="right",
                type="primary",
                help="Go back to the learned list. Undo, under Edit, brings yours back.",
                on_click=change,
                args=(None,),
            )
    if (learned := learning.learned(treebank)) is None:
        return None
    if own is None:
        return InUse(learned, learned.rule_list(), learned)
    split, task = settings.split(), learning.task(treebank)
    scoring = Task(
        "Applying your rules",
        ("own rules", task.key, own),
        lambda progress: score_beside(treebank, learned, own, split, progress),
        task.weigh,
    )
    scored = scoring.now()
    return InUse(learned, with_gains(own, scored), scored)


def change(rules: RuleList | None) -> None:
    """The user's list outlasts a change of treebank or setup. None goes back to the learned one."""
    earlier = [*st.session_state.get(_EARLIER, []), st.session_state.get(_OWN)]
    st.session_state.update({_EARLIER: earlier[-_UNDOS:], _OWN: rules})


def can_undo() -> bool:
    return bool(st.session_state.get(_EARLIER))


def undo() -> None:
    if can_undo():
        st.session_state[_OWN] = st.session_state[_EARLIER].pop()
