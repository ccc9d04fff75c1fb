"""Widgets that show a value which is kept elsewhere."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from explorer.ui import internals
from explorer.ui.text import end_alerts


def tied(key: str, showing: object, store: Callable[[Any], object]) -> dict[str, Any]:
    """The arguments that make a widget show a value, and hand the user's changes to `store`.

    The widget must not be inside a fragment.
    """
    st.session_state[key] = showing

    def on_change() -> None:
        nonlocal showing
        # A browser that lags still reports a widget that has left the page. Streamlit has
        # forgotten its value by then, and takes the report for a change. A progress bar's tick
        # reports every widget too, perhaps as a late run left it, which would undo a click.
        if st.session_state[key] != showing and not internals.is_fragment_run():
            showing = st.session_state[key]
            end_alerts()
            store(showing)

    return {"key": key, "on_change": on_change}
