"""Work in the background: run once for each key, watched, stopped, and remembered."""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar, cast

from explorer.progress import Progress, quiet

_Result = TypeVar("_Result")


class _StopRequested(BaseException):
    """Not an Exception, so that no handler inside the work can swallow it."""


class Job(Generic[_Result]):
    """When `finished`, it has a `result`, has an `error`, or `was_stopped`."""

    def __init__(self, weigh: Callable[[_Result], int]) -> None:
        self._weigh = weigh
        self._created = time.monotonic()
        self.activity, self.share = "Waiting", 0.0
        self.result: _Result | None = None
        self.error: Exception | None = None
        self.was_stopped = False
        self._stop_requested = False
        self._taken = threading.Lock()
        self._finished = threading.Event()

    @property
    def finished(self) -> bool:
        return self._finished.is_set()

    @property
    def age(self) -> float:
        return time.monotonic() - self._created

    @property
    def weight(self) -> int:
        return 1 if self.result is None else self._weigh(self.result)

    def wait(self, seconds: float) -> bool:
        return self._finished.wait(max(seconds, 0))

    def stop(self) -> None:
        """The work ends at its next report of progress."""
        self._stop_requested = True

    def run(
        self,
        work: Callable[[Progress], _Result],
        turn: threading.Semaphore,
        after: "Job[Any] | None",
    ) -> None:
        """Wait for a turn, and do the work."""

        def is_waiting() -> bool:
            return not (self._stop_requested or self._taken.locked())

        while after and is_waiting() and not after.wait(0.2):
            pass
        has_turn = False
        while is_waiting() and not (has_turn := turn.acquire(timeout=0.2)):
            pass
        try:
            self.run_now(work)
        finally:
            if has_turn:
                turn.release()

    def run_now(self, work: Callable[[Progress], _Result], progress: Progress = quiet) -> None:
        """Do the work in this thread, unless another has taken it."""

        def report(activity: str, share: float) -> None:
            self._report(activity, share)
            progress(activity, share)

        if not self._taken.acquire(blocking=False):
            return
        try:
            report("Starting", 0)
            self.result = work(report)
        except _StopRequested:
            self.was_stopped = True
        except Exception as error:
            self.error = error
        finally:
            self._finished.set()

    def _report(self, activity: str, share: float) -> None:
        if self._stop_requested:
            raise _StopRequested
        self.activity, self.share = activity, share


class Jobs:
    """Jobs by key. Past `capacity` in weight, the finished ones least recently asked for go."""

    def __init__(self, workers: int, capacity: int) -> None:
        self._turn = threading.Semaphore(workers)
        self._capacity = capacity
        self._jobs: OrderedDict[Hashable, Job[Any]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Job[Any] | None:
        with self._lock:
            if key in self._jobs:
                self._jobs.move_to_end(key)
            return self._jobs.get(key)

    def start(
        self,
        key: Hashable,
        work: Callable[[Progress], _Result],
        weigh: Callable[[_Result], int] = lambda _: 1,
        after: Job[Any] | None = None,
    ) -> Job[_Result]:
        """The job for a key: the one that exists, unless that failed or was stopped.

        A new job waits for the one that it comes `after`, without taking up a worker.
        """
        with self._lock:
            job = self._jobs.get(key)
            if job is None or job.was_stopped or job.error:
                job = self._jobs[key] = Job(weigh)
                # A daemon thread lets Ctrl-C end the server at once.
                threading.Thread(
                    target=job.run, args=(work, self._turn, after), daemon=True
                ).start()
            self._jobs.move_to_end(key)
            self._evict()
            return job

    def within(
        self,
        key: Hashable,
        work: Callable[[Progress], _Result],
        weigh: Callable[[_Result], int],
        progress: Progress,
    ) -> _Result:
        """A result that another job needs. Work not yet begun is done in that job's own turn."""
        with self._lock:
            job = self._jobs.get(key)
            if job is None or job.was_stopped or job.error:
                job = self._jobs[key] = Job(weigh)
            self._jobs.move_to_end(key)
        job.run_now(work, progress)
        while not job.wait(0.2):
            progress(job.activity, job.share)
        if job.error:
            raise job.error
        if job.was_stopped:
            raise _StopRequested
        return cast(_Result, job.result)

    def forget(self, key: Hashable) -> None:
        with self._lock:
            self._jobs.pop(key, None)

    def _evict(self) -> None:
        excess = sum(job.weight for job in self._jobs.values()) - self._capacity
        for key, job in list(self._jobs.items())[:-1]:
            if excess > 0 and job.finished:
                excess -= self._jobs.pop(key).weight
