"""Where the visitor is in a lesson, and the bar that shows its text above the page."""

from html import escape

import streamlit as st

from explorer.app import links, navigation, settings, work
from explorer.app.internals import StreamlitPage
from explorer.app.lessons import shelf
from explorer.app.lessons.lesson import Lesson, Link, Step, as_html
from explorer.app.lessons.numbers import Numbers
from explorer.app.text import alert_later
from explorer.app.widgets import pressed
from explorer.treebank.treebank import Treebank

_MOVED, _AWAITED = "lesson moved", "lesson awaited"


def places(lesson: Lesson) -> list[tuple[int, bool]]:
    """List each step's number, once before its answer and, if it has one, once after."""
    return [
        (number, is_answered)
        for number, step in enumerate(lesson.steps, start=1)
        for is_answered in ((False, True) if step.answer else (False,))
    ]


def treebanks_named(lesson: Lesson) -> list[tuple[Link, str]]:
    """List the links that choose a treebank, each with its choice."""
    return [
        (link, chosen)
        for step in lesson.steps
        for link in (step.before, step.after)
        if (chosen := link.settings.get(settings.TREEBANK.name, [""])[-1])
    ]


def current() -> tuple[Lesson, Step, bool] | None:
    """Return the open lesson, its step, and whether the answer is shown."""
    if not (lesson := shelf.available().get(settings.LESSON.value)):
        return None
    settings.LESSON_STEP.set(min(settings.LESSON_STEP.value, len(lesson.steps)))
    step = lesson.steps[settings.LESSON_STEP.value - 1]
    return lesson, step, settings.IS_ANSWERED.value and step.answer is not None


def go_to(name: str, step: int = 1, is_answered: bool = False) -> None:
    settings.LESSON.set(name)
    settings.LESSON_STEP.set(step)
    settings.IS_ANSWERED.set(is_answered)
    st.session_state[_MOVED] = True


def return_to_link() -> None:
    """Open the step that a link named, if its lesson has now been loaded."""
    if (place := st.session_state.get(_AWAITED)) and place[0] in shelf.available():
        go_to(*st.session_state.pop(_AWAITED))


def leave() -> None:
    for setting in settings.LESSON, settings.LESSON_STEP, settings.IS_ANSWERED:
        setting.reset()


def follow(page: StreamlitPage, is_arriving: bool) -> None:
    """Set the page to the step's view, after a move or on arriving at `?lesson=…`."""
    has_moved = st.session_state.pop(_MOVED, False)
    if not (now := current()):
        _await(settings.LESSON.value)
        leave()
    elif has_moved or (is_arriving and _names_only_the_step(page)):
        _, step, is_answered = now
        view = step.after if is_answered else step.before
        links.apply(view)
        if view.page != (page.url_path or "start"):
            navigation.go(view.page)


def _await(name: str) -> None:
    """Warn until the lesson's file is loaded, and remember which step the link named."""
    st.session_state[_AWAITED] = name, settings.LESSON_STEP.value, settings.IS_ANSWERED.value
    cause = f"needs the file “{name}”. Load it on the Lessons page"
    cause = cause if name.endswith(".md") else f"names the lesson “{name}”, and there is none"
    alert_later(f"This link {cause}.", "warning", until=lambda: name in shelf.available())


def _names_only_the_step(page: StreamlitPage) -> bool:
    """Tell a short link from an address copied during a lesson, which holds its whole view."""
    return page.url_path in ("", "lessons") and not links.sets_a_view()


def show_bar(treebank: Treebank) -> None:
    if not (now := current()):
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
    place = f"{settings.LESSON_STEP.value} of {len(lesson.steps)}"
    title = f'<h2 title="{escape(lesson.title)}">{escape(step.title)} <small>{place}</small></h2>'
    all_places = places(lesson)
    at = all_places.index((settings.LESSON_STEP.value, is_answered))
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", key="lesson"):
        st.html(f'<section class="te-lesson" aria-live="polite">{title}{body}</section>')
        with st.container(width=132, gap="xsmall", key="lesson-buttons"):
            _buttons(all_places, at)
    if waiting := [task for task in numbers.waiting if task.job and not task.job.finished]:
        work.redraw_on_change(waiting[0], lambda: any(task.is_done for task in waiting))


def _buttons(places: list[tuple[int, bool]], at: int) -> None:
    name, is_last = settings.LESSON.value, at == len(places) - 1
    label = "Finish" if is_last else "Show" if places[at + 1][1] else "Next"
    if is_last and pressed(label, "lesson-finish", type="primary", width="stretch"):
        with links.opening("lessons"):
            leave()
    elif not is_last:
        following = name, *places[at + 1]
        st.button(
            label,
            "lesson-next",
            type="primary",
            width="stretch",
            on_click=go_to,
            args=following,
        )
    with st.container(horizontal=True, gap="xsmall"):
        previous = name, *places[at - 1]
        st.button(
            "Back",
            "lesson-back",
            type="tertiary",
            disabled=not at,
            on_click=go_to,
            args=previous,
        )
        st.button("Leave", "lesson-leave", type="tertiary", on_click=leave)
