"""How well each model predicts held-out rules, beside the paper's results."""

import streamlit as st

from explorer.app import controls, settings
from explorer.app.text import say
from explorer.papers.frames.model.transformation.options import Options
from explorer.papers.frames.views import (
    disambiguation,
    model_files,
    perplexities,
    scatter,
    training,
)
from explorer.papers.frames.views import experiment_settings as link
from explorer.papers.frames.views.contest import Contest
from explorer.treebank.treebank import Treebank

_PARTS = {
    "perplexity": ("Perplexity", perplexities),
    "scatter": ("Rule by rule", scatter),
    "disambiguation": ("Which verb takes which frame", disambiguation),
}


def show(treebank: Treebank) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        titles = {name: title for name, (title, _) in _PARTS.items()}
        part = controls.choice("Part", link.RESULTS_PART, titles)
        st.toggle("Half the training set", **link.HALF.widget())
        if (variance := training.options().variance) != Options.variance:
            say(f"The prior's variance is {variance:g}, as set in Edits.", kind="small")
    if model_files.loaded():
        say("These models are trained on the treebank. None is the loaded one.", kind="small")
    training.data(treebank).held_out(settings.split().score_on)
    contest, progress = Contest(treebank, link.HALF.value), st.container()
    _PARTS[part][1].show(contest)
    with progress:
        contest.watch()
