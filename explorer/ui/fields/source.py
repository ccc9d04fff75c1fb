"""The grammar and corpus in use, the field induced for them, and the controls that choose both."""

from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from explorer.errors import ExplorerError
from explorer.experiments.fields import options
from explorer.experiments.fields.examples import EXAMPLES, Texts, example
from explorer.experiments.fields.induction import Induction, Stage
from explorer.experiments.fields.study import Study, read_study
from explorer.ui import controls, work
from explorer.ui.settings import fields as link
from explorer.ui.settings.kinds import Setting
from explorer.ui.text import alert, alert_later
from explorer.ui.work import Task

_OWN, _REPLACED = "field-own-texts", "field-replaced-texts"
_STARTS = {"erf": "From ERF", "null": "From the null field"}
_EXPECTATIONS = {"exact": "Exact", "sampled": "Sampled"}


class Induced(NamedTuple):
    induction: Induction
    stages: list[Stage]
    key: tuple[object, ...]


def texts() -> Texts:
    if link.EXAMPLE.value != link.OWN:
        return example(link.EXAMPLE.value)
    own: Texts = st.session_state.get(_OWN) or example()
    return own


def adopt(new: Texts) -> None:
    """Make these texts the user's own. Earlier work that they displace can be gone back to."""
    if link.EXAMPLE.value != link.OWN and _OWN in st.session_state:
        st.session_state[_REPLACED] = st.session_state[_OWN]
    st.session_state[_OWN] = new
    _choose(link.OWN)


def keep_to_go_back_to() -> None:
    if _OWN in st.session_state:
        st.session_state[_REPLACED] = st.session_state[_OWN]


def replaced() -> Texts | None:
    old: Texts | None = st.session_state.get(_REPLACED)
    return old if old != texts() else None


def _choose(name: str) -> None:
    if name != link.OWN:
        link.START.reset()  # the null field may not exist for the new grammar
    link.EXAMPLE.set(name)
    for setting in link.OF_ONE_GRAMMAR:
        setting.reset()


def show_picker() -> None:
    if link.EXAMPLE.value == link.OWN and _OWN not in st.session_state:
        link.EXAMPLE.reset()
        alert_later("A link does not hold a typed grammar, so this is G2.", "warning")
        _choose(link.EXAMPLE.value)
        st.rerun()
    titles = EXAMPLES | ({link.OWN: "Your own"} if _OWN in st.session_state else {})
    st.selectbox(
        "Grammar",
        titles,
        format_func=titles.__getitem__,
        label_visibility="collapsed",
        width=215,
        **link.EXAMPLE.widget(store=_choose),
    )


def _starting_afresh(setting: Setting[Any]) -> Callable[[Any], None]:
    def store(value: object) -> None:
        setting.set(value)
        for other in link.OF_ONE_FIELD:
            other.reset()

    return store


def show_start() -> None:
    controls.choice("Start", link.START, _STARTS, _starting_afresh(link.START))


def show_options(with_start: bool = True) -> None:
    with st.popover("Options", icon=":material/tune:"):
        if with_start:
            show_start()
        st.radio(
            "Expectations",
            _EXPECTATIONS,
            format_func=_EXPECTATIONS.__getitem__,
            horizontal=True,
            help="A language that cannot be listed is always sampled.",
            **link.EXPECTATIONS.widget(store=_starting_afresh(link.EXPECTATIONS)),
        )
        for label, setting, allowed, step in (
            ("Most features", link.FEATURES, options.FEATURES, 1),
            ("Samples", link.SAMPLES, options.SAMPLES, 1000),
            ("Seed", link.SEED, options.SEEDS, 1),
        ):
            tie = setting.widget(store=_starting_afresh(setting))
            st.number_input(label, allowed[0], allowed[-1], step=step, **tie)


def study(offer_editor: bool = True) -> Study | None:
    """None, with a message, if the texts have a fault."""
    now = texts()
    task = Task("Reading", ("field study", now), lambda report: read_study(*now, progress=report))
    try:
        return work.result(task)
    except ExplorerError as error:
        alert(str(error))
        if offer_editor:
            st.button("Edit", icon=":material/edit:", on_click=link.VIEW.set, args=("edit",))
        return None


def induced(study: Study) -> Induced | None:
    """None while it is under way, or after a message."""
    chosen = link.induction_options()
    ranks = tuple(int(rank) - 1 for rank in link.numbers_in(link.CHOICES.value))
    key = "field induction", texts(), chosen
    try:
        induction = work.result(
            Task(
                "Starting the field",
                key,
                lambda report: Induction(study, chosen, report),
                weigh=lambda found: 1000 + 2 * len(found.source.table.dags),
            )
        )
        if induction is None:
            return None
        stages = work.result(Task("Inducing", (key, ranks), lambda r: induction.stages(ranks, r)))
    except ExplorerError as error:
        alert(str(error))
        return None
    return Induced(induction, stages, (key, ranks)) if stages else None
