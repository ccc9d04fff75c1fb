"""Random fields: induction on the examples, sampling, and a field over each treebank."""

import sys
from functools import partial

import explorer
from benchmarks.common import Report, median_seconds, seconds, treebank_paths
from explorer.fields import Induction, Options, Run, example, induce_over_trees, read_study
from explorer.papers.fields.experiments.options import EXAMPLES


def main() -> int:
    paths, report = treebank_paths(__doc__), Report()
    for name in EXAMPLES:
        taken = median_seconds(partial(_induce, name), 3)
        report.at_most(f"{name}: reading and inducing", taken, "s", 0.5 if name == "g2" else 1.5)

    induction = Induction(read_study(*example("agreement")), Options(samples=10_000))
    taken = median_seconds(partial(Run, induction, induction.stages()[-1].field), 3)
    report.at_most("agreement: 10,000 samples of the induced field", taken, "s", 2)

    for name, path in paths.items():
        _report_trees(report, name, explorer.load(path))
    return report.missed


def _induce(name: str) -> None:
    Induction(read_study(*example(name))).stages()


def _report_trees(report: Report, name: str, treebank: explorer.Treebank) -> None:
    found = []
    taken = seconds(lambda: found.append(induce_over_trees(treebank)))
    last = found[0].points[-1]
    report.at_most(f"{name}: a field over small trees", taken, "s", 10)
    report.note(f"{name}: features", len(last.stage.field.features), "")
    report.note(f"{name}: training gain", last.training_gain, "nats")
    report.note(f"{name}: proposals accepted", 100 * last.acceptance_rate, "%")
    report.note(f"{name}: effective sample size", last.effective_size, "")


if __name__ == "__main__":
    sys.exit(main())
