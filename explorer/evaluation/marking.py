"""Mark many outputs against one gold file, as a teacher marks a class's homework."""

import os
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from explorer.errors import ExplorerError
from explorer.evaluation.file_scores import FileScores, evalb_parameters, read_gold, score_against
from explorer.runtime.progress import Progress, part, quiet
from explorer.scoring.brackets import brackets
from explorer.scoring.evalb_parameters import EvalbParameters
from explorer.treebank.files import Source, from_path
from explorer.treebank.reading import Reading
from explorer.trees.tree import Span, Tree, label_of
from explorer.wording import elided

MAX_OUTPUTS = 1000
COLUMNS = {
    "precision": "Precision",
    "recall": "Recall",
    "f1": "F1",
    "complete_match": "Exact, %",
    "unparsed": "No parse",
}


class MarkedOutput(NamedTuple):
    file: str
    scores: dict[str, Any]
    """This is `FileScores.summary()`. It is empty if the file could not be scored."""
    first_difference: str
    """This is empty if every tree is right. For a file with no scores, it says why."""
    sentence: int = 0
    """The number of the first sentence that differs, from 1, if there is one."""

    def summary(self) -> dict[str, Any]:
        if not self.scores:
            return {"file": self.file, "error": self.first_difference}
        return {"file": self.file, **self.scores, "first_difference": self.first_difference or None}

    def cells(self) -> list[str]:
        """Write the scores of `COLUMNS`."""
        values = (self.scores.get(key) for key in COLUMNS)
        return [
            "–" if value is None else f"{value:,}" if isinstance(value, int) else f"{value:.2f}"
            for value in values
        ]

    @property
    def remark(self) -> str:
        """Return the first difference, and the first thing that was mended or assumed."""
        problems = [one["message"] for one in self.scores.get("problems", ())]
        warnings = [*self.scores.get("warnings", ()), *problems]
        remark = self.first_difference or "None."
        return f"{remark} Warning: {warnings[0]}" if warnings else remark


def score_each(
    gold_path: str | os.PathLike[str],
    *paths: str | os.PathLike[str],
    evalb: bool | str | os.PathLike[str] = False,
    reading: Reading = Reading(),
    progress: Progress = quiet,
) -> list[MarkedOutput]:
    """Score every file, and every file in a folder or zip, as one output."""
    outputs = each_file(map(from_path, paths))
    return mark(from_path(gold_path), outputs, reading, evalb_parameters(evalb), progress)


def each_file(sources: Iterable[Source]) -> list[Source]:
    """Take folders and zips apart. Their files are sorted so that 2 comes before 10."""

    def in_order(name: str) -> list[str]:
        return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name)]

    outputs = []
    for source in sources:
        if not source.files:
            raise ExplorerError(f"{source.name}: there is no file in it to score.")
        files = sorted(source.files, key=lambda file: in_order(file.name.casefold()))
        outputs += [Source(file.name, [file], is_collection=False) for file in files]
    return outputs


def mark(
    gold: Source,
    outputs: Sequence[Source],
    reading: Reading = Reading(),
    evalb: EvalbParameters | None = None,
    progress: Progress = quiet,
) -> list[MarkedOutput]:
    """Score each output. One that cannot be scored gets its reason, and the others go on."""
    if len(outputs) > MAX_OUTPUTS:
        raise ExplorerError(f"There are {len(outputs):,} outputs; the limit is {MAX_OUTPUTS:,}.")
    wanted, marked = read_gold(gold, reading), []
    for at, output in enumerate(outputs):
        stage = part(progress, at / len(outputs), (at + 1) / len(outputs), f"{output.name}: ")
        try:
            scores = score_against(wanted, output, reading, evalb, stage)
        except ExplorerError as error:
            marked.append(MarkedOutput(output.name, {}, str(error)))
        else:
            marked.append(MarkedOutput(output.name, scores.summary(), *_first_difference(scores)))
    return marked


def _first_difference(scores: FileScores) -> tuple[str, int]:
    for number, (gold, test), (_, place) in zip(
        scores.numbers, scores.pairs, scores.places, strict=True
    ):
        if fault := _fault(gold, test):
            return f"Sentence {number}, line {place.line}, {fault}.", number
    return "", 0


def _fault(gold: Tree, test: Tree | None) -> str:
    """Name the leftmost missing bracket and the leftmost extra one; or else a wrong tag."""
    if test is None:
        return "has no parse"
    words, wanted, found = gold.words(), brackets(gold), brackets(test)

    def first(spans: Iterable[Span]) -> str:
        label, start, end = min(spans, key=lambda span: span[1:])
        return f"[{label} {elided(words[start:end], most=5, first=3)}]"

    sides = {"lacks": wanted - found, "adds": found - wanted}
    if faults := [f"{verb} {first(spans)}" for verb, spans in sides.items() if spans]:
        return " and ".join(faults)
    for word, right, given in zip(words, gold.tokens(), test.tokens(), strict=True):
        if isinstance(right, Tree) and isinstance(given, Tree) and right.label != given.label:
            return f"tags “{word}” as {label_of(given)}, not {right.label}"
    return ""
