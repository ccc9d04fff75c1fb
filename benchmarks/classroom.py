"""Thirty visitors go through every lesson on the real server, over loopback. Linux only.

A visitor speaks Streamlit's own protocol, since thirty browsers would need more cores than the
server does. So a view's time ends when the server has sent all of it, before it is painted.
"""

import asyncio
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.app import peak_gigabytes
from benchmarks.common import Report, treebank_paths
from explorer.app.lessons import course, shelf
from tests.support.protocol import connected
from tests.support.server import running_app

VISITORS = 30
READING = 5, 15
"""The least and most seconds between a visitor's clicks: five times a class's pace."""
MAX_SECONDS = 3600


async def student(port: int, seed: int, times: list[float], faults: list[str]) -> None:
    chance, lessons = random.Random(seed), shelf.for_all()
    async with connected(port) as visitor:
        await asyncio.sleep(chance.uniform(0, READING[1]))
        for name, lesson in lessons.items():
            clicks = [f"begin-{name}", *["lesson-next"] * (len(course.places(lesson)) - 1)]
            for button in [None, *clicks]:
                started = time.perf_counter()
                view = await (visitor.click(button) if button else visitor.open("lessons"))
                times.append(time.perf_counter() - started)
                faults += [f"{view.address}: {fault}" for fault in view.faults]
                faults += [f"{view.address}: not computed ahead"] * view.is_waiting
                await asyncio.sleep(chance.uniform(*READING))


async def everyone(port: int) -> tuple[list[float], list[str]]:
    times: list[float] = []
    faults: list[str] = []
    async with asyncio.timeout(MAX_SECONDS):
        await asyncio.gather(*(student(port, seed, times, faults) for seed in range(VISITORS)))
    return times, faults


async def all_at_once(port: int) -> float:
    """The longest wait when the whole class opens one link in the same instant."""

    async def one() -> float:
        async with connected(port) as visitor:
            started = time.perf_counter()
            await visitor.open("", "lesson=transforms&step=4&answer=1")
            return time.perf_counter() - started

    async with asyncio.timeout(300):
        return max(await asyncio.gather(*(one() for _ in range(VISITORS))))


def main() -> int:
    paths, report = treebank_paths(__doc__), Report()
    arguments = paths["wsj"], "--classroom", "--host", "127.0.0.1"
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        with running_app(Path(folder), *arguments, patience=MAX_SECONDS):
            report.note(
                "First start, with the lessons computed", time.perf_counter() - started, "s"
            )
        started = time.perf_counter()
        with running_app(Path(folder), *arguments, patience=MAX_SECONDS) as server:
            report.note("Second start, after a kill", time.perf_counter() - started, "s")
            times, faults = asyncio.run(everyone(server.port))
            faults += ["a traceback in the log"] * ("Traceback" in server.log.read_text())
            print(*dict.fromkeys(faults), sep="\n")
            report.at_most(f"Errors in {len(times):,} views", len(faults), "errors", 0)
            report.note("A view, median", statistics.median(times), "s")
            report.at_most("A view, 95th percentile", statistics.quantiles(times, n=20)[-1], "s", 2)
            report.note(
                "All 30 in one instant, the last", asyncio.run(all_at_once(server.port)), "s"
            )
            report.at_most("Peak memory of the server", peak_gigabytes(server.pid), "GB", 4)
    return report.missed


if __name__ == "__main__":
    sys.exit(main())
