"""The Grammar page chooses one of its views."""

import streamlit as st

from explorer.app import controls, navigation
from explorer.app.pages.cky import settings as cky
from explorer.app.pages.grammar import comparison, listing, rules, samples, settings, subsumed
from explorer.app.pages.grammar.listing import close_row
from explorer.app.text import say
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
    view = controls.views("Grammar", settings.VIEW, _VIEWS, close_row(settings.VIEW))
    if view == "sample":
        samples.show(treebank)
    elif view == "compare":
        comparison.show(treebank)
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            spec = controls.transform_picker()
            with st.container(gap=None):
                if view == "rules":
                    say("Each phrase of a training tree, with its children, counts as one rule.")
                controls.describe_steps(spec, kind="small")
        if found := listing.sources(treebank, [spec]):
            (rules if view == "rules" else subsumed).show(found[0])
