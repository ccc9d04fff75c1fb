"""The Attachment lab repeats Johnson's Figures 4 and 10."""

import streamlit as st

from explorer.app import controls
from explorer.papers.johnson.views import selective, two_trees
from explorer.papers.johnson.views.settings import VIEW
from explorer.treebank.treebank import Treebank

_VIEWS = {"two-trees": "Two trees", "selective": "Selective annotation"}


def show(treebank: Treebank) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.title("Attachment lab", anchor=False, width="content")
        view = controls.choice("View", VIEW, _VIEWS)
    (two_trees if view == "two-trees" else selective).show(treebank)
