"""The process that draws a lesson's pages. It reads one order, and answers with the file."""

import os
import pickle
import signal
import sys
import threading
from collections.abc import Iterator
from typing import Any

from explorer.app import classroom, internals, library, navigation, server, settings, work
from explorer.app.lessons import course, shelf
from explorer.app.lessons.handout.credits import Quoted, quoted, without_paths
from explorer.app.lessons.handout.document import Scene, bind
from explorer.app.lessons.handout.order import Order
from explorer.app.lessons.lesson import Lesson
from explorer.app.rehearsal import visit
from explorer.errors import ExplorerError
from explorer.evaluation.plugins import load_plugins
from explorer.runtime.progress import Progress, quiet

MAX_STEPS = 100


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the parent, which ends this.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever is printed must stay out of the answers.

    def send(kind: str, content: Any) -> None:
        pickle.dump((kind, content), answers)
        answers.flush()

    order, plugins = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        load_plugins(plugins)
        send("file", fill(order, lambda *state: send("progress", state)))
    except ExplorerError as error:
        send("error", str(error))


def _end_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)


def fill(order: Order, progress: Progress) -> str:
    """Return the lesson's file. The process is of no use as a server afterwards."""
    internals.configure(server.configuration("127.0.0.1", 0))
    if order.is_for_classroom:
        classroom.open_room()
    for one in order.treebanks:
        library.offer(
            library.Entry(
                one.id,
                one.title,
                one.credit,
                list,
                already_read=without_paths(one.corpus),
                is_private=one.is_private,
            )
        )
    with internals.without_a_server(), work.ahead_of_time():
        name = shelf.offer_to_all(order.text, order.file)
        lesson = shelf.for_all()[name]
        _check(lesson, order)
        return bind(lesson, list(_scenes(name, lesson, order, progress)))


def _check(lesson: Lesson, order: Order) -> None:
    if len(lesson.steps) > MAX_STEPS:
        raise ExplorerError(
            f"{order.file}: one file holds {MAX_STEPS} steps at most, and this lesson has "
            f"{len(lesson.steps):,}. Split it."
        )
    here = library.offered_to_all()
    for link, wanted in course.treebanks_named(lesson):
        if wanted not in here:
            raise ExplorerError(
                f"{order.file}, line {link.line}: this view needs the treebank “{wanted}”, which "
                "is not here. Load or download it, or take treebank= out of the address."
            )


def _scenes(name: str, lesson: Lesson, order: Order, progress: Progress) -> Iterator[Scene]:
    """Go through the lesson as a visitor would, whose sidebar stays as the last step left it."""
    places, sidebar = course.places(lesson), dict(order.sidebar)
    treebanks = {one.id: one for one in order.treebanks}
    for done, (number, is_answered) in enumerate(places):
        progress(f"Drawing step {number} of {len(lesson.steps)}", done / len(places))
        step = lesson.steps[number - 1]
        link = step.after if is_answered else step.before
        app = visit(name, number, is_answered, sidebar)
        if app.exception:
            page = navigation.PAGES[link.page].title
            raise ExplorerError(f"{order.file}, line {link.line}: {page} could not be drawn.")
        sidebar = {
            one.name: value if isinstance(value, list) else [value]
            for one in settings.SIDEBAR
            if (value := app.query_params.get(one.name)) is not None
        }
        shown = app.session_state[library.LAST_SHOWN]
        if shown not in treebanks:
            treebanks[shown] = _quoted(library.offered_to_all()[shown])
        yield Scene(number, is_answered, internals.drawn(app), treebanks[shown], sidebar)


def _quoted(entry: library.Entry) -> Quoted:
    return quoted(entry.read(quiet), entry.id, entry.title)
