"""The Grammar page chooses one of its views."""

import streamlit as st

from explorer.app import controls, navigation
from explorer.app.pages.cky import settings as cky
from explorer.app.pages.grammar import comparison, listing, rules, samples, settings, subsumed
from explorer.app.pages.grammar.listing import close_row
from explorer.treebank.treebank import Treebank

_VIEWS = {
    "rules": "Rules",
    "compare": "Compare",
    "sample": "Sample",
    "subsumed": "Subsumed",
}


def show(treebank: Treebank) -> None:
    if settings.VIEW.value == "own":  # Links still ask for this view, which has its own page.
        cky.VIEW.set("table" if settings.OWN_VIEW.value == "chart" else "parses")
        settings.VIEW.reset()
        settings.OWN_VIEW.reset()
        navigation.go("cky")
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.title("Grammar", anchor=False, width="content")
        view = controls.choice("View", settings.VIEW, _VIEWS, close_row(settings.VIEW))
    if view == "sample":
        samples.show(treebank)
    elif view == "compare":
        comparison.show(treebank)
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            spec = controls.transform_picker()
        if found := listing.sources(treebank, [spec]):
            (rules if view == "rules" else subsumed).show(found[0])
