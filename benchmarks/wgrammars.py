"""Learned W-grammars on the WSJ sample, and the solver and the chart on the examples."""

import sys
from functools import partial

import explorer
from benchmarks.common import Report, median_seconds, seconds, treebank_paths
from explorer.papers.wgrammars.experiments.consistency import adjustable_rules, mass_curve, snapshot
from explorer.wgrammars import (
    LEARNERS,
    example_text,
    parse,
    read_grammar,
    total_mass,
    try_learner,
)


def main() -> int:
    treebank, report = explorer.load(treebank_paths(__doc__)["wsj"]), Report()
    runaway = read_grammar(example_text("runaway"))
    rule = adjustable_rules(runaway)[0]
    for what, work in {
        "The curve of Mass": partial(mass_curve, runaway, rule),
        "One move of its slider, to 0.9": partial(snapshot, runaway, rule, 0.9, 0),
        "100 best trees of 12 words": partial(parse, runaway, ["a"] * 12),
    }.items():
        report.at_most(what, median_seconds(work, 3), "s", 1.5)

    try_learner(explorer.load(), "none")  # loads the kernel
    for name in LEARNERS:
        _report_learner(report, treebank, name)
    return report.missed


def _report_learner(report: Report, treebank: explorer.Treebank, name: str) -> None:
    trials = []
    taken = seconds(lambda: trials.append(try_learner(treebank, name)))
    [trial] = trials
    report.note(f"{name}: size", trial.rules, "rules")
    report.note(f"{name}: coverage", trial.coverage, "%")
    report.note(f"{name}: F1", trial.f1, "%")
    report.at_most(f"{name}: learning and parsing", taken, "s", 10)
    report.at_least(f"{name}: mass", total_mass(trial.grammar), "", 1)


if __name__ == "__main__":
    sys.exit(main())
