"""Scoring: CRAFT's trees against a transformed copy, with reading and without, and its growth."""

import sys
from itertools import cycle, islice

import explorer
from benchmarks.common import Report, median_seconds, peak_bytes, treebank_paths
from explorer.evaluation.file_scores import FileScores, score_sources
from explorer.scoring.evalb import run_evalb
from explorer.scoring.evalb_parameters import COLLINS, EvalbParameters
from explorer.scoring.measures import measure
from explorer.treebank.files import from_bytes

SENTENCES = 3000
RESHAPING = "nbar+parent:label=PP"
"""It adds brackets and changes labels, so the copy differs from gold as a parse would."""


class Files:
    """A gold file as CRAFT has it, and a test file. Both repeat the same 3,000 sentences."""

    def __init__(self, craft: explorer.Treebank, size: int) -> None:
        pipeline = explorer.fit(craft, RESHAPING)
        chosen = range(0, len(craft), len(craft) // SENTENCES)[:SENTENCES]
        gold = [str(craft.original(index)) for index in chosen]
        test = [str(pipeline.apply(craft.trees[index])) for index in chosen]
        self.gold = from_bytes("gold", "\n".join(islice(cycle(gold), size)).encode())
        self.test = from_bytes("test", "\n".join(islice(cycle(test), size)).encode())

    def score(self, evalb: EvalbParameters | None = None) -> FileScores:
        return score_sources(self.gold, self.test, evalb=evalb)


def main() -> int:
    paths, report = treebank_paths(__doc__), Report()
    craft = explorer.load(paths["craft"])
    small, large = Files(craft, SENTENCES), Files(craft, 10 * SENTENCES)
    del craft
    scores = small.score()
    pairs, what = scores.pairs, f"{SENTENCES:,} CRAFT sentences"
    report.note("F1 of the transformed copy", scores.measures.labelled.f1, "%")
    report.at_most(
        f"{what}, every measure, without reading", median_seconds(lambda: measure(pairs)), "s", 1
    )
    report.at_most(
        f"{what}, EVALB, without reading", median_seconds(lambda: run_evalb(pairs).text()), "s", 1
    )
    whole = median_seconds(small.score)
    report.at_most(f"{what}, every measure, with reading", whole, "s", 1)
    both = median_seconds(lambda: small.score(COLLINS))
    report.note(f"{what}, those and EVALB, with reading", both, "s")
    slower = median_seconds(large.score, runs=3) / whole
    report.at_most("Ten times the sentences: time, with reading", slower, "times", 12)
    larger = peak_bytes(large.score) / peak_bytes(small.score)
    report.at_most("Ten times the sentences: peak memory, with reading", larger, "times", 12)
    return report.missed


if __name__ == "__main__":
    sys.exit(main())
