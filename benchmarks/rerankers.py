"""Both rerankers, each as a whole `evaluate` process from the zip. Linux only."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import Report, treebank_paths

ALONE = "field-reranker:scores=none"


class Run(NamedTuple):
    f1: float
    seconds: float
    gigabytes: float


def evaluate(path: Path, model: str, transform: str) -> Run:
    command = [sys.executable, "-m", "explorer", "evaluate", path, "-m", model, "-t", transform]
    started = time.perf_counter()
    with subprocess.Popen([*command, "--json"], stdout=subprocess.PIPE) as process:
        [column] = json.load(process.stdout)
        *_, usage = os.wait4(process.pid, 0)
    return Run(column["f1"], time.perf_counter() - started, usage.ru_maxrss * 1024 / 1e9)


def measure(name: str, path: Path, report: Report) -> None:
    base = {transform: evaluate(path, "pcfg", transform).f1 for transform in ("parent", "best")}
    for model, transform in (
        ("frame-reranker", "parent"),
        ("frame-reranker", "best"),
        (ALONE, "parent"),
        ("field-reranker", "best"),
    ):
        run = evaluate(path, model, transform)
        gain = run.f1 - base[transform]
        print(f"{name.upper()}: {model}@{transform}")
        if name == "wsj" and model == ALONE:
            report.note("  F1", run.f1, "")
            report.at_least("  above its PCFG", gain, "points", 2)
            report.at_most("  time", run.seconds, "s", 90)
            report.at_most("  peak memory", run.gigabytes, "GB", 2)
        elif name == "wsj" and model == "field-reranker":
            report.at_least("  F1", run.f1, "", 83)
            report.at_most("  time", run.seconds, "s", 300)
            report.note("  peak memory", run.gigabytes, "GB")
        else:
            report.note("  F1", run.f1, "")
            report.at_least("  above its PCFG", gain, "points", 0)
            report.note("  time", run.seconds, "s")
            report.note("  peak memory", run.gigabytes, "GB")


def main() -> int:
    report = Report()
    for name, path in treebank_paths(__doc__).items():
        measure(name, path, report)
    return report.missed


if __name__ == "__main__":
    sys.exit(main())
