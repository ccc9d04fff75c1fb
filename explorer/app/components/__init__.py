"""Components are parts of a page that we draw ourselves, in JavaScript.

Each has a script and a style beside its module. The two here show nothing, and do what only a
browser can.
"""

from pathlib import Path
from typing import Any

import streamlit as st

from explorer.app import visitors
from explorer.app.internals import ComponentRenderer
from explorer.app.widgets import hold_click, take_click

_HERE = Path(__file__).parent


def mount(module: str, **arguments: Any) -> Any:
    """Show a component. Its script and style lie beside a module, as `name.js` and `name.css`.

    `module` is that module's `__file__`.
    """
    return _register(module)(**arguments)


def mount_for_action(module: str, key: str, data: object) -> Any:
    """Show a component, and return the `action` that it has sent, if any."""

    def hold() -> None:
        hold_click(key, st.session_state[key]["action"])

    mount(module, key=key, data=data, on_action_change=hold)
    return take_click(key)


@st.cache_resource(show_spinner=False)
def _register(module: str) -> ComponentRenderer:
    path = Path(module)
    js, css = (path.with_suffix(suffix).read_text(encoding="utf-8") for suffix in (".js", ".css"))
    return st.components.v2.component(path.stem, html='<div class="root"></div>', js=js, css=css)


def watch_over_the_page() -> None:
    """Set the visitor's cookie, and see that no click and no half-typed text is lost."""
    mount(
        str(_HERE / "page"), key="unseen-page", data=f"{visitors.COOKIE}={visitors.current().token}"
    )


def hand_over(file: str, text: str, request: str | None, key: str) -> None:
    """Have the browser save a file, once for each new `request`."""
    data = request and {"request": request, "file": file, "text": text}
    mount(str(_HERE / "download"), key=f"unseen-{key}", data=data)
