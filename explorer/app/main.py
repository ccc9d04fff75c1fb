"""One run of the app: the sidebar, the messages and the lesson around the chosen page."""

from pathlib import Path

import streamlit as st

from explorer.app import (
    classroom,
    downloads,
    internals,
    library,
    navigation,
    settings,
    text,
)
from explorer.app.components import watch_over_the_page
from explorer.app.lessons import course
from explorer.app.settings.kinds import address, write_address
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
    if settings.LESSON.value:
        course.follow(page, is_arriving)
    downloads.settle()
    _show_sidebar(page.url_path)
    write_address()
    text.forget_explained_terms()
    with st.container():
        _show_presenting()
        library.warn_if_missing(page.url_path or "start")
        text.show_kept_alerts((page.url_path, address()))
        downloads.show_progress()
    with text.alerting():
        if library.chosen_id() in library.available():
            with st.container():
                if settings.LESSON.value:
                    course.show_bar(library.current())
            page.run()
        else:
            downloads.offer_instead_of_page(PUBLIC_TREEBANKS[library.chosen_id()])
    write_address()
    drop_clicks()
    text.mark_alerts_seen((page.url_path, address()))


def _show_sidebar(page: str) -> None:
    """Show the menu, and the treebank, preparation, split and decoding that all pages share."""
    public = {} if classroom.is_open() else PUBLIC_TREEBANKS
    titles = {"sample": ""} | {name: f"{one.title} (download)" for name, one in public.items()}
    titles |= {name: entry.title for name, entry in library.available().items()}
    titles = _distinct(titles)
    with st.sidebar:
        st.selectbox(
            "Treebank",
            titles,
            format_func=titles.__getitem__,
            label_visibility="collapsed",
            **settings.TREEBANK.widget(library.chosen_id(), library.choose),
        )
        navigation.menu(current=page)
        with st.expander("Preparation"):
            settings.PREPARATION.show_all()
        with st.expander("Split"):
            split, show_option = settings.split(), settings.SPLIT.show
            show_option("train_percent", step=5)
            show_option(
                "dev_percent", split.dev_percent, max_value=99 - split.train_percent, step=5
            )
            show_option("score_on", split.score_on, disabled=not split.dev_percent)
            show_option("max_length", step=5)
        with st.expander("Decoding"):
            settings.DECODING.show_all()
        st.button(
            "Present",
            icon=":material/co_present:",
            type="tertiary",
            on_click=settings.PRESENT.set,
            args=(True,),
        )


def _distinct(titles: dict[str, str]) -> dict[str, str]:
    """Number titles that repeat, since a select box tells its options apart by their text."""
    distinct: dict[str, str] = {}
    for name, title in titles.items():
        earlier = list(titles.values())[: len(distinct)].count(title)
        distinct[name] = f"{title} ({earlier + 1})" if earlier else title
    return distinct


def _show_presenting() -> None:
    """In presentation mode, use large type and fold the sidebar into one button in a corner."""
    if not settings.PRESENT.value:
        return
    st.html(_HERE / "presenting.css")
    with st.container(key="presenting", width="content"), st.popover("Menu", type="tertiary"):
        st.button("Stop presenting", icon=":material/close:", on_click=settings.PRESENT.reset)
        navigation.menu("presenting-menu")
