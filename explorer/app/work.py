"""How pages wait for results. All visitors share the jobs, which are keyed by content."""

import inspect
import threading
import time
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, partial
from statistics import fmean
from typing import Any, Generic, TypeVar, cast
from weakref import WeakSet

import streamlit as st

from explorer.app import classroom, stored, visitors
from explorer.app.text import say
from explorer.app.widgets import pressed
from explorer.errors import ExplorerError
from explorer.runtime.jobs import Job, Jobs
from explorer.runtime.keys import key_of
from explorer.runtime.progress import Progress

_Result = TypeVar("_Result")

# Weights count trees held, of roughly 3 kB each. A small result counts as some trees too.
_NEEDED = Jobs(workers=8, capacity=160_000)
_BACKGROUND = Jobs(workers=3, capacity=160_000)
_SMALL = 1000
_PATIENCE = 0.6
"""Work that ends within this many seconds shows no progress bar."""
_ASK_FIRST = 10
"""Work expected to take longer than this many seconds starts from a button."""
_TITLES_SHOWN = 5
_REDRAW = 1.5
"""Seconds between drawings of a page whose results trickle in. Drawing slows the work."""
_ahead = threading.Event()


@dataclass(frozen=True, eq=False)
class Task(Generic[_Result]):
    """A call whose result all visitors share, such as `partial(describe, treebank)`.

    Its key comes from the function and its arguments. The function is also given `progress`, if it
    has a parameter of that name. An argument may be another task, for the function to run `within`.
    """

    title: str
    call: partial[_Result]
    weigh: Callable[[_Result], int] = lambda _: _SMALL
    """About how many trees' worth of memory a result holds."""
    seconds: float = 0
    """A rough guess at how long it takes."""
    is_stored: bool = False
    """Whether the result may go to disk. It must then pickle, and the arguments must be a treebank,
    plain values and other such tasks, since an object's identity ends with the process."""

    @cached_property
    def key(self) -> Hashable:
        return key_of(self.call)

    @property
    def cache_key(self) -> Hashable:
        return self.key

    def now(self) -> _Result:
        """Wait for the result and return it. Use this for work that the page cannot do without."""
        job = _NEEDED.start(self.key, self._compute, self.weigh, gates=classroom.gates("needed"))
        slot = st.empty()
        if not job.wait(_PATIENCE / 2):
            while not job.wait(0.1):
                slot.progress(min(job.share, 1.0), f"{self.title}…")
            slot.empty()
        if job.error:
            raise job.error
        return cast(_Result, job.result)

    def within(self, progress: Progress) -> _Result:
        """Return the result, from inside another task's work."""
        if (job := _NEEDED.get(self.key)) and job.result is not None:
            return cast(_Result, job.result)
        return _BACKGROUND.within(self.key, self._compute, self.weigh, progress)

    def peek(self) -> _Result | None:
        """Return the result if it is ready, and start nothing."""
        return job.result if (job := self.job) else None

    @property
    def is_done(self) -> bool:
        job = _BACKGROUND.get(self.key)
        return job is not None and job.result is not None

    @property
    def is_at_hand(self) -> bool:
        """Return whether it will keep no visitor waiting."""
        return not self.seconds or _ahead.is_set() or (self.is_stored and stored.has(self.key))

    @property
    def is_quick(self) -> bool:
        """Return whether it starts with no button."""
        return self.seconds <= _ASK_FIRST or self.is_at_hand

    @property
    def job(self) -> Job[_Result] | None:
        """Return the task's job, unless it failed or was stopped before this visitor waited for it.

        So nothing is tried again until someone new asks, or the page is reloaded.
        """
        job = _BACKGROUND.get(self.key)
        if job and job.has_given_up:
            return job if job in _awaited() else None
        if job and not job.finished:
            job.watch(visitors.current())
            _awaited().add(job)
        return job

    def start(self, after: Job[Any] | None = None) -> Job[_Result]:
        visitor = visitors.current()
        if classroom.is_open() and _BACKGROUND.unfinished(visitor) >= classroom.MAX_JOBS_WAITING:
            raise ExplorerError(
                f"You have {classroom.MAX_JOBS_WAITING} computations waiting, the most that this "
                "shared server takes. Let some finish, or choose fewer columns."
            )
        gates = classroom.gates("quick" if self.is_quick else "long")
        job = _BACKGROUND.start(self.key, self._compute, self.weigh, after, visitor, gates)
        _awaited().add(job)
        return job

    def _compute(self, progress: Progress) -> _Result:
        if self.is_stored:
            return stored.through_disk(self.key, self._run, progress)
        return self._run(progress)

    def _run(self, progress: Progress) -> _Result:
        assert isinstance(self.call, partial)
        reports = "progress" in inspect.signature(self.call).parameters
        return self.call(progress=progress) if reports else self.call()


def _awaited() -> WeakSet[Job[Any]]:
    jobs: WeakSet[Job[Any]] = st.session_state.setdefault("awaited jobs", WeakSet())
    return jobs


def start_in_turn(tasks: Sequence[Task[Any]]) -> None:
    """Run tasks one after another, so that the first result comes sooner and the last no later."""
    previous = None
    for task in tasks:
        previous = task.start(after=previous)


@contextmanager
def ahead_of_time() -> Iterator[None]:
    """Within this block no work waits for a button, and pages wait for it. The results stay."""
    _ahead.set()
    try:
        yield
    finally:
        _ahead.clear()
    _NEEDED.pin()
    _BACKGROUND.pin()


def limit_jobs(seconds: float) -> None:
    _NEEDED.max_seconds = _BACKGROUND.max_seconds = seconds


def so_far(tasks: Sequence[Task[_Result]]) -> list[_Result | None]:
    """Start what is quick enough to need no button, and return the results that are ready."""
    _require_room(tasks)
    start_in_turn([task for task in tasks if task.job is None and task.is_quick])
    jobs = [task.job for task in tasks]
    deadline = time.monotonic() + _PATIENCE
    for job in jobs:
        # A job under way since an earlier click is no quick one, and must not delay this click.
        if job and job.age < _PATIENCE:
            job.wait(deadline - time.monotonic())
        while job and _ahead.is_set() and not job.wait(1):
            pass
        if job and job.error:
            raise job.error
    return [job.result if job else None for job in jobs]


def _require_room(tasks: Sequence[Task[Any]]) -> None:
    """Refuse results that would push each other out of memory, and be computed again and again."""
    weights = [job.weight for task in tasks if (job := task.job) and job.result is not None]
    if 0 < len(weights) < len(tasks) and fmean(weights) * len(tasks) > _BACKGROUND.capacity:
        raise ExplorerError(
            f"On this treebank the app can hold about {_BACKGROUND.capacity // fmean(weights):.0f} "
            f"such results at once, and this view needs {len(tasks)}. Choose fewer."
        )


def watch(tasks: Sequence[Task[Any]], results: Sequence[object], key: str = "") -> None:
    """Show the progress of the tasks that had no result, and draw the page again as each ends.

    `key` tells apart several such displays on one page.
    """
    waiting = [task for task, result in zip(tasks, results, strict=True) if result is None]
    idle = [task for task in waiting if task.job is None or task.job.was_stopped]
    if running := [task for task in waiting if task not in idle]:
        _progress(running, key)
    elif idle:
        titles = ", ".join(task.title for task in idle[:_TITLES_SHOWN])
        if len(idle) > _TITLES_SHOWN:
            titles += f" and {len(idle) - _TITLES_SHOWN} more"
        was_stopped = any(task.job for task in idle)
        seconds = sum(task.seconds for task in idle)
        with st.container(horizontal=True, vertical_alignment="center"):
            label, key = "Resume" if was_stopped else "Compute", f"compute-{hash(idle[0].key)}"
            if pressed(label, key, icon=":material/play_arrow:"):
                start_in_turn(idle)
                st.rerun()
            wait = f"{seconds:.0f} seconds" if seconds < 120 else f"{seconds / 60:.0f} minutes"
            slow = f"{titles}: this may take about {wait}."
            say(f"Stopped: {titles}." if was_stopped else slow, kind="small")


def result(task: Task[_Result]) -> _Result | None:
    """Return the result if it is ready. Otherwise show its progress, or its button, here."""
    [found] = so_far([task])
    watch([task], [found])
    return found


def all_results(tasks: Sequence[Task[_Result]]) -> list[_Result]:
    """Return every task's result. Until all are ready, show the progress and return none."""
    found = so_far(tasks)
    watch(tasks, found)
    ready = [one for one in found if one is not None]
    return ready if len(ready) == len(tasks) else []


def start_the_rest(tasks: Sequence[Task[Any]], shown: Sequence[object], what: str) -> None:
    """Start the tasks that a view has drawn without, and report their progress.

    `shown` has the results that it did draw. If the rest together would take long, they start from
    one button, and `what` names them beside it.
    """
    seconds = sum(task.seconds for task in tasks if task.job is None and not task.is_at_hand)
    if seconds > _ASK_FIRST:
        with st.container(horizontal=True, vertical_alignment="center"):
            is_pressed = pressed("Compute", "compute-view", icon=":material/play_arrow:")
            say(f"{what} may take about {seconds:.0f} seconds.", kind="small")
        if is_pressed:
            start_in_turn([task for task in tasks if task.job is None])
            st.rerun()
        # What costs next to nothing goes ahead, so that the view does not open empty.
        free = [at for at, task in enumerate(tasks) if task.job or task.is_at_hand]
        tasks, shown = [tasks[at] for at in free], [shown[at] for at in free]
    ready = so_far(tasks)
    if any(new is not None and old is None for new, old in zip(ready, shown, strict=True)):
        st.rerun()
    watch(tasks, ready)


def redraw_on_change(task: Task[Any], has_changed: Callable[[], bool]) -> None:
    """While a task runs, draw the page again whenever it has more to show."""
    if task.job and not task.job.finished:
        _poll(has_changed, drawn=time.monotonic())


@st.fragment(run_every=_REDRAW)
def _poll(has_changed: Callable[[], bool], drawn: float) -> None:
    # A fragment also runs as part of its page, which must get to its end before it starts again.
    if time.monotonic() - drawn > _REDRAW / 2 and has_changed():
        st.rerun()


@st.fragment(run_every=0.4)
def _progress(tasks: Sequence[Task[Any]], key: str) -> None:
    jobs = [job for task in tasks if (job := task.job) and not job.finished]
    if len(jobs) < len(tasks):
        st.rerun()
    task, job = max(zip(tasks, jobs, strict=True), key=lambda pair: pair[1].share)
    with st.container(horizontal=True, vertical_alignment="center", key=f"progress{key}"):
        with st.container(gap="xxsmall"):
            more = f" ({len(jobs) - 1} more to go)" if len(jobs) > 1 else ""
            say(f"{task.title}: {job.activity.lower()}…{more}", kind="small")
            st.progress(min(job.share, 1.0))
        if pressed("Stop", f"stop{key}"):
            stopped = [job.stop(visitors.current()) for job in jobs]
            if not all(stopped):
                st.toast("Someone else is waiting for this too, so it goes on.")
