"""One typed sentence, the best pipeline, and subsumed rules, on the WSJ sample."""

import sys

import explorer
from benchmarks.common import Report, median_seconds, seconds, treebank_paths
from explorer.draw.triangle import Focus, draw_triangle
from explorer.evaluation.ambiguity import Analyser
from explorer.evaluation.cells import Cells, best_spans
from explorer.evaluation.sentence import TextReader, train
from explorer.parsing.forest.subsumption import subsumed_rules

LENGTH = 25


def answer(reader: TextReader, analyser: Analyser, text: str) -> None:
    """All that the page works out: tags, 50 parses, posteriors, and the chart's picture."""
    found = analyser.analyse(reader.read(text).tokens)
    found.best(50)
    focus = Focus((0, len(found.words)), (), best_spans(found), None)
    draw_triangle(found.words, Cells(found).summaries(), focus)


def main() -> int:
    path, report = treebank_paths(__doc__)["wsj"], Report()
    treebank = explorer.load(path)
    reader = TextReader(treebank)
    held_out = (treebank.trees[index].words() for index in explorer.Split().scored(treebank))
    texts = [" ".join(words) for words in held_out if len(words) == LENGTH]
    explorer.evaluate(treebank, "id")  # compiles

    for spec in "id", "parent", "best":
        analyser = train(treebank, spec)
        analyser.parser.compile()
        times = [median_seconds(lambda t=t, a=analyser: answer(reader, a, t), 3) for t in texts]
        what = f"{spec}: 50 parses and the chart, slowest of {len(texts)} sentences"
        report.at_most(what, max(times), "s", 0.5)
        spent = seconds(lambda a=analyser: subsumed_rules(a.grammar))
        report.at_most(f"{spec}: subsumed rules", spent, "s", 3)
    spent = median_seconds(lambda: explorer.evaluate(explorer.load(path), "best"), 3)
    report.at_most("best: read, train and score", spent, "s", 15)
    return report.missed


if __name__ == "__main__":
    sys.exit(main())
