"""Widgets that show a value which is kept elsewhere."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def tied(key: str, showing: object, store: Callable[[Any], object]) -> dict[str, Any]:
    """The arguments that make a widget show a value, and hand the user's changes to `store`."""
    st.session_state[key] = showing

    def on_change() -> None:
        nonlocal showing
        # A browser that lags still reports a widget that has left the page. Streamlit has
        # forgotten its value by then, and takes the report for a change.
        if st.session_state[key] != showing:
            showing = st.session_state[key]
            store(showing)

    return {"key": key, "on_change": on_change}
