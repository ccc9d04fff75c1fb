"""The grammar and corpus in use, the field induced for them, and the controls that choose both."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from explorer.app import controls, work
from explorer.app.editor import Editor
from explorer.app.internals import Container
from explorer.app.settings.kinds import Setting
from explorer.app.text import alert, alert_later
from explorer.app.work import Task
from explorer.errors import ExplorerError
from explorer.papers.fields.experiments.induction import Induction, Stage
from explorer.papers.fields.experiments.options import EXAMPLES, Texts, example
from explorer.papers.fields.experiments.study import Study, read_study
from explorer.papers.fields.views import settings as link

_STARTS = {"erf": "From counted rules", "null": "From equal odds"}
_EXPECTATIONS = {"exact": "Exact", "sampled": "Sampled"}


class Induced(NamedTuple):
    induction: Induction
    stages: list[Stage]


def editor() -> Editor:
    name = link.EXAMPLE.default if link.EXAMPLE.value == link.OWN else link.EXAMPLE.value
    return Editor(link.TEXTS, example(name), _forget_the_grammar)


def texts() -> Texts:
    return Texts(*editor().texts)


def _forget_the_grammar() -> None:
    for setting in link.OF_ONE_GRAMMAR:
        setting.reset()


def _choose(name: str) -> None:
    if name != link.OWN:
        link.START.reset()  # the null field may not exist for the new grammar
        link.EXAMPLE.set(name)
    editor().open(link.TEXTS.latest() if name == link.OWN else None)


def toolbar() -> Container:
    """Start a view with a row that holds the menu of grammars, and return it to be added to."""
    bar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with bar:
        _show_picker()
    return bar


def _show_picker() -> None:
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
        for name, step in ("features", 1), ("samples", 1000), ("seed", 1):
            setting = link.OPTIONS[name]
            link.OPTIONS.show(name, step=step, **setting.widget(store=_starting_afresh(setting)))


def study(offer_editor: bool = True) -> Study | None:
    """Return the grammar with its corpus, or None while they are read or after an error."""
    try:
        return work.result(Task("Reading", partial(read_study, *texts())))
    except ExplorerError as error:
        alert(str(error))
        if offer_editor:
            st.button("Edit", icon=":material/edit:", on_click=link.VIEW.set, args=("edit",))
        return None


def induced(study: Study) -> Induced | None:
    """Return the induced field's stages, or None while they are computed or after an error."""
    ranks = tuple(int(rank) - 1 for rank in link.numbers_in(link.CHOICES.value))
    starting = Task(
        "Starting the field",
        partial(Induction, study, link.induction_options()),
        weigh=lambda found: 1000 + 2 * len(found.source.table.dags),
    )
    try:
        if (induction := work.result(starting)) is None:
            return None
        stages = work.result(Task("Inducing", partial(induction.stages, ranks)))
    except ExplorerError as error:
        alert(str(error))
        return None
    return Induced(induction, stages) if stages else None
