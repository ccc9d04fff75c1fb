"""The button that makes a lesson's file, on the treebank and settings in the sidebar."""

from functools import partial

import streamlit as st

from explorer.app import classroom, library, settings, work
from explorer.app.lessons import course
from explorer.app.lessons.handout.credits import Quoted, quoted
from explorer.app.lessons.handout.order import Order, make
from explorer.app.lessons.lesson import Lesson
from explorer.app.settings.kinds import address
from explorer.app.text import alerting
from explorer.app.widgets import pressed

_SECONDS = 60
"""This makes it a long job, of which a classroom runs one at a time."""
_BYTES_PER_TREE = 3000


def show_take_home(name: str, lesson: Lesson) -> None:
    """Show the button, then the progress of the work, and then a button that saves the file."""
    order = Order(lesson.source, name, _treebanks(lesson), _sidebar(), classroom.is_open())
    task = work.Task(
        "One file",
        partial(make, order),
        weigh=lambda html: len(html) // _BYTES_PER_TREE,
        seconds=_SECONDS,
    )
    job = task.job
    if job and job.result:
        html, file = job.result, f"{name.removesuffix('.md')}.html"
        st.download_button(
            f"Save the file ({len(html) / 1e6:.1f} MB)",
            lambda: html,
            file,
            "text/html",
            f"handout-{name}",
            on_click="ignore",
            icon=":material/download:",
        )
    elif job and not job.finished:
        work.watch([task], [None], key=f"-{name}")
    else:
        hint = "Make one HTML file of this lesson, to read or print with no server and no network."
        with alerting():
            if pressed("Take home", f"take-home-{name}", help=hint, type="tertiary"):
                task.start()
                st.rerun()
            if job and job.error:
                raise job.error


def _treebanks(lesson: Lesson) -> list[Quoted]:
    """Return the chosen treebank, and then any others that the lesson's links name."""
    entries = library.available()
    names = [library.chosen_id(), *(name for _, name in course.treebanks_named(lesson))]
    return [_quoted(entries[name]) for name in dict.fromkeys(names) if name in entries]


def _quoted(entry: library.Entry) -> Quoted:
    return quoted(entry.corpus(), entry.id, entry.title, entry.is_private)


def _sidebar() -> dict[str, list[str]]:
    shared = {one.name for one in (*settings.PREPARATION, *settings.SPLIT, *settings.DECODING)}
    return {name: texts for name, texts in address().items() if name in shared}
