"""Where the visitor is in a lesson, and the moves from there."""

import streamlit as st

from explorer.app import links, navigation
from explorer.app.internals import StreamlitPage
from explorer.app.lessons import shelf
from explorer.app.lessons.lesson import Lesson, Step
from explorer.app.settings import lessons as link
from explorer.app.text import alert_later

_MOVED, _AWAITED = "lesson moved", "lesson awaited"


def places(lesson: Lesson) -> list[tuple[int, bool]]:
    """Each step's number, before its answer and after."""
    return [
        (number, is_answered)
        for number, step in enumerate(lesson.steps, start=1)
        for is_answered in ((False, True) if step.answer else (False,))
    ]


def current() -> tuple[Lesson, Step, bool] | None:
    """With whether the answer is shown."""
    if not (lesson := shelf.available().get(link.LESSON.value)):
        return None
    link.STEP.set(min(link.STEP.value, len(lesson.steps)))
    step = lesson.steps[link.STEP.value - 1]
    return lesson, step, link.IS_ANSWERED.value and step.answer is not None


def go_to(name: str, step: int = 1, is_answered: bool = False) -> None:
    link.LESSON.set(name)
    link.STEP.set(step)
    link.IS_ANSWERED.set(is_answered)
    st.session_state[_MOVED] = True


def return_to_link() -> None:
    """Open the step that a link named, if its lesson has now been loaded."""
    if (place := st.session_state.get(_AWAITED)) and place[0] in shelf.available():
        go_to(*st.session_state.pop(_AWAITED))


def leave() -> None:
    for setting in link.LESSON, link.STEP, link.IS_ANSWERED:
        setting.reset()


def follow(page: StreamlitPage, is_arriving: bool) -> None:
    """After a move, set the page to the step's view. So too on arriving at `?lesson=…`."""
    has_moved = st.session_state.pop(_MOVED, False)
    if not (now := current()):
        _await(link.LESSON.value)
        leave()
    elif has_moved or (is_arriving and _names_only_the_step(page)):
        _, step, is_answered = now
        view = step.after if is_answered else step.before
        links.apply(view)
        if view.page != (page.url_path or "start"):
            navigation.go(view.page)


def _await(name: str) -> None:
    """The warning stays until the lesson's file is loaded, and then the link's step opens."""
    st.session_state[_AWAITED] = name, link.STEP.value, link.IS_ANSWERED.value
    cause = f"needs the file “{name}”. Load it on the Lessons page"
    cause = cause if name.endswith(".md") else f"names the lesson “{name}”, and there is none"
    alert_later(f"This link {cause}.", "warning", until=lambda: name in shelf.available())


def _names_only_the_step(page: StreamlitPage) -> bool:
    """An address copied during a lesson holds its whole view, with whatever was changed since."""
    return page.url_path in ("", "lessons") and not links.sets_a_view()
