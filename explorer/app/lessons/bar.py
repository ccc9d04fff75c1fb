"""The lesson's text and buttons, above whichever page it is showing."""

from html import escape

import streamlit as st

from explorer.app import links, work
from explorer.app.lessons import course
from explorer.app.lessons.numbers import Numbers
from explorer.app.lessons.prose import as_html
from explorer.app.settings import lessons as link
from explorer.app.widgets import pressed
from explorer.treebank.treebank import Treebank


def show(treebank: Treebank) -> None:
    if not (now := course.current()):
        return
    lesson, step, is_answered = now
    numbers = Numbers(treebank)
    passages = (
        {"answer": step.answer}
        if is_answered
        else {"setting": step.text, "question": step.question}
    )
    body = "".join(
        f'<div class="te-{kind}">{as_html(passage, numbers)}</div>'
        for kind, passage in passages.items()
        if passage and passage.text
    )
    place = f"{link.STEP.value} of {len(lesson.steps)}"
    title = f'<h2 title="{escape(lesson.title)}">{escape(step.title)} <small>{place}</small></h2>'
    places = course.places(lesson)
    at = places.index((link.STEP.value, is_answered))
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", key="lesson"):
        st.html(f'<section class="te-lesson" aria-live="polite">{title}{body}</section>')
        with st.container(width=132, gap="xsmall", key="lesson-buttons"):
            _buttons(places, at)
    if waiting := [task for task in numbers.waiting if task.job and not task.job.finished]:
        work.redraw_on_change(waiting[0], lambda: any(task.is_done for task in waiting))


def _buttons(places: list[tuple[int, bool]], at: int) -> None:
    name, is_last = link.LESSON.value, at == len(places) - 1
    label = "Finish" if is_last else "Show" if places[at + 1][1] else "Next"
    if is_last and pressed(label, "lesson-finish", type="primary", width="stretch"):
        with links.opening("lessons"):
            course.leave()
    elif not is_last:
        following = name, *places[at + 1]
        st.button(
            label,
            "lesson-next",
            type="primary",
            width="stretch",
            on_click=course.go_to,
            args=following,
        )
    with st.container(horizontal=True, gap="xsmall"):
        previous = name, *places[at - 1]
        st.button(
            "Back",
            "lesson-back",
            type="tertiary",
            disabled=not at,
            on_click=course.go_to,
            args=previous,
        )
        st.button("Leave", "lesson-leave", type="tertiary", on_click=course.leave)
