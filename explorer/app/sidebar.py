"""The treebank, its preparation and its split, which every page shares."""

import streamlit as st

from explorer.app import classroom, library, navigation, presenting, settings
from explorer.treebank.download import PUBLIC_TREEBANKS


def show() -> None:
    downloads = {} if classroom.is_open() else PUBLIC_TREEBANKS
    titles = {"sample": ""} | {name: f"{one.title} (download)" for name, one in downloads.items()}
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
        navigation.menu()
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
        presenting.offer()


def _distinct(titles: dict[str, str]) -> dict[str, str]:
    """A select box tells its options apart by their text, and two uploads may share a name."""
    distinct: dict[str, str] = {}
    for name, title in titles.items():
        earlier = list(titles.values())[: len(distinct)].count(title)
        distinct[name] = f"{title} ({earlier + 1})" if earlier else title
    return distinct
