"""A list of bracketing rules, played on one sentence.

Python works out every state and the browser steps through them, so playing waits for no server.
The script sets users' text as text, never as markup.
"""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from explorer.app.components import mount
from explorer.app.settings.kinds import Setting
from explorer.draw.text import runs_right_to_left
from explorer.papers.bracketing.experiments.learning import Brackets
from explorer.papers.bracketing.experiments.rule_replay import State
from explorer.papers.bracketing.model.rules import Operation
from explorer.papers.bracketing.views.rotation import draw_rotation, explain, wording
from explorer.trees.tree import Sentence, Tree, label_of, word_of
from explorer.wording import count

_KEY = "player"


def show_player(
    brackets: Brackets,
    tokens: Sentence,
    states: Sequence[State],
    gold: Tree | None,
    step: Setting[int],
) -> None:
    """Show the player. It follows the setting `step`, and sets it where the user stops."""
    words = list(map(word_of, tokens))
    content = {
        "words": words,
        "tags": list(map(label_of, tokens)),
        "isRightToLeft": runs_right_to_left(words),
        "gold": gold
        and list({(start, end): 0 for _, start, end in gold.spans() if end > start + 1}),
        "start": brackets.setup.options.start,
        "rules": [
            [wording(rule), explain(rule), rule.operation.name] for rule in brackets.test.rules
        ],
        "pictures": {operation.name: draw_rotation(operation) for operation in Operation},
        "curve": [round(accuracy, 3) for accuracy in brackets.test.curve],
        "scored": count(len(brackets.test_indices), "held-out sentence"),
        "frames": list(map(_as_frame, states)),
    }

    def store() -> None:
        if (rest := _rest()) is not None:
            step.set(rest)

    data = {"content": content, "step": step.value, "isEcho": step.value == _rest()}
    mount(__file__, key=_KEY, data=data, on_rest_change=store)


def _rest() -> int | None:
    """Return the step at which the user just stopped, if any."""
    rest: int | None = (st.session_state.get(_KEY) or {}).get("rest")
    return rest


def _as_frame(state: State) -> dict[str, Any]:
    return {
        "step": state.step,
        "spans": state.bracketing.spans,
        "crossing": state.crossing,
        "triggers": [move.boundary for move in state.moves],
    }
