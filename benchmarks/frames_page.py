"""Transformation graph in Chromium, on the bundled sample: a cold start, and other verbs."""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.common import Report
from tests.browser.visitor import Visitor
from tests.support.server import launch_chromium, running_app

VERBS = "give", "take", "is", "think", "came", "see", "found"
# Timed inside the page, from the key that picks the verb until the graph has it.
TIMER = """(root, verb) => {
  window.taken = new Promise((done) => document.addEventListener("keydown", () => {
    const started = performance.now();
    const look = () => root.textContent.includes(` ${verb} `)
      ? done((performance.now() - started) / 1000) : requestAnimationFrame(look);
    look();
  }, { capture: true, once: true }));
}"""


def another_verb(user: Visitor, verb: str) -> float:
    user.settle()
    box = user.main.get_by_label("Verb", exact=True)
    box.fill(verb)
    user.page.get_by_role("option", name=verb, exact=True).wait_for()
    user.main.locator(".root:has(.node)").evaluate(TIMER, verb)
    box.press("Enter")
    return float(user.page.evaluate("window.taken"))


def main() -> int:
    report = Report()
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser, started = launch_chromium(playwright), time.perf_counter()
        with running_app(Path(folder)) as server:
            user = Visitor(browser, server.url, "transformation-graph")
            user.main.locator(".node", has_text="HALT").first.wait_for()
            report.at_most("From launch to the graph", time.perf_counter() - started, "s", 10)
            times = [another_verb(user, verb) for verb in VERBS]
            report.at_most("Another verb, median", statistics.median(times), "s", 0.5)
            report.note("Another verb, slowest", max(times), "s")
    return report.missed


if __name__ == "__main__":
    sys.exit(main())
