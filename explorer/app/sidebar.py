"""The treebank, its preparation and its split, which every page shares."""

import streamlit as st

from explorer.app import classroom, library, navigation, presenting, settings
from explorer.evaluation.decoding import DECODERS, TAGS
from explorer.treebank.catalog import PUBLIC_TREEBANKS
from explorer.trees.tree import MAX_LENGTH

_STEPS = [
    (settings.ADD_ROOT, "Add ROOT", "The outer bracket becomes ROOT; a tree with none gets one."),
    (settings.DROP_EMPTIES, "Drop empty elements", "Traces go, and so do phrases left empty."),
    (settings.CUT_LABELS, "Cut function tags", "`NP-SBJ-1` becomes `NP`. Tags are never cut."),
    (settings.MERGE_UNARIES, "Merge X over X", "An only child with its parent's label goes."),
    (settings.RETAG_AUX, "Retag auxiliaries", "Forms of *be*, *have* and *do* become `AUX`."),
]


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
            for setting, label, meaning in _STEPS:
                st.checkbox(label, help=meaning, **setting.widget())
        with st.expander("Split"):
            st.number_input("Training, %", 1, 99, step=5, **settings.TRAIN_PERCENT.widget())
            split = settings.split()
            room, dev = 99 - split.train_percent, split.dev_percent
            st.number_input("Dev, %", 0, room, step=5, **settings.DEV_PERCENT.widget(dev))
            st.radio(
                "Score on",
                ("test", "dev"),
                horizontal=True,
                disabled=not dev,
                help="Make choices on dev. Keep test for the figure that you report.",
                **settings.SCORE_ON.widget(split.score_on),
            )
            st.number_input("Longest sentence", 1, MAX_LENGTH, step=5, **settings.LONGEST.widget())
        with st.expander("Decoding"):
            _decoding()
        presenting.offer()


def _decoding() -> None:
    st.radio(
        "Tags",
        TAGS,
        horizontal=True,
        help="Predicted tags come from a tagger trained on the training trees.",
        **settings.TAGS.widget(),
    )
    st.radio(
        "Decoder",
        DECODERS,
        horizontal=True,
        help="The most probable tree, or the one with the most brackets expected to be right.",
        **settings.DECODER.widget(),
    )
    st.checkbox(
        "Fall back on pieces",
        help="Score a sentence with no parse on the largest pieces found. "
        "The standard protocol gives it no credit.",
        **settings.FALLBACK.widget(),
    )


def _distinct(titles: dict[str, str]) -> dict[str, str]:
    """A select box tells its options apart by their text, and two uploads may share a name."""
    distinct: dict[str, str] = {}
    for name, title in titles.items():
        earlier = list(titles.values())[: len(distinct)].count(title)
        distinct[name] = f"{title} ({earlier + 1})" if earlier else title
    return distinct
