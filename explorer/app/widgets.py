"""Widgets that show a value which is kept elsewhere, and clicks that are never lost."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from explorer.app import internals
from explorer.app.text import end_alerts

_HELD = "held clicks"


def tied(key: str, showing: object, store: Callable[[Any], object]) -> dict[str, Any]:
    """Return the arguments that make a widget show a value, and hand changes to `store`.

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


def pressed(label: str, key: str, **options: Any) -> bool:
    """Show a button, and return whether it was clicked.

    `st.button` says so for one run only, which the end of a job may cut short before the button.
    """
    st.button(label, key, on_click=hold_click, args=(key, True), **options)
    return bool(take_click(key))


def hold_click(key: str, click: object) -> None:
    """Keep a click, from its callback, until a run gets as far as its widget."""
    st.session_state.setdefault(_HELD, {})[key] = click


def take_click(key: str) -> Any:
    return st.session_state.get(_HELD, {}).pop(key, None)


def drop_clicks() -> None:
    """Call this as a run ends. A click that is still held was on a widget that has gone."""
    st.session_state.pop(_HELD, None)
