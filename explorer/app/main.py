"""One run of the app: the frame that every page shares."""

from pathlib import Path

import streamlit as st

from explorer.app import (
    downloads,
    internals,
    library,
    navigation,
    presenting,
    settings,
    sidebar,
    text,
)
from explorer.app.components import watch_over_the_page
from explorer.app.lessons import bar, course
from explorer.app.settings.kinds import address, write_address
from explorer.app.settings.lessons import LESSON
from explorer.app.widgets import drop_clicks
from explorer.treebank.download import PUBLIC_TREEBANKS

_HERE = Path(__file__).parent


def main() -> None:
    internals.stay_local()
    icon, logo = str(_HERE / "icon.svg"), str(_HERE / "logo.svg")
    st.set_page_config(page_icon=icon, layout="wide", initial_sidebar_state=252)
    st.logo(logo, icon_image=icon, size="large")
    page = navigation.current()
    st.set_page_config(page_title=f"{page.title} · Treebank Explorer")
    st.html(_HERE / "page.css")
    st.html(_HERE / "editor.css")
    watch_over_the_page()
    is_arriving = settings.follow_address()
    if LESSON.value:
        course.follow(page, is_arriving)
    downloads.settle()
    sidebar.show()
    write_address()
    text.forget_explained_terms()
    with st.container():
        presenting.show()
        library.warn_if_missing(page.url_path or "start")
        text.show_kept_alerts((page.url_path, address()))
        downloads.show_progress()
    with text.alerting():
        if library.chosen_id() in library.available():
            with st.container():
                if LESSON.value:
                    bar.show(library.current())
            page.run()
        else:
            downloads.offer_instead_of_page(PUBLIC_TREEBANKS[library.chosen_id()])
    write_address()
    drop_clicks()
    text.mark_alerts_seen((page.url_path, address()))
