"""What the model is trained on, and how. Every view shares these controls."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeVar

import streamlit as st

from explorer.app import settings, uploads, visitors, work
from explorer.app.text import alert, say
from explorer.errors import ExplorerError
from explorer.papers.frames.experiments.data import FrameData, frame_data
from explorer.papers.frames.experiments.training import train
from explorer.papers.frames.model.options import (
    ESTIMATORS,
    JOINT,
    MAP,
    TRANSFORMATION,
    Clauses,
    Options,
)
from explorer.papers.frames.model.transformation.model import TransformationModel
from explorer.papers.frames.model.transformation.storage import from_json, to_json
from explorer.papers.frames.views import settings as link
from explorer.runtime.progress import Progress
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank

_Result = TypeVar("_Result")

TITLES = {TRANSFORMATION: "Leave-one-out (ours)", JOINT: "Joint (ours)", MAP: "MAP (Eisner's)"}
_RULES_A_SECOND = 300
_MAX_WEIGHT = 28_000
"""A view needs five models or sets of baselines at once, and the cache must hold them all."""
_MEGABYTES = 50


def clauses() -> Clauses:
    clause, verb_phrase = (setting.value.strip() for setting in link.CLAUSES)
    return Clauses(clause, verb_phrase, tuple(link.VERB_TAGS.value.replace(",", " ").split()))


def flattening(treebank: Treebank) -> work.Task[FrameData]:
    # Flat rules do not depend on which set is scored, or on the longest sentence parsed.
    split = replace(settings.split(), score_on=Split.score_on, max_length=Split.max_length)
    call = partial(frame_data, treebank, clauses(), split)
    return work.Task("Flattening clauses", call, weigh=lambda found: 1000 + len(found.train))


def data(treebank: Treebank) -> FrameData:
    return flattening(treebank).now()


def on_rules(
    function: Callable[..., _Result],
    rules: work.Task[FrameData],
    progress: Progress,
    **arguments: object,
) -> _Result:
    """Call a function on the rules that a task gives. Unlike them, a task has a key on disk."""
    return function(rules.within(progress), progress=progress, **arguments)


def has_rules(treebank: Treebank) -> bool:
    """Return whether there are flat rules. If not, say why, above the boxes that can mend it."""
    try:
        data(treebank)
    except ExplorerError as error:
        alert(str(error))
        _clause_boxes()
        return False
    if (named := clauses()) != Clauses():  # they outlast a change of treebank
        say(
            f"A clause is {named.clause} over {named.verb_phrase}, with a verb tagged "
            f"{' or '.join(named.verb_tags)}, as set under Training.",
            kind="small",
        )
    return True


def weight(size: int) -> int:
    return min(1000 + size, _MAX_WEIGHT)


def task(rules: work.Task[FrameData], options: Options) -> work.Task[TransformationModel]:
    return work.Task(
        f"{TITLES[options.estimator]} model",
        partial(on_rules, train, rules, options=options),
        weigh=lambda model: weight(3 * len(model.counts)),
        seconds=len(rules.now().counts) / _RULES_A_SECOND,
        is_stored=True,
    )


def trained(treebank: Treebank) -> TransformationModel | None:
    """Return the model, or None while it trains under a progress bar with a Stop button."""
    if saved := loaded():
        with st.container(horizontal=True, vertical_alignment="center"):
            made = saved.model.options
            say(
                f"This is the model in {saved.name}, not one trained on the treebank. "
                f"Estimator: {TITLES[made.estimator]}. Variance: {made.variance:g}."
            )
            st.button("Put it away", on_click=_kept().discard, args=("model",))
        return saved.model
    return work.result(task(flattening(treebank), link.OPTIONS.value))


def controls() -> None:
    """Show one button, named after the estimator, that opens the model's options."""
    is_loaded = loaded() is not None
    title = "Loaded model" if is_loaded else f"Training: {TITLES[link.ESTIMATOR.value]}"
    with st.popover(title, icon=":material/tune:", key="model-options", disabled=is_loaded):
        st.radio(
            "Estimator",
            ESTIMATORS,
            format_func=lambda name: f"{TITLES[name]}: `{name}`",
            captions=list(ESTIMATORS.values()),
            **link.ESTIMATOR.widget(),
        )
        tie = link.VARIANCE.widget(store=lambda value: link.VARIANCE.set(round(value, 6)))
        link.OPTIONS.show("variance", step=0.1, format="%g", **tie)
        _clause_boxes()


def _clause_boxes() -> None:
    with st.container(horizontal=True):
        for name in "clause", "verb_phrase":
            link.CLAUSES.show(name, width=130, help=None)
        tags = link.VERB_TAGS
        st.text_input("Verb tags", width=190, help=tags.meaning, **tags.widget())


class Loaded(NamedTuple):
    name: str
    model: TransformationModel


def loaded() -> Loaded | None:
    return _kept().get("model")


def say_if_loaded() -> None:
    """Warn that a view which compares models does not use the loaded one."""
    if loaded():
        say("These models are trained on the treebank. None is the loaded one.", kind="small")


def save_button(model: TransformationModel) -> None:
    st.download_button(
        "Save the model",
        lambda: to_json(model),
        f"{model.options.estimator}-model.json",
        "application/json",
        on_click="ignore",
        icon=":material/download:",
    )


def load_box() -> None:
    def load(content: bytes, file: str) -> None:
        _kept().keep("model", Loaded(file, from_json(content, file)), len(content))

    reassurance = "The current model stays."
    uploads.take_file("Load a saved model", "frame-model", _MEGABYTES, load, reassurance)


def _kept() -> visitors.Belongings[str, Loaded]:
    return visitors.own("frame model")
