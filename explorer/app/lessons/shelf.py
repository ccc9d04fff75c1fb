"""The lessons that a visitor can open: the bundled ones, the teacher's, and their own."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import PurePath

from explorer.app import links, visitors
from explorer.app.lessons import numbers
from explorer.app.lessons.lesson import Lesson, placeholders_in, read_lesson
from explorer.bundled import LESSONS
from explorer.errors import ExplorerError

_BUNDLED = "ambiguity", "transforms", "errors", "bracketing", "frames", "fields", "two-levels"
_OWN_KEPT = 10
_teachers: dict[str, Lesson] = {}


def available() -> dict[str, Lesson]:
    """Return the lessons by their names in links. A loaded one has its file's, ending in .md."""
    return {**for_all(), **_own()}


def for_all() -> dict[str, Lesson]:
    return _teachers | _bundled()


def offer_to_all(text: str, file: str) -> str:
    """Add a teacher's lesson, and return its name in links."""
    _teachers[_name(file)] = checked(text, file)
    return _name(file)


def adopt(text: str, file: str) -> Lesson:
    lesson = checked(text, file)
    _own().keep(_name(file), lesson, len(text))
    _own().trim(_OWN_KEPT)
    return lesson


def checked(text: str, file: str) -> Lesson:
    """Read a lesson and check its links and numbers, so that no mistake shows in class."""

    @contextmanager
    def on_line(line: int) -> Iterator[None]:
        try:
            yield
        except ExplorerError as error:
            raise ExplorerError(f"{file}, line {line}: {error}") from None

    lesson = read_lesson(text, file)
    for _, line in placeholders_in(lesson.summary):
        raise ExplorerError(f"{file}, line {line}: numbers belong in steps, not in the summary.")
    for step in lesson.steps:
        for link in step.before, step.after:
            with on_line(link.line):
                links.check(link)
        for passage in filter(None, (step.text, step.question, step.answer)):
            for placeholder, line in placeholders_in(passage):
                with on_line(line):
                    numbers.check(placeholder)
    return lesson


def _name(file: str) -> str:
    return f"{PurePath(file).stem}.md"


@cache
def _bundled() -> dict[str, Lesson]:
    files = {name: LESSONS / f"{name}.md" for name in _BUNDLED}
    return {name: read_lesson(file.read_text("utf-8"), file.name) for name, file in files.items()}


def _own() -> visitors.Belongings[str, Lesson]:
    return visitors.own("lessons")
