"""The split bilexical grammar: its attachment scores beside two baselines', its time and memory."""

import resource
import sys
import time

import explorer
from benchmarks.common import Report, treebank_paths
from explorer.papers.bilexical import experiments
from explorer.scoring.significance import differences, intervals


def measure(name: str, treebank: explorer.Treebank, report: Report, has_targets: bool) -> None:
    started, cpu_started = time.perf_counter(), time.process_time()
    grammar = experiments.train(treebank)
    found = experiments.score_bilexical(grammar, treebank)
    seconds, cpu_seconds = time.perf_counter() - started, time.process_time() - cpu_started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    gigabytes = peak / (1e9 if sys.platform == "darwin" else 1e9 / 1024)

    print(f"{name}: {len(found.outcomes):,} sentences, {found.score().gold:,} words")
    if has_targets:
        dev = experiments.score_bilexical(grammar, treebank, explorer.Split(score_on="dev"))
        report.at_least("Words with the right head, on the dev set", dev.score().recall, "%", 80)
        report.at_most("Train, and parse the test set", seconds, "s", 20)
    else:
        report.note("Train, and parse the test set", seconds, "s")
    report.note("  processor time", cpu_seconds, "s")
    report.at_most("  peak memory of the process", gigabytes, "GB", 3)

    pcfg = experiments.score_phrases(explorer.evaluate(treebank, experiments.BASELINE_PIPELINE))
    for system in found, pcfg, experiments.score_next_word(treebank):
        for key, title in experiments.MEASURES.items():
            report.note(f"{system.name}: {title.lower()}", system.score(key).recall, "%")
        report.note(f"{system.name}: unparsed", system.unparsed, "sentences")
    ours, theirs = ([one.score() for one in system.outcomes.values()] for system in (found, pcfg))
    print(f"bilexical, all words: {intervals(ours)['recall']}")
    print(f"bilexical minus {pcfg.name}: {differences(ours, theirs)['recall']}")


def main() -> int:
    paths, report = treebank_paths(__doc__), Report()
    measure("WSJ sample", explorer.load(paths["wsj"]), report, has_targets=True)
    measure("CRAFT", explorer.load(paths["craft"]), report, has_targets=False)
    return report.missed


if __name__ == "__main__":
    sys.exit(main())
