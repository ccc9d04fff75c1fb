"""Bracketing rules: learning beside the tests' slow learner, applying, and all of CRAFT."""

import resource
import sys
import time
from dataclasses import replace
from itertools import cycle, islice, pairwise

import explorer
from benchmarks.common import Report, median_seconds, seconds, treebank_paths
from explorer.papers.bracketing.experiments.learning import (
    BEST,
    Setup,
    bracket,
    learn_brackets,
    training_pool,
)
from explorer.papers.bracketing.model.batch import Batch
from explorer.papers.bracketing.model.learner import learn
from explorer.papers.bracketing.model.notation import RuleList
from explorer.papers.bracketing.model.options import Example, Options
from explorer.trees.tree import MAX_LENGTH
from tests.papers.bracketing import slow_learner

SHORT = Setup(max_length=15, train_size=500)


def learning(wsj: explorer.Treebank, report: Report) -> None:
    first = seconds(lambda: learn_brackets(wsj, SHORT))
    report.note("First use, which compiles the kernels or loads them", first, "s")
    short = median_seconds(lambda: learn_brackets(wsj, SHORT))
    report.at_most("Learn from 500 sentences of 2–15 words, and score", short, "s", 0.5)
    whole = median_seconds(lambda: learn_brackets(wsj), runs=3)
    report.at_most("Learn from all 2,889 of 2–40 words, and score", whole, "s", 10)
    extended = seconds(lambda: learn_brackets(wsj, Setup(options=BEST.options)))
    report.note("The same with the best options", extended, "s")

    examples = [Options().example(wsj.trees[index]) for index in training_pool(wsj, SHORT)[:500]]
    first_ten = Options(max_rules=10)  # the slow learner needs minutes for them all
    expected = []
    slow = seconds(lambda: expected.extend(slow_learner.learn(examples, first_ten)))
    assert slow_learner.plain(learn(examples, first_ten)) == expected
    report.note("The slow learner, for the first ten rules from the 500", slow, "s")
    fast = median_seconds(lambda: learn(examples, first_ten))
    report.note("Ratio to the slow learner, for those ten", slow / fast, "times")


def applying(wsj: explorer.Treebank, report: Report) -> None:
    found = learn_brackets(wsj, Setup(options=Options(max_rules=200)))
    rules = RuleList.of(found.rules)
    sentences = [tree.tokens() for tree in islice(cycle(wsj.trees), 10_000)]

    def apply() -> None:
        start = Options().first_bracketing
        Batch([Example(tokens, start(tokens)) for tokens in sentences]).replay(rules.rules)

    report.at_most("Apply 200 rules to 10,000 sentences", median_seconds(apply), "s", 1)
    with_trees = median_seconds(lambda: bracket(sentences, rules))
    report.note("The same, and build their trees", with_trees, "s")
    edited = median_seconds(lambda: found.rescored(rules.rules[1:]))
    report.note("Rescore an edited list on training and test sentences", edited, "s")


def all_of_craft(craft: explorer.Treebank, report: Report) -> None:
    setup = Setup(max_length=MAX_LENGTH)
    for name, options in ("the paper's templates", Options()), ("the best options", BEST.options):
        times = [time.perf_counter()]
        learn_brackets(
            craft,
            replace(setup, options=options),
            progress=lambda *_, times=times: times.append(time.perf_counter()),
        )
        times.append(time.perf_counter())
        report.note(f"Learn from all of CRAFT, {name}", times[-1] - times[0], "s")
        silence = max(after - before for before, after in pairwise(times))
        report.note("  the longest wait for a report of progress", silence, "s")
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        gigabytes = peak / (1e9 if sys.platform == "darwin" else 1e9 / 1024)
        report.at_most("  peak memory of the process", gigabytes, "GB", 2)


def main() -> int:
    paths, report = treebank_paths(__doc__), Report()
    wsj = explorer.load(paths["wsj"])
    learning(wsj, report)
    applying(wsj, report)
    all_of_craft(explorer.load(paths["craft"]), report)
    return report.missed


if __name__ == "__main__":
    sys.exit(main())
