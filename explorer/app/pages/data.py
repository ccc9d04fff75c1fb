from functools import partial

import streamlit as st

from explorer.app import downloads, library, navigation, settings, uploads, visitors
from explorer.app.reading import reading_form, show_assumptions, show_problems
from explorer.app.statistics import show_charts
from explorer.app.text import alert_later, alerting, say
from explorer.app.widgets import tied
from explorer.app.work import Task
from explorer.errors import ExplorerError
from explorer.treebank.download import PUBLIC_TREEBANKS, PublicTreebank
from explorer.treebank.statistics import describe
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_BROUGHT = "files brought"


def show(treebank: Treebank) -> None:
    entry = library.available()[library.chosen_id()]
    st.title("Data", anchor=False)
    say(entry.credit, lead=f"{entry.title}.")
    figures = st.container()
    *public, own = st.columns([*(1 for _ in PUBLIC_TREEBANKS), 1.3], border=True)
    for column, offered in zip(public, PUBLIC_TREEBANKS.values(), strict=True):
        with column:
            _offer(offered)
    with own:
        _ask_for_files()
    if brought := st.session_state.get(_BROUGHT):
        _switch_to(library.uploaded(brought))
    show_assumptions(treebank.corpus)
    with alerting():
        if entry.id != library.SAMPLE.id and (reading := reading_form(entry, treebank.corpus)):
            _switch_to(entry.read_as(reading))
    show_problems(entry, treebank.problems)

    statistics = Task("Counting", partial(describe, treebank)).now()
    train, dev, test = map(len, settings.split().parts(len(treebank)))
    with figures.container(horizontal=True, gap="large"):
        st.metric("Trees", f"{statistics.trees:,}", width="content")
        st.metric("Tokens", f"{statistics.tokens:,}", width="content")
        st.metric("Mean length", f"{statistics.mean_length:.1f}", width="content")
        st.metric("Train / dev / test", f"{train:,} / {dev:,} / {test:,}", width="content")
        st.metric("Problems", f"{len(treebank.problems):,}", width="content")
    show_charts(treebank, statistics)


def _offer(treebank: PublicTreebank) -> None:
    with st.container(gap="xxsmall", height="stretch"):
        say("", lead=treebank.title)
        downloads.terms(treebank)
    if treebank.id not in library.available():
        downloads.button(treebank)
        return
    in_use = library.chosen_id() == treebank.id
    label = "In use" if in_use else f"Use {treebank.title}"
    key = f"use-{treebank.id}"
    st.button(label, key, disabled=in_use, on_click=library.choose, args=(treebank.id,))


def _ask_for_files() -> None:
    """They are read later in the run, where the page can show the progress."""
    upload, paste = st.tabs(["Upload your own", "Paste"])
    typed: visitors.Belongings[str, str] = visitors.own("pasted")

    def bring(files: list[tuple[str, bytes]]) -> None:
        st.session_state[_BROUGHT] = files

    def keep(text: str) -> None:
        with alerting():
            typed.keep("trees", text, len(text))

    with upload:
        uploads.take_files("Files of bracketed trees, or a zip of them", "treebank", bring)
    paste.text_area(
        "Bracketed trees",
        placeholder="(S (NP (NNS Owls)) (VP (VBP hoot)))",
        label_visibility="collapsed",
        **tied("pasted", typed.get("trees", ""), keep),
    )
    paste.button(
        "Load these trees",
        key="load-pasted",
        on_click=lambda: bring([("Pasted text", st.session_state.pasted.encode(errors="replace"))]),
    )


def _switch_to(entry: library.Entry) -> None:
    link = None
    try:
        treebank = library.adopt(entry)
    except ExplorerError as error:
        alert_later(f"{error}\n{library.last_shown().title} is still loaded.")
    else:
        link = library.return_to_link(entry)
        _say_what_loaded(entry, treebank, is_on_data=link is None)
    st.session_state.pop(_BROUGHT, None)
    if link is None:
        st.rerun()
    page, is_the_same = link
    if not is_the_same:
        differs = f"This {entry.title} differs from the link's, so its numbers may differ too."
        alert_later(differs, "warning", until=lambda: library.chosen_id() != entry.id)
    navigation.go(page)


def _say_what_loaded(entry: library.Entry, treebank: Treebank, is_on_data: bool) -> None:
    loaded = f"Loaded {count(len(treebank), 'tree')} from {entry.title}"
    if treebank.problems:
        problems = count(len(treebank.problems), "problem")
        alert_later(
            f"{loaded}, with {problems}. The first is in {treebank.problems[0]}.", "warning"
        )
    elif assumed := len(treebank.corpus.assumptions):
        where = "below" if is_on_data else "on the Data page"
        alert_later(f"{loaded}, with {count(assumed, 'assumption')} listed {where}.", "success")
    else:
        alert_later(f"{loaded}.", "success")
