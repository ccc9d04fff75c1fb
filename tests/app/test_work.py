"""How pages wait for shared jobs, with no browser."""

import gc
import weakref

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


def test_a_failure_stays_with_the_visitor_who_met_it():
    runs = []

    def fails_once(_):
        runs.append(1)
        if len(runs) == 1:
            raise ExplorerError("The disk was full.")
        return 42

    task = work.Task("Task", "key", fails_once, weigh=lambda _: 1)
    first = visitor(task)
    for _ in range(3):
        assert "The disk was full." in shown(first)
    assert len(runs) == 1
    assert "[42]" in shown(visitor(task))
    assert "[42]" in shown(first)


def test_results_that_cannot_be_held_together_are_refused_not_recomputed():
    tasks = [work.Task("Task", key, lambda _: 4, weigh=int) for key in range(3)]
    assert "[4, 4]" in shown(visitor(*tasks[:2]))
    assert "about 2 such results at once, and this view needs 3" in shown(visitor(*tasks))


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
