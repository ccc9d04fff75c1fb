"""Presentation mode: large type, and no sidebar."""

from pathlib import Path

import streamlit as st

from explorer.app import navigation
from explorer.app.settings.lessons import PRESENT


def offer() -> None:
    st.button(
        "Present", icon=":material/co_present:", type="tertiary", on_click=PRESENT.set, args=(True,)
    )


def show() -> None:
    """The pages and the way out fold into one button in a corner."""
    if not PRESENT.value:
        return
    st.html(Path(__file__).with_name("presenting.css"))
    with st.container(key="presenting", width="content"), st.popover("Menu", type="tertiary"):
        st.button("Stop presenting", icon=":material/close:", on_click=PRESENT.reset)
        navigation.menu("presenting-menu")
