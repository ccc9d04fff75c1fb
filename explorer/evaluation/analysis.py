"""What a parser got wrong, whether it is ours or anyone's, and how two parsers differ."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.file_scores import FileScores
from explorer.runtime.progress import Progress, quiet, reporting
from explorer.scoring.error_classes import CLASS_NAMES, ErrorClass, Mistake, classify
from explorer.scoring.measures import Measures, Pair, measure


class Tally(NamedTuple):
    mistakes: int
    brackets: int
    sentences: list[int]


class Selection(NamedTuple):
    title: str
    sentences: list[int]


@dataclass(frozen=True, eq=False)
class Analysis:
    """A parser's errors, sorted into classes. A sentence is known by its position in `pairs`."""

    pairs: Sequence[Pair]
    indices: Sequence[int]
    """Where each pair's gold tree stands in its treebank or file."""
    measures: Measures
    mistakes: Sequence[Sequence[Mistake]]
    """Each sentence's mistakes. A sentence with no parse has none."""
    fallbacks: Collection[int] = ()
    """The sentences whose test tree only stands in for a missing parse."""

    def tally(self, kind: ErrorClass) -> Tally:
        found = [(at, m) for at, own in enumerate(self.mistakes) for m in own if m.kind is kind]
        sentences = list(dict.fromkeys(at for at, _ in found))
        return Tally(len(found), sum(mistake.brackets for _, mistake in found), sentences)

    def select(self, key: str) -> Selection | None:
        """Return the sentences that a key such as `class:pp` names, or None if it is unknown."""
        measures, (kind, _, value) = self.measures, key.partition(":")
        parsed = [at for at, (_, test) in enumerate(self.pairs) if test]
        if kind == "class" and value in list(ErrorClass):
            title, _ = CLASS_NAMES[ErrorClass(value)]
            return Selection(title, self.tally(ErrorClass(value)).sentences)
        if kind == "label" and value in measures.by_label:
            return Selection(f"With {value}", measures.by_label[value].sentences)
        if kind == "length" and value in measures.by_length:
            return Selection(f"{value} tokens", measures.by_length[value].sentences)
        if kind == "confusion":
            gold, _, test = value.partition(" ")
            occurrences = measures.confusion.get((gold or None, test or None), [])
            title = f"Gold {gold or 'nothing'}, parsed as {test or 'nothing'}"
            return Selection(title, list(dict.fromkeys(occurrences)))
        simple = {
            "complete": ("Complete match", [at for at in parsed if not measures.scores[at].errors]),
            "crossing": ("With crossings", [at for at in parsed if measures.crossings[at]]),
            "no-crossing": ("No crossing", [at for at in parsed if not measures.crossings[at]]),
            "few-crossings": (
                "At most 2 crossings",
                [a for a in parsed if measures.crossings[a] <= 2],
            ),
            "mistagged": ("With wrong tags", measures.mistagged),
        }
        return Selection(*simple[key]) if key in simple else None

    def ordered(self, sentences: Sequence[int], order: str, key: str = "") -> list[int]:
        """Sort sentences `worst` or `best` first or in `reading` order, or keep the `unparsed`.

        If `key` selects a class of mistakes, the worst sentence has the costliest one of them.
        """

        def cost(at: int) -> int:
            costs = (one.brackets for one in self.mistakes[at] if key == f"class:{one.kind}")
            return max(costs, default=0)

        scores = self.measures.scores
        parsed = [at for at in sentences if self.pairs[at][1]]
        if order == "worst":
            return sorted(parsed, key=lambda at: (-cost(at), scores[at].f1, -scores[at].errors))
        if order == "best":
            return sorted(parsed, key=lambda at: (-scores[at].f1, -scores[at].gold))
        unparsed = [at for at in sentences if not self.pairs[at][1] or at in self.fallbacks]
        return list(sentences) if order == "reading" else unparsed


def analyse_evaluation(evaluation: Evaluation, progress: Progress = quiet) -> Analysis:
    pairs = [(outcome.gold, outcome.parse) for outcome in evaluation.outcomes]
    indices = [outcome.index for outcome in evaluation.outcomes]
    fallbacks = {at for at, outcome in enumerate(evaluation.outcomes) if outcome.is_fallback}
    return Analysis(pairs, indices, measure(pairs), _mistakes(pairs, progress), fallbacks)


def analyse_files(files: FileScores, progress: Progress = quiet) -> Analysis:
    indices = [number - 1 for number in files.numbers]
    return Analysis(files.pairs, indices, files.measures, _mistakes(files.pairs, progress))


def _mistakes(pairs: Sequence[Pair], progress: Progress) -> list[list[Mistake]]:
    sorting = reporting(pairs, "Sorting the errors", progress)
    return [classify(gold, test) if test else [] for gold, test in sorting]


class Comparison(NamedTuple):
    """The sentences on which each parser has the higher F1, by the widest margin first."""

    first_wins: list[int]
    second_wins: list[int]
    level: list[int]


def compare(first: Analysis, second: Analysis) -> Comparison:
    if len(first.pairs) != len(second.pairs):
        raise ExplorerError(
            f"Parsers are compared on the same sentences, but the first has {len(first.pairs):,} "
            f"and the second {len(second.pairs):,}."
        )
    scores = zip(first.measures.scores, second.measures.scores, strict=True)
    margins = [one.f1 - other.f1 for one, other in scores]
    widest = sorted(range(len(margins)), key=lambda at: -abs(margins[at]))
    return Comparison(
        [at for at in widest if margins[at] > 0],
        [at for at in widest if margins[at] < 0],
        [at for at in widest if margins[at] == 0],
    )
