"""The grammar and corpus in use, the field induced for them, and the controls that choose both."""

from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from explorer.app import controls, work
from explorer.app.editor import Editor
from explorer.app.settings.documents import digest
from explorer.app.settings.kinds import Setting
from explorer.app.text import alert, alert_later
from explorer.app.work import Task
from explorer.errors import ExplorerError
from explorer.papers.fields.experiments import options
from explorer.papers.fields.experiments.induction import Induction, Stage
from explorer.papers.fields.experiments.options import EXAMPLES, Texts, example
from explorer.papers.fields.experiments.study import Study, read_study
from explorer.papers.fields.views import settings as link

_STARTS = {"erf": "From ERF", "null": "From the null field"}
_EXPECTATIONS = {"exact": "Exact", "sampled": "Sampled"}


class Induced(NamedTuple):
    induction: Induction
    stages: list[Stage]
    key: tuple[object, ...]


def editor() -> Editor:
    name = link.EXAMPLE.default if link.EXAMPLE.value == link.OWN else link.EXAMPLE.value
    return Editor(link.TEXTS, example(name), _forget_the_grammar)


def texts() -> Texts:
    return Texts(*editor().texts)


def key() -> str:
    """Name the grammar and corpus in use, for the keys of results."""
    return digest(*texts())


def _forget_the_grammar() -> None:
    for setting in link.OF_ONE_GRAMMAR:
        setting.reset()


def _choose(name: str) -> None:
    if name != link.OWN:
        link.START.reset()  # the null field may not exist for the new grammar
        link.EXAMPLE.set(name)
    editor().open(link.TEXTS.latest() if name == link.OWN else None)


def show_picker() -> None:
    if link.EXAMPLE.value == link.OWN and not link.TEXTS.value:
        link.EXAMPLE.reset()
        _forget_the_grammar()
        message = "This link does not hold the grammar that it was made with, so this is G2."
        alert_later(message, "warning", until=lambda: texts() != example())
        st.rerun()
    titles = EXAMPLES | ({link.OWN: "Your own"} if link.TEXTS.history else {})
    st.selectbox(
        "Grammar",
        titles,
        format_func=titles.__getitem__,
        label_visibility="collapsed",
        width=215,
        **link.EXAMPLE.widget(link.OWN if link.TEXTS.value else link.EXAMPLE.value, _choose),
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
    task = Task("Reading", ("field study", key()), lambda report: read_study(*now, progress=report))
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
    start = "field induction", key(), chosen
    try:
        induction = work.result(
            Task(
                "Starting the field",
                start,
                lambda report: Induction(study, chosen, report),
                weigh=lambda found: 1000 + 2 * len(found.source.table.dags),
            )
        )
        if induction is None:
            return None
        stages = work.result(Task("Inducing", (start, ranks), lambda r: induction.stages(ranks, r)))
    except ExplorerError as error:
        alert(str(error))
        return None
    return Induced(induction, stages, (start, ranks)) if stages else None
