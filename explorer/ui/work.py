"""How pages wait for results. All visitors share the jobs, which are keyed by content."""

import time
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar, cast

import streamlit as st

from explorer.experiments.jobs import Job, Jobs
from explorer.progress import Progress
from explorer.ui.text import say

_Result = TypeVar("_Result")

# Weights count trees held, of roughly 3 kB each. A small result counts as some trees too.
_NEEDED = Jobs(workers=4, capacity=160_000)
_BACKGROUND = Jobs(workers=2, capacity=160_000)
_SMALL = 1000
_PATIENCE = 0.6
"""Work that ends within this many seconds shows no progress bar."""
_ASK_FIRST = 10
"""Work expected to take longer than this many seconds starts from a button."""
_TITLES_SHOWN = 5
_REDRAW = 1.5
"""Seconds between drawings of a page whose results trickle in. Drawing slows the work."""


@dataclass(frozen=True)
class Task(Generic[_Result]):
    title: str
    key: Hashable
    work: Callable[[Progress], _Result]
    weigh: Callable[[_Result], int] = lambda _: _SMALL
    seconds: float = 0
    """A rough guess at how long it takes."""

    def now(self) -> _Result:
        """The result of work that the page cannot be drawn without."""
        job = _NEEDED.start(self.key, self.work, self.weigh)
        slot = st.empty()
        if not job.wait(_PATIENCE / 2):
            while not job.wait(0.1):
                slot.progress(min(job.share, 1.0), f"{self.title}…")
            slot.empty()
        if job.error:
            raise job.error
        return cast(_Result, job.result)

    def within(self, progress: Progress) -> _Result:
        """The result, from inside another task's work."""
        return _BACKGROUND.within(self.key, self.work, self.weigh, progress)

    @property
    def is_done(self) -> bool:
        return self.job is not None and self.job.result is not None

    @property
    def is_quick(self) -> bool:
        """Whether it starts with no button."""
        return self.seconds <= _ASK_FIRST

    @property
    def job(self) -> Job[_Result] | None:
        return _BACKGROUND.get(self.key)


def _start_in_turn(tasks: Sequence[Task[Any]]) -> None:
    """One after another, the first result comes sooner and the last no later."""
    previous = None
    for task in tasks:
        previous = _BACKGROUND.start(task.key, task.work, task.weigh, after=previous)


def so_far(tasks: Sequence[Task[_Result]]) -> list[_Result | None]:
    """Start what is quick enough to need no button, and return the results that are ready."""
    _start_in_turn([task for task in tasks if task.job is None and task.is_quick])
    jobs = [task.job for task in tasks]
    deadline = time.monotonic() + _PATIENCE
    for job in jobs:
        # A job under way since an earlier click is no quick one, and must not delay this click.
        if job and job.age < _PATIENCE:
            job.wait(deadline - time.monotonic())
        if job and job.error:
            raise job.error
    return [job.result if job else None for job in jobs]


def watch(tasks: Sequence[Task[Any]], results: Sequence[object]) -> None:
    """Show the progress of the tasks that had no result, and draw the page again as each ends."""
    waiting = [task for task, result in zip(tasks, results, strict=True) if result is None]
    idle = [task for task in waiting if task.job is None or task.job.was_stopped]
    if running := [task for task in waiting if task not in idle]:
        _progress(running)
    elif idle:
        titles = ", ".join(task.title for task in idle[:_TITLES_SHOWN])
        titles += f" and {len(idle) - _TITLES_SHOWN} more" * (len(idle) > _TITLES_SHOWN)
        was_stopped = any(task.job for task in idle)
        seconds = sum(task.seconds for task in idle)
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.button("Resume" if was_stopped else "Compute", icon=":material/play_arrow:"):
                _start_in_turn(idle)
                st.rerun()
            slow = f"{titles}: this may take about {seconds:.0f} seconds."
            say(f"Stopped: {titles}." if was_stopped else slow, kind="small")


def result(task: Task[_Result]) -> _Result | None:
    """The result if it is ready. Otherwise its progress, or its button, is shown here."""
    [found] = so_far([task])
    watch([task], [found])
    return found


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
def _progress(tasks: Sequence[Task[Any]]) -> None:
    jobs = [job for task in tasks if (job := task.job) and not job.finished]
    if len(jobs) < len(tasks):
        st.rerun()
    task, job = max(zip(tasks, jobs, strict=True), key=lambda pair: pair[1].share)
    with st.container(horizontal=True, vertical_alignment="center", key="progress"):
        with st.container(gap="xxsmall"):
            more = f" ({len(jobs) - 1} more to go)" if len(jobs) > 1 else ""
            say(f"{task.title}: {job.activity.lower()}…{more}", kind="small")
            st.progress(min(job.share, 1.0))
        if st.button("Stop", key="stop"):
            for job in jobs:
                job.stop()
