"""Work that a view does not wait for: it is drawn with what there is, and again as more comes."""

from collections.abc import Sequence
from typing import Any, TypeVar

import streamlit as st

from explorer.app import results, work
from explorer.app.text import say
from explorer.app.widgets import pressed
from explorer.app.work import Task
from explorer.evaluation.decoding import Decoding
from explorer.evaluation.evaluate import Evaluation
from explorer.treebank.treebank import Treebank

_Result = TypeVar("_Result")
_ASK_FIRST = 10
"""A view's work starts from a button if all of it together should take more seconds than this."""


def columns(
    treebank: Treebank, specs: Sequence[str], decoding: Decoding | None = None
) -> list[Evaluation]:
    """Every column, or none while any is still being computed."""
    tasks = [results.evaluation(treebank, spec, decoding) for spec in specs]
    found = work.so_far(tasks)
    if None in found:
        work.watch(tasks, found)
        return []
    return [column for column in found if column]


def peek(task: Task[_Result]) -> _Result | None:
    """The result if it is ready. Starts nothing."""
    return job.result if (job := task.job) else None


def finish(tasks: Sequence[Task[Any]], shown: Sequence[object], what: str) -> None:
    """Start the tasks whose results were not yet `shown`, and report their progress."""
    seconds = sum(task.seconds for task in tasks if task.job is None and not task.is_at_hand)
    if seconds > _ASK_FIRST:
        with st.container(horizontal=True, vertical_alignment="center"):
            is_pressed = pressed("Compute", "compute-view", icon=":material/play_arrow:")
            say(f"{what} may take about {seconds:.0f} seconds.", kind="small")
        if is_pressed:
            work.start_in_turn([task for task in tasks if task.job is None])
            st.rerun()
        # What costs next to nothing goes ahead, so that the view does not open empty.
        free = [at for at, task in enumerate(tasks) if task.job or task.is_at_hand]
        tasks, shown = [tasks[at] for at in free], [shown[at] for at in free]
    ready = work.so_far(tasks)
    if any(new is not None and old is None for new, old in zip(ready, shown, strict=True)):
        st.rerun()
    work.watch(tasks, ready)
