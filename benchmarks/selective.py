"""Selective parent annotation: every point of the chart, on the WSJ sample."""

import sys

import explorer
from benchmarks.common import Report, seconds, treebank_paths
from explorer.papers.johnson.selective import Sweep


def main() -> int:
    paths, report = treebank_paths(__doc__), Report()
    explorer.evaluate(explorer.load())  # compile the kernel
    wsj = explorer.load(paths["wsj"])
    points = []
    taken = seconds(lambda: points.extend(Sweep(wsj).run()))
    report.at_most(f"Selective annotation, {len(points)} points, WSJ sample", taken, "s", 60)
    return report.missed


if __name__ == "__main__":
    sys.exit(main())
