"""One run of the app: the frame that every page shares."""

from pathlib import Path

import streamlit as st

from explorer.treebank.catalog import PUBLIC_TREEBANKS
from explorer.ui import downloads, library, navigation, presenting, settings, sidebar, text
from explorer.ui.lessons import bar, course
from explorer.ui.server import stay_local
from explorer.ui.settings.kinds import write_address
from explorer.ui.settings.lessons import LESSON

_HERE = Path(__file__).parent


def main() -> None:
    stay_local()
    icon, logo = str(_HERE / "icon.svg"), str(_HERE / "logo.svg")
    st.set_page_config(page_icon=icon, layout="wide", initial_sidebar_state=252)
    st.logo(logo, icon_image=icon, size="large")
    page = navigation.current()
    st.set_page_config(page_title=f"{page.title} · Treebank Explorer")
    st.html(_HERE / "page.css")
    is_arriving = settings.follow_address()
    if LESSON.value:
        course.follow(page, is_arriving)
    downloads.settle()
    sidebar.show()
    write_address()
    text.forget_explained_terms()
    with st.container():
        presenting.show()
        text.show_kept_alerts()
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
    text.drop_kept_alerts()  # only now: a run cut short by a rerun has shown them to nobody
