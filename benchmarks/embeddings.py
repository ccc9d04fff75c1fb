"""Markov rules, Collins's model and DOP: the score, time and memory of each on the test set."""

import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import explorer
from benchmarks.common import Report, treebank_paths
from explorer.papers.collins.trainer import MarkovRules

ORDERS = range(3)
DEV = explorer.Split(score_on="dev")
TARGETS = {
    f"markov-rules:order={MarkovRules.order}": (69.8, 10),
    "collins": (80, 60),
    "dop": (78, 90),
}
"""The least F1 on the WSJ sample's dev set, and the most seconds for its test set."""


class Run(NamedTuple):
    f1: float
    unparsed: int
    seconds: float
    cpu_seconds: float
    gigabytes: float


def run(path: Path, model: str, pipeline: str | None) -> Run:
    treebank = explorer.load(path)
    warm_up = explorer.Split(max_length=5)
    explorer.evaluate(explorer.load(), model=model, split=warm_up, train_on=range(50))
    started, cpu_started = time.perf_counter(), time.process_time()
    found = explorer.evaluate(treebank, pipeline, model=model)
    seconds, cpu_seconds = time.perf_counter() - started, time.process_time() - cpu_started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    gigabytes = peak / (1e9 if sys.platform == "darwin" else 1e9 / 1024)
    return Run(found.f1, found.unparsed, seconds, cpu_seconds, gigabytes)


def measure(report: Report, path: Path, model: str, pipeline: str | None = None) -> None:
    """Run a model in a process of its own, so that the peak memory is its alone."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        found = pool.submit(run, path, model, pipeline).result()
    name = f"{model}@{pipeline}" if pipeline else model
    report.note(name, found.f1, "F1")
    if name in TARGETS:
        dev = explorer.evaluate(explorer.load(path), model=model, split=DEV)
        report.at_least("  on the dev set", dev.f1, "F1", TARGETS[name][0])
        report.at_most("  train, and parse the test set", found.seconds, "s", TARGETS[name][1])
    else:
        report.note("  train, and parse the test set", found.seconds, "s")
    report.note("  processor time", found.cpu_seconds, "s")
    report.note("  unparsed", found.unparsed, "sentences")
    report.at_most("  peak memory of the process", found.gigabytes, "GB", 3)


def main() -> int:
    wsj, report = treebank_paths(__doc__)["wsj"], Report()
    for pipeline in "id", None:
        for order in ORDERS:
            measure(report, wsj, f"markov-rules:order={order}", pipeline)
    for model in "collins", "dop":
        measure(report, wsj, model)
    return report.missed


if __name__ == "__main__":
    sys.exit(main())
