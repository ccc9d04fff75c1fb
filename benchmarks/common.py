"""What the benchmarks share: the two treebanks, timing, and the report."""

import argparse
import statistics
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

from explorer.treebank.download import PUBLIC_TREEBANKS, find


def treebank_paths(description: str | None) -> dict[str, Path]:
    parser = argparse.ArgumentParser(description=description)
    for name, treebank in PUBLIC_TREEBANKS.items():
        found = find(treebank)
        help_text = f"by default, what `treebank-explorer download {name}` fetched"
        parser.add_argument(
            f"--{name}", type=Path, default=found, required=not found, help=help_text
        )
    return {name: path.resolve() for name, path in vars(parser.parse_args()).items()}


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def median_seconds(work: Callable[[], object], runs: int = 5) -> float:
    return statistics.median(seconds(work) for _ in range(runs))


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


class Report:
    def __init__(self) -> None:
        self.missed = 0

    def note(self, what: str, value: float, unit: str, verdict: str = "") -> None:
        figure = f"{value:,.0f}" if value >= 100 else f"{value:.2f}"
        print(f"{what:<62}{figure:>9} {unit:<12}{verdict}", flush=True)

    def at_least(self, what: str, value: float, unit: str, target: float) -> None:
        self._judge(what, value, unit, f"≥ {target:,g}", value >= target)

    def at_most(self, what: str, value: float, unit: str, target: float) -> None:
        self._judge(what, value, unit, f"≤ {target:,g}", value <= target)

    def _judge(self, what: str, value: float, unit: str, target: str, met: bool) -> None:
        self.missed += not met
        self.note(what, value, unit, f"target {target}: {'met' if met else 'MISSED'}")
