"""The Grammar page chooses one of its views."""

import streamlit as st

from explorer.app import controls
from explorer.app.pages.grammar import comparison, listing, own, rules, samples, settings, subsumed
from explorer.app.pages.grammar.listing import close_row
from explorer.treebank.treebank import Treebank

_VIEWS = {
    "rules": "Rules",
    "compare": "Compare",
    "sample": "Sample",
    "subsumed": "Subsumed",
    "own": "Your grammar",
}


def show(treebank: Treebank) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.title("Grammar", anchor=False, width="content")
        view = controls.choice("View", settings.VIEW, _VIEWS, close_row(settings.VIEW))
    if view == "own":
        own.show()
    elif view == "sample":
        samples.show(treebank)
    elif view == "compare":
        comparison.show(treebank)
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            spec = controls.transform_picker()
        if found := listing.sources(treebank, [spec]):
            (rules if view == "rules" else subsumed).show(found[0])
