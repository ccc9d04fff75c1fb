"""The training tree that the embeddings show. One choice serves all their views."""

import streamlit as st

from explorer.app import controls
from explorer.app.work import Task
from explorer.papers.wgrammars.experiments.embedded import short_example
from explorer.papers.wgrammars.views import settings as link
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank

SHORT = 10
"""Previous and Next skip sentences with more tokens. A typed number reaches any."""


def chosen_tree(treebank: Treebank, split: Split) -> int:
    size = len(split.training(treebank))
    if link.TREE.value:
        return min(link.TREE.value, size) - 1
    key = "w-example", treebank.key, size
    return Task("Choosing a tree", key, lambda _: short_example(treebank, split)).now()


def pick_tree(treebank: Treebank, split: Split) -> int:
    """Draw the picker, and return the index of a training tree."""
    size, index = len(split.training(treebank)), chosen_tree(treebank, split)
    short = [other for other in range(size) if treebank.lengths[other] <= SHORT] or range(size)
    before = [other for other in short if other < index]
    after = [other for other in short if other > index]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        controls.step_button("Previous", link.TREE, before, len(before) - 1)
        st.number_input(
            "Training tree",
            1,
            size,
            label_visibility="collapsed",
            icon=":material/account_tree:",
            width=104,
            **link.TREE.widget(index + 1),
        )
        controls.step_button("Next", link.TREE, after, 0)
    return index
