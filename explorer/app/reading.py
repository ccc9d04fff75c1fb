"""How the files were read: what was assumed, with its settings, and what went wrong."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from explorer.app.library import Entry
from explorer.app.text import alerting, say
from explorer.app.widgets import hold_click, take_click
from explorer.app.work import Task
from explorer.treebank.corpus import Corpus, lines_around
from explorer.treebank.reading import CLEANUPS, NOTATIONS, Reading
from explorer.trees.reader import Problem
from explorer.wording import count

_ENCODINGS = ("utf-8", "utf-16", "cp1252", "latin-1", "gb2312")
_DETECT, _ALWAYS, _NEVER = _CHOICES = ("Detect", "Always", "Never")
_ROWS_SHOWN = 5


def show_assumptions(corpus: Corpus) -> None:
    if corpus.assumptions:
        st.subheader("What was assumed", anchor=False)
    with st.container(gap="xxsmall"):
        for assumption in corpus.assumptions:
            say(f"{assumption}.", lead=f"{_title(assumption.setting)}.")
        if corpus.passed_over:
            read = ", ".join(str(kind) for kind in corpus.kinds if kind.is_read)
            passed_over = ", ".join(map(str, corpus.passed_over))
            say(f"Read {read}. Passed over {passed_over}.", kind="small")


def reading_form(entry: Entry, corpus: Corpus) -> Reading | None:
    """A control for each thing that may be assumed. Returns the new settings once submitted."""
    now = entry.reading
    with st.expander("Read these files another way"), st.form(f"reading-{entry.id}", border=False):
        with st.container(horizontal=True):
            encodings = list(dict.fromkeys([*_ENCODINGS, *filter(None, [now.encoding])]))
            encoding = st.selectbox(
                "Encoding",
                encodings,
                encodings.index(now.encoding) if now.encoding else None,
                placeholder="Detect it",
                accept_new_options=True,
            )
            notation = st.selectbox(
                "Notation",
                list(NOTATIONS),
                list(NOTATIONS).index(now.notation) if now.notation else None,
                format_func=NOTATIONS.__getitem__,
                placeholder="Detect it",
            )
            names = list(dict.fromkeys(kind.name for kind in corpus.kinds))
            read = list(dict.fromkeys(kind.name for kind in corpus.kinds if kind.is_read))
            kinds = st.multiselect("Kinds of file", names, read) if names else []
        with st.container(gap="xsmall"):
            choices = {name: _step_choice(name, entry) for name in CLEANUPS}
        st.form_submit_button("Read again", on_click=hold_click, args=("read-again", True))
    if not take_click("read-again"):
        return None
    always = tuple(name for name, choice in choices.items() if choice == _ALWAYS)
    never = tuple(name for name, choice in choices.items() if choice == _NEVER)
    return Reading(encoding, tuple(kinds), notation, always, never)


def _step_choice(name: str, entry: Entry) -> str | None:
    now = entry.reading
    with st.container(horizontal=True, vertical_alignment="center", key=f"step-{name}"):
        choice = st.segmented_control(
            _title(name),
            _CHOICES,
            default=_ALWAYS if name in now.always else _NEVER if name in now.never else _DETECT,
            required=True,
            label_visibility="collapsed",
        )
        say(f"{CLEANUPS[name]}.", lead=f"{_title(name)}.", kind="small")
    return choice


def show_problems(entry: Entry, problems: Sequence[Problem]) -> None:
    """A table of them all, and the source lines around the one that is selected."""
    if not problems:
        return
    st.subheader("Problems in the files", anchor=False)
    losses = {
        "tree": sum(problem.lost_tree for problem in problems),
        "whole file": sum(problem.line is None for problem in problems),
    }
    lost = " and ".join(count(number, noun) for noun, number in losses.items() if number)
    summary = f"{lost} could not be read." if lost else "Every tree was read."
    say(f"{summary} Select a row to see its place in the file.", kind="small")
    rows = [(problem.file, str(problem.line or "all"), problem.message) for problem in problems]
    table = pd.DataFrame(rows, columns=["File", "Line", "What happened"])
    selected = st.dataframe(
        table,
        height=35 * (min(len(rows), _ROWS_SHOWN) + 1) + 3,
        hide_index=True,
        on_select="rerun",
        selection_mode="single-row",
        key=f"problems-{entry.id}-{len(rows)}",
    ).selection.rows
    problem = problems[selected[0] if selected else 0]
    say(str(problem))
    if line := problem.line:
        with alerting():
            context = Task(
                "Finding the place",
                ("context", entry.id, entry.reading, problem.file, line),
                lambda _: lines_around(entry.sources(), problem.file, line, entry.reading.encoding),
                weigh=lambda _: 1,
            )
            st.code(context.now(), language=None)


def _title(setting: str) -> str:
    return setting.replace("-", " ").capitalize()
