import threading

from explorer.experiments.jobs import Jobs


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
    assert scoring.activity == "Training"
    assert finished(queued).result == "model"
    assert finished(jobs.start("other scores", score)).result == "model scored"
    assert runs == [1]


def test_a_needed_job_passes_on_its_error():
    jobs = Jobs(1, 10)
    outer = jobs.start(
        "outer", lambda progress: jobs.within("inner", lambda _: 1 / 0, len, progress)
    )
    assert isinstance(finished(outer).error, ZeroDivisionError)
