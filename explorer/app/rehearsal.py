"""Open every lesson before a class does, so that its results are waiting."""

from collections.abc import Mapping

from streamlit.testing.v1 import AppTest

from explorer.app import internals, work
from explorer.app.lessons import course, shelf
from explorer.bundled import APP_SCRIPT
from explorer.runtime.progress import Progress

_MAX_SECONDS = 24 * 3600


def rehearse(progress: Progress) -> None:
    """Draw each step's real page in Streamlit's headless runner, so that no result is missed."""
    places = [
        (name, lesson.title, *place)
        for name, lesson in shelf.for_all().items()
        for place in course.places(lesson)
    ]
    with internals.without_a_server(), work.ahead_of_time():
        for done, (name, title, step, is_answered) in enumerate(places):
            progress(f"Preparing “{title}”, step {step}", done / len(places))
            visit(name, step, is_answered)


def visit(
    name: str, step: int, is_answered: bool, sidebar: Mapping[str, list[str]] | None = None
) -> AppTest:
    app = AppTest.from_file(APP_SCRIPT, default_timeout=_MAX_SECONDS)
    app.query_params.update(
        sidebar or {}, lesson=name, step=str(step), answer=str(int(is_answered))
    )
    return app.run()
