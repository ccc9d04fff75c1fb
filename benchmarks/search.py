"""Search over CRAFT: the first matches, the full count, and how both time and memory grow."""

import sys
from dataclasses import replace
from functools import partial

from benchmarks.common import Report, median_seconds, peak_bytes, treebank_paths
from explorer.search.query import Query
from explorer.search.treebanks import View, find_in
from explorer.treebank.treebank import Treebank, load

PATTERNS = (
    "NP < PP",
    "VP << (NP < PP) !$ VP",
    "@NP . /^VB/",
    "S <+(VP) (VBN .. /ase$/)",
)
TIMES = 10


def first_search(treebank: Treebank, pattern: str, spec: str = "id", first: bool = False) -> None:
    """With a new view, nothing is left over from an earlier search."""
    matches = find_in(View(treebank, spec=spec), Query(pattern), first_chunk_only=first)
    if not list(matches.between(0, 10)):
        raise RuntimeError(f"{pattern} found nothing, so there is nothing to time")


def main() -> int:
    craft, report = load(treebank_paths(__doc__)["craft"]), Report()
    for pattern, spec in [*((pattern, "id") for pattern in PATTERNS), ("NP^S < PP^NP", "parent")]:
        work = partial(first_search, craft, pattern, spec)
        first = median_seconds(partial(work, first=True), runs=3)
        report.at_most(f"First matches: {pattern}", first, "s", 1)
        report.at_most(f"Full count: {pattern}", median_seconds(work, runs=3), "s", 10)
    again = partial(find_in, View(craft), Query(PATTERNS[1]))
    again()
    report.note(f"Full count after another search: {PATTERNS[1]}", median_seconds(again), "s")

    corpus = craft.corpus
    tenth = Treebank(replace(corpus, trees=corpus.trees[::TIMES], places=corpus.places[::TIMES]))
    small, large = (partial(first_search, treebank, PATTERNS[1]) for treebank in (tenth, craft))
    slower = median_seconds(large) / median_seconds(small)
    report.at_most("Search time, for ten times the trees", slower, "times", 12)
    larger = peak_bytes(large) / peak_bytes(small)
    report.at_most("Search memory, for ten times the trees", larger, "times", 12)
    return report.missed


if __name__ == "__main__":
    sys.exit(main())
