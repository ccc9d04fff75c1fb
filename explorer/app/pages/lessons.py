"""The list of lessons, and the glossary."""

import streamlit as st

from explorer.app import controls, settings, uploads
from explorer.app.lessons import course, shelf
from explorer.app.lessons.glossary import GLOSSARY
from explorer.app.lessons.handout.button import show_take_home
from explorer.app.lessons.lesson import Lesson, as_html
from explorer.app.text import alert_later, say
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_VIEWS = {"lessons": "Lessons", "glossary": "Glossary"}
_ACROSS = 3


def show(treebank: Treebank) -> None:
    if controls.views("Lessons", settings.LESSONS_VIEW, _VIEWS) == "glossary":
        _show_glossary()
        return
    say(
        "Each step sets a real page, asks you to predict, and then shows the result. Every number "
        "is computed on the treebank in the sidebar."
    )
    lessons = list(shelf.available().items())
    for first in range(0, len(lessons), _ACROSS):
        for column, (name, lesson) in zip(st.columns(_ACROSS), lessons[first:], strict=False):
            with column.container(border=True, height="stretch", gap="xsmall"):
                _show_card(name, lesson)
    label = "Load a lesson of your own. To write one, save any of these and change its text."
    uploads.take_text(label, "lesson", 1, _load)


def _show_card(name: str, lesson: Lesson) -> None:
    with st.container(gap="xxsmall", height="stretch"):
        say("", lead=lesson.title)
        st.html(f'<div class="te-summary">{as_html(lesson.summary, str)}</div>')
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.button("Begin", f"begin-{name}", type="primary", on_click=course.go_to, args=(name,))
        say(count(len(lesson.steps), "step"), kind="small")
        st.download_button(
            "Save",
            lambda: lesson.source,
            f"{name.removesuffix('.md')}.md",
            "text/markdown",
            f"save-{name}",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )
        show_take_home(name, lesson)


def _load(text: str, file: str) -> None:
    lesson = shelf.adopt(text, file)
    course.return_to_link()
    alert_later(f"Loaded “{lesson.title}”, with {count(len(lesson.steps), 'step')}.", "success")


def _show_glossary() -> None:
    say("A word with a dotted line under it, on any page, shows its meaning when you point at it.")
    terms = list(GLOSSARY.items())
    half = (len(terms) + 1) // 2
    for column, part in zip(st.columns(2, gap="large"), (terms[:half], terms[half:]), strict=True):
        with column.container(gap="xsmall"):
            for term, meaning in part:
                say(meaning, lead=f"{term}.")
