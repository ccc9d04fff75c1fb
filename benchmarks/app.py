"""The real app in Chromium: a first start, controls on cached results, and memory. Linux only."""

import re
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from playwright.sync_api import Locator, expect, sync_playwright

from benchmarks.common import Report, seconds, treebank_paths
from explorer.evaluation.titles import title_of
from explorer.transforms.registry import PAPER_TRANSFORMS
from tests.browser.visitor import Visitor
from tests.support.server import launch_chromium, running_app

PATIENCE = 120


def change(action: Callable[[], object], *watched: Locator) -> float:
    """Seconds from the start of an action until each watched part has new, finished text."""
    before = [part.all_text_contents() for part in watched]
    started = time.perf_counter()
    action()
    for part, old in zip(watched, before, strict=True):
        while (new := part.all_text_contents()) == old or not new or "…" in new:
            if time.perf_counter() > started + PATIENCE:
                raise TimeoutError(f"{part} did not change")
            time.sleep(0.01)
    return time.perf_counter() - started


def slowest_controls(user: Visitor) -> dict[str, float]:
    trees, table = user.panes.last.locator("svg"), user.main.locator("table.scores td")
    steps = [lambda: user.press("Next")] * 5
    titles = list(map(title_of, ("nbar", "flatten", "parent")))
    buttons = [partial(user.press, title) for title in titles]
    menu = [partial(user.choose, "Transform", title) for title in titles]
    columns = [
        user.main.get_by_role("button", name=f"Remove {title_of(spec)}").click
        for spec in PAPER_TRANSFORMS[1:]
    ]
    sentences = user.main.locator("table.list")
    controls = [
        ("Start", menu, [trees, user.main.locator(".st-key-card-4 .te-text")]),
        ("Before and after", buttons, [trees]),
        ("Before and after", steps, [trees]),
        ("Trees", steps, [trees, sentences]),
        ("Inspect", menu, [sentences]),
        ("Inspect", steps, [sentences.locator(".current")]),
        ("Scores", columns, [table]),
    ]
    slowest: dict[str, float] = {}
    for page, actions, watched in controls:
        user.go(page)
        for action in actions if actions in (buttons, menu) else []:  # this round fills the caches
            change(action, *watched)
            user.settle()
        for action in actions:
            slowest[page] = max(slowest.get(page, 0), change(action, *watched))
            user.settle()
    return slowest


def peak_gigabytes(process: int) -> float:
    status = Path(f"/proc/{process}/status").read_text()
    return int(re.findall(r"VmHWM:\s*(\d+) kB", status)[0]) * 1024 / 1e9


def main() -> int:
    paths, report = treebank_paths(__doc__), Report()
    expect.set_options(timeout=PATIENCE * 1000)
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder, browser = Path(name), launch_chromium(playwright)
        nothing_compiled = {"NUMBA_CACHE_DIR": str(folder / "compiled")}
        for start in "First start", "Second start":
            with running_app(folder, **nothing_compiled) as server:
                opened = time.perf_counter()
                user = Visitor(browser, server.url)
                user.panes.last.locator("svg").wait_for()
                report.note(f"{start}: trees drawn", time.perf_counter() - opened, "s")
                expect(user.start_scores).to_have_text([re.compile(r"\d")] * 2)
                report.note(f"{start}: scores shown", time.perf_counter() - opened, "s")
                user.page.close()

        with running_app(folder, paths["craft"], **nothing_compiled) as server:
            user = Visitor(browser, server.url, "scores")
            filled = user.scores("F1").get_by_role("button")
            taken = seconds(lambda: expect(filled).to_have_count(len(PAPER_TRANSFORMS)))
            report.note("CRAFT: five columns on Scores", taken, "s")
            for page, slowest in slowest_controls(user).items():
                report.at_most(f"CRAFT: slowest cached control on {page}", slowest, "s", 1)
            report.at_most(
                "CRAFT: peak memory of the server", peak_gigabytes(server.pid), "GB", 1.5
            )
    return report.missed


if __name__ == "__main__":
    sys.exit(main())
