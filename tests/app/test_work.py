"""How pages wait for shared jobs, with no browser."""

import gc
import weakref
from functools import partial

import pytest
from streamlit.testing.v1 import AppTest

from explorer import ExplorerError
from explorer.app import work
from explorer.runtime.jobs import Jobs
from explorer.runtime.memory import building_trees


@pytest.fixture(autouse=True)
def fresh_jobs(monkeypatch):
    monkeypatch.setattr(work, "_BACKGROUND", Jobs(2, capacity=10))
    monkeypatch.setattr(work, "_PATIENCE", 60)


def page(tasks):
    from explorer.app import text, work

    with text.alerting():
        text.say(f"Results: {work.so_far(tasks)}")


def shown(app):
    assert not app.run().exception
    return " ".join(element.proto.body for element in app.get("html"))


def visitor(*tasks):
    return AppTest.from_function(page, args=(tasks,), default_timeout=60)


class Counter:
    runs = 0

    def fail_once(self):
        self.runs += 1
        if self.runs == 1:
            raise ExplorerError("The disk was full.")
        return 42

    def count(self):
        self.runs += 1
        return self.runs


def test_a_failure_stays_with_the_visitor_who_met_it():
    counter = Counter()
    task = work.Task("Task", partial(counter.fail_once), weigh=lambda _: 1)
    first = visitor(task)
    for _ in range(3):
        assert "The disk was full." in shown(first)
    assert counter.runs == 1
    assert "[42]" in shown(visitor(task))
    assert "[42]" in shown(first)


def test_results_that_cannot_be_held_together_are_refused_not_recomputed():
    tasks = [work.Task("Task", partial(pow, 1, power), weigh=lambda _: 4) for power in range(3)]
    assert "[1, 1]" in shown(visitor(*tasks[:2]))
    assert "about 2 such results at once, and this view needs 3" in shown(visitor(*tasks))


def needed_then_inside(task):
    import streamlit as st

    st.text([task.now(), task.within(lambda *_: None)])


def test_what_a_page_has_computed_is_not_computed_again_inside_a_task():
    counter = Counter()
    task = work.Task("Task", partial(counter.count))
    assert AppTest.from_function(needed_then_inside, args=(task,)).run().text[0].value == "[1, 1]"


class Cycle:
    def __init__(self):
        self.itself = self


def test_garbage_is_collected_while_trees_are_built():
    usual = gc.get_threshold()
    with building_trees(), building_trees():
        garbage = weakref.ref(Cycle())
        kept = [[] for _ in range(500_000)]
        assert kept
        assert garbage() is None
    assert gc.get_threshold() == usual
