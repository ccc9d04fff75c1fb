import threading
import time
import weakref
from contextlib import suppress
from functools import partial

import pytest

from explorer.runtime.jobs import Jobs
from explorer.transforms.guard import blaming


def finished(job):
    assert job.wait(10)
    return job


def test_equal_requests_share_one_run():
    jobs, runs, gate = Jobs(2, 10), [], threading.Event()

    def work(_):
        runs.append(gate.wait(10))
        return "result"

    first, second = jobs.start("key", work), jobs.start("key", work)
    gate.set()
    assert finished(first).result == "result"
    assert second is first is jobs.start("key", work)
    assert runs == [True]


def test_a_job_reports_stops_and_starts_again():
    jobs, reported = Jobs(1, 10), threading.Event()

    def endless(progress):
        while True:
            progress("Spinning", 0.5)
            reported.set()

    running = jobs.start("key", endless)
    assert reported.wait(10)
    assert (running.activity, running.share) == ("Spinning", 0.5)
    queued = jobs.start("other", lambda _: "never")
    queued.stop()
    assert finished(queued).was_stopped
    running.stop()
    assert finished(running).was_stopped
    assert finished(jobs.start("key", lambda _: "again")).result == "again"


def test_an_error_is_kept_and_frees_its_worker():
    jobs = Jobs(1, 10)
    assert isinstance(finished(jobs.start("bad", lambda _: 1 / 0)).error, ZeroDivisionError)
    assert finished(jobs.start("good", lambda _: 1)).result == 1


def test_the_results_least_recently_used_go_first():
    jobs = Jobs(1, capacity=9)
    for key in "ab":
        finished(jobs.start(key, lambda _: "four", weigh=len))
    jobs.get("a")
    for key in "cc":
        finished(jobs.start(key, lambda _: "four", weigh=len))
    assert [key for key in "abc" if jobs.get(key)] == ["a", "c"]


def test_a_job_waits_for_the_one_before_it_and_leaves_its_worker_free():
    jobs, gate = Jobs(2, 10), threading.Event()
    first = jobs.start("first", lambda _: gate.wait(10))
    second = jobs.start("second", lambda _: first.finished, after=first)
    assert finished(jobs.start("other", lambda _: "free")).result == "free"
    gate.set()
    assert finished(second).result is True


def test_a_job_does_what_it_needs_in_its_own_turn_and_only_once():
    jobs, runs, gate = Jobs(1, 10), [], threading.Event()

    def train(progress):
        runs.append(1)
        progress("Training", 0.5)
        return "model"

    def score(progress):
        gate.wait(10)
        return jobs.within("model", train, len, progress) + " scored"

    scoring = jobs.start("scores", score)
    queued = jobs.start("model", train, after=scoring)  # waiting for it would never end
    gate.set()
    assert finished(scoring).result == "model scored"
    assert finished(queued).result == "model"
    assert finished(jobs.start("other scores", score)).result == "model scored"
    assert runs == [1]


def test_a_needed_job_passes_on_its_error():
    jobs = Jobs(1, 10)
    outer = jobs.start(
        "outer", lambda progress: jobs.within("inner", lambda _: 1 / 0, len, progress)
    )
    assert isinstance(finished(outer).error, ZeroDivisionError)


def spinning(progress):
    while True:
        progress("Spinning", 0)
        time.sleep(0.01)


def test_one_visitor_cannot_stop_what_another_is_watching():
    job = Jobs(1, 10).start("key", spinning)
    job.watch("one"), job.watch("other")
    assert not job.stop("one")
    assert not job.wait(0.1)
    job.watch("one")  # their page still shows the job
    assert job.stop("other")
    assert finished(job).was_stopped


def test_a_job_is_its_owners_on_any_page_and_a_watchers_only_while_they_look(monkeypatch):
    monkeypatch.setattr("explorer.runtime.jobs._STILL_WATCHING", -1)
    job = Jobs(1, 10).start("key", spinning, owner="owner")
    job.watch("owner"), job.watch("gone")
    assert not job.stop("other")
    assert job.stop("owner")
    assert finished(job).was_stopped


def until(condition):
    deadline = time.monotonic() + 10
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.parametrize("stopped", ["first", "second"])
def test_work_that_two_jobs_need_goes_on_when_one_is_stopped(stopped):
    jobs, runs, gate = Jobs(2, 10), [], threading.Event()

    def train(progress):
        runs.append(1)
        while not gate.wait(0.01):
            progress("Training", 0.5)
        return "model"

    def scoring(owner):
        job = jobs.start(owner, partial(jobs.within, "model", train, len), owner=owner)
        until(lambda: job.activity == "Training")
        return job

    both = {owner: scoring(owner) for owner in ("first", "second")}
    assert both[stopped].stop(stopped)
    assert finished(both.pop(stopped)).was_stopped
    assert not jobs.get("model").stop("a third")
    gate.set()
    assert [finished(job).result for job in both.values()] == ["model"]
    assert runs == [1]


def test_work_that_no_one_else_needs_stops_with_its_job():
    jobs = Jobs(1, 10)
    outer = jobs.start("outer", partial(jobs.within, "inner", spinning, len))
    until(lambda: outer.activity == "Spinning")
    outer.stop()
    assert finished(jobs.get("inner")).was_stopped


def test_a_job_about_to_stop_is_not_handed_to_a_newcomer():
    jobs, gate = Jobs(2, 10), threading.Event()
    first = jobs.start("key", lambda progress: gate.wait(10) and progress("Late", 1))
    first.stop()
    second = jobs.start("key", lambda _: "done")
    gate.set()
    assert finished(second).result == "done"


def test_a_failed_job_lets_go_of_what_it_built():
    built = weakref.WeakSet()

    def work(_):
        built.add(model := threading.Event())
        raise MemoryError(type(model))

    assert finished(Jobs(1, 10).start("key", work)).error
    assert not built


def test_jobs_held_at_a_gate_leave_the_workers_to_others():
    jobs, gate = Jobs(2, 10), threading.Semaphore()
    long = [jobs.start(key, spinning, owner="one", gates=[gate]) for key in range(3)]
    assert finished(jobs.start("quick", lambda _: "done", owner="other")).result == "done"
    assert jobs.unfinished("one") == 3
    assert sum(job.activity != "Waiting" for job in long) <= 1
    for job in long:
        job.stop("one")
    assert all(finished(job).was_stopped for job in long)


def test_a_job_past_the_time_limit_ends_with_a_message():
    jobs = Jobs(1, 10)
    jobs.max_seconds = 0.05
    assert "limit on a shared server" in str(finished(jobs.start("key", spinning)).error)


def spinning_in_a_users_model(progress):
    with blaming("The model failed"):
        spinning(progress)


def spinning_past_errors(progress):
    with suppress(Exception):
        spinning(progress)


@pytest.mark.parametrize("work", [spinning_in_a_users_model, spinning_past_errors])
def test_the_work_can_neither_swallow_its_end_nor_blame_it_on_a_user(work):
    jobs = Jobs(1, 10)
    job = jobs.start("stopped", work)
    while job.activity in ("Waiting", "Starting"):
        time.sleep(0.01)
    job.stop()
    assert finished(job).was_stopped
    assert job.error is None

    jobs.max_seconds = 0.05
    assert str(finished(jobs.start("too long", work)).error).startswith("This was stopped after")


def test_pinned_results_are_never_evicted():
    jobs = Jobs(1, 10)
    finished(jobs.start("lesson", lambda _: 8, int))
    jobs.pin()
    for key in range(4):
        finished(jobs.start(key, lambda _: 8, int))
    assert jobs.get("lesson").result == 8
    assert jobs.get(0) is None
