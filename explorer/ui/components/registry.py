from pathlib import Path
from typing import Any

import streamlit as st

from explorer.ui.internals import ComponentRenderer
from explorer.ui.widgets import hold_click, take_click


def mount(name: str, **arguments: Any) -> Any:
    """Show the component whose script and style are `name.js` and `name.css`."""
    return _register(name)(**arguments)


def mount_for_action(name: str, key: str, data: object) -> Any:
    """Show a component, and return the `action` that it has sent, if any."""

    def hold() -> None:
        hold_click(key, st.session_state[key]["action"])

    mount(name, key=key, data=data, on_action_change=hold)
    return take_click(key)


@st.cache_resource(show_spinner=False)
def _register(name: str) -> ComponentRenderer:
    js, css = (
        Path(__file__).with_name(f"{name}.{suffix}").read_text(encoding="utf-8")
        for suffix in ("js", "css")
    )
    return st.components.v2.component(name, html='<div class="root"></div>', js=js, css=css)
