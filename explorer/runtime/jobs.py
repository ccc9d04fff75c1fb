"""Work in the background: run once for each key, watched, stopped, and remembered."""

import math
import threading
import time
import traceback
from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from contextlib import ExitStack
from typing import Any, Generic, TypeVar, cast

from explorer.errors import ExplorerError
from explorer.runtime.progress import Progress

_Result = TypeVar("_Result")

_STILL_WATCHING = 70.0
"""Seconds since someone last asked after a job. A browser's hidden tab asks once a minute."""


class _StopRequested(BaseException):
    """This is no Exception, so that no handler in the work can swallow it or blame it on a user."""


class _OutOfTime(BaseException):
    """This passes through the work in the same way, and becomes the job's error outside it."""


class Job(Generic[_Result]):
    """One piece of work. Once `finished`, it has a `result` or an `error`, or `was_stopped`."""

    def __init__(
        self, weigh: Callable[[_Result], int], max_seconds: float, owner: Hashable = None
    ) -> None:
        self._weigh, self._max_seconds, self.owner = weigh, max_seconds, owner
        self._created = time.monotonic()
        self.activity, self.share = "Waiting", 0.0
        self.result: _Result | None = None
        self.error: Exception | None = None
        self.was_stopped = False
        self.weight = 1
        self._stop_requested = False
        self._wanted_until: dict[Hashable, float] = {}
        self._taken = threading.Lock()
        self._finished = threading.Event()

    @property
    def finished(self) -> bool:
        return self._finished.is_set()

    @property
    def age(self) -> float:
        return time.monotonic() - self._created

    @property
    def has_given_up(self) -> bool:
        """Return whether it failed, was stopped, or is about to be stopped."""
        return self.error is not None or (self._stop_requested and self.result is None)

    def wait(self, seconds: float) -> bool:
        return self._finished.wait(max(seconds, 0))

    def claim(self, asker: Hashable) -> None:
        """Record that `asker` wants this job until they stop it, on whatever page they are."""
        if not self.finished:
            self._wanted_until[asker] = math.inf

    def watch(self, watcher: Hashable) -> None:
        """Record that `watcher` came across this job, and wants it while they keep looking."""
        if math.isfinite(self._wanted_until.get(watcher, 0)):
            self._wanted_until[watcher] = time.monotonic() + _STILL_WATCHING

    def stop(self, watcher: Hashable = None) -> bool:
        """End the work at its next report, and return True, unless someone else still wants it."""
        self._wanted_until[watcher] = -math.inf
        if max(self._wanted_until.copy().values(), default=0) > time.monotonic():
            return False
        self._stop_requested = True
        return True

    def run(
        self,
        work: Callable[[Progress], _Result],
        gates: Sequence[threading.Semaphore],
        after: "Job[Any] | None",
    ) -> None:
        """Wait to pass each gate in turn, and do the work."""

        def is_waiting() -> bool:
            return not (self._stop_requested or self._taken.locked())

        while after and is_waiting() and not after.wait(0.2):
            pass
        with ExitStack() as passed:
            for gate in gates:
                while is_waiting():
                    if gate.acquire(timeout=0.2):
                        passed.callback(gate.release)
                        break
            self.run_now(work)

    def run_now(self, work: Callable[[Progress], _Result]) -> None:
        """Do the work in this thread, unless another has taken it."""
        deadline = time.monotonic() + self._max_seconds

        def report(activity: str, share: float) -> None:
            if self._stop_requested:
                raise _StopRequested
            if time.monotonic() > deadline:
                raise _OutOfTime
            self.activity, self.share = activity, share

        if not self._taken.acquire(blocking=False):
            return
        try:
            report("Starting", 0)
            result = work(report)
            self.weight, self.result = 1 if result is None else self._weigh(result), result
        except _StopRequested:
            self.was_stopped = True
        except _OutOfTime:
            minutes = (
                "1 minute" if self._max_seconds == 60 else f"{self._max_seconds / 60:g} minutes"
            )
            self.error = ExplorerError(
                f"This was stopped after {minutes}, the limit on a "
                "shared server. Try a smaller treebank or a simpler model."
            )
        except Exception as error:
            traceback.clear_frames(error.__traceback__)  # they hold all that the work had built
            self.error = error
        finally:
            self._wanted_until.clear()
            self._finished.set()


class Jobs:
    """Jobs by key. Past `capacity` in weight, the least recently used finished jobs go."""

    def __init__(self, workers: int, capacity: int) -> None:
        self.max_seconds = math.inf
        self._turn = threading.Semaphore(workers)
        self.capacity = capacity
        self._jobs: OrderedDict[Hashable, Job[Any]] = OrderedDict()
        self._pinned: dict[Hashable, Job[Any]] = {}
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Job[Any] | None:
        with self._lock:
            return self._find(key)

    def start(
        self,
        key: Hashable,
        work: Callable[[Progress], _Result],
        weigh: Callable[[_Result], int] = lambda _: 1,
        after: Job[Any] | None = None,
        owner: Hashable = None,
        gates: Sequence[threading.Semaphore] = (),
    ) -> Job[_Result]:
        """Return the job for a key. A new one starts if there is none, or it failed or was stopped.

        A new job waits for the one that it comes `after`, and at its `gates`, without taking up a
        worker.
        """
        job, is_new = self._job(key, weigh, owner)
        if is_new:  # a daemon thread lets Ctrl-C end the server at once
            arguments = work, [*gates, self._turn], after
            threading.Thread(target=job.run, args=arguments, daemon=True).start()
        return job

    def within(
        self,
        key: Hashable,
        work: Callable[[Progress], _Result],
        weigh: Callable[[_Result], int],
        progress: Progress,
    ) -> _Result:
        """Return a result that another job needs. Work not yet begun is done in that job's turn.

        It has a thread of its own, so it can go on for others when the job that began it ends.
        """
        while True:
            job, _ = self._job(key, weigh, asker := object())
            threading.Thread(target=job.run_now, args=(work,), daemon=True).start()
            try:
                while not job.wait(0.1):
                    progress(job.activity, job.share)
            except BaseException:
                job.stop(asker)
                raise
            if job.error:
                raise job.error
            if not job.was_stopped:  # else someone stopped it just as it was claimed
                return cast(_Result, job.result)

    def unfinished(self, owner: Hashable) -> int:
        with self._lock:
            return sum(job.owner == owner and not job.finished for job in self._jobs.values())

    def pin(self) -> None:
        """Keep every result so far for good, outside the capacity."""
        with self._lock:
            for key in [key for key, job in self._jobs.items() if job.result is not None]:
                self._pinned[key] = self._jobs.pop(key)

    def forget(self, key: Hashable) -> None:
        with self._lock:
            self._jobs.pop(key, None)

    def _find(self, key: Hashable) -> Job[Any] | None:
        if key in self._jobs:
            self._jobs.move_to_end(key)
        return self._jobs.get(key) or self._pinned.get(key)

    def _job(
        self, key: Hashable, weigh: Callable[[_Result], int], owner: Hashable = None
    ) -> tuple[Job[_Result], bool]:
        """Return the job, which `owner` now claims, and whether this call created it."""
        with self._lock:
            job = found = self._find(key)
            if job is None or job.has_given_up:
                job = self._jobs[key] = Job(weigh, self.max_seconds, owner)
            if owner is not None:
                job.claim(owner)
            self._evict()
            return job, job is not found

    def _evict(self) -> None:
        excess = sum(job.weight for job in self._jobs.values()) - self.capacity
        for key, job in list(self._jobs.items())[:-1]:
            if excess > 0 and job.finished:
                excess -= self._jobs.pop(key).weight
