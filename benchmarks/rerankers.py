"""Both rerankers, each as a whole `evaluate` process from the zip. Linux only.

Accuracy passes or fails on the dev set. The test set's F1 is only reported.
"""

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


def evaluate(path: Path, model: str, transform: str, *flags: str) -> Run:
    command = [sys.executable, "-m", "explorer", "evaluate", path, "-m", model, "-t", transform]
    started = time.perf_counter()
    with subprocess.Popen([*command, *flags, "--json"], stdout=subprocess.PIPE) as process:
        [column] = json.load(process.stdout)
        *_, usage = os.wait4(process.pid, 0)
    return Run(column["f1"], time.perf_counter() - started, usage.ru_maxrss * 1024 / 1e9)


def measure(name: str, path: Path, report: Report) -> None:
    base = {spec: evaluate(path, "pcfg", spec, "--dev").f1 for spec in ("parent", "best")}
    for model, spec in (
        ("frame-reranker", "parent"),
        ("frame-reranker", "best"),
        (ALONE, "parent"),
        ("field-reranker", "best"),
    ):
        dev, test = evaluate(path, model, spec, "--dev"), evaluate(path, model, spec)
        is_alone, is_full = (name == "wsj" and model == one for one in (ALONE, "field-reranker"))
        print(f"{name.upper()}: {model}@{spec}")
        report.note("  test F1", test.f1, "")
        report.at_least(
            "  above its PCFG on dev", dev.f1 - base[spec], "points", 2 if is_alone else 0
        )
        if is_full:
            report.at_least("  dev F1", dev.f1, "", 83)
        if is_alone or is_full:
            report.at_most("  time", test.seconds, "s", 90 if is_alone else 300)
        else:
            report.note("  time", test.seconds, "s")
        if is_alone:
            report.at_most("  peak memory", test.gigabytes, "GB", 2)
        else:
            report.note("  peak memory", test.gigabytes, "GB")


def main() -> int:
    report = Report()
    for name, path in treebank_paths(__doc__).items():
        measure(name, path, report)
    return report.missed


if __name__ == "__main__":
    sys.exit(main())
