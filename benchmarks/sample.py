"""What parent annotation gains on the bundled sample, over ten folds in reading order.

It has no target: no tree is chosen or changed for its effect on a score.
"""

import sys

from benchmarks.common import Report
from explorer import Split, load
from explorer.evaluation.jackknife import unseen_parses
from explorer.evaluation.pcfg import train_pcfg
from explorer.scoring.brackets import Score, score
from explorer.scoring.significance import differences

FOLDS = 10


def main() -> int:
    sample, report = load(), Report()
    scored = [at for at, length in enumerate(sample.lengths) if length <= Split.max_length]
    report.note("Sentences scored", len(scored), "")
    scores = {}
    for spec in "id", "parent":
        parses = unseen_parses(sample.trees, train_pcfg, spec, FOLDS)
        scores[spec] = [score(sample.trees[at], parses[at]) for at in scored]
        report.note(f"F1 of {spec}", sum(scores[spec], Score()).f1, "")
        report.note(f"No parse under {spec}", sum(parses[at] is None for at in scored), "")
    gain = differences(scores["parent"], scores["id"])["f1"].summary()
    interval = f"95% interval {gain['low']:.1f} to {gain['high']:.1f}"
    report.note("Gain", gain["difference"], "points", interval)
    return 0


if __name__ == "__main__":
    sys.exit(main())
