"""Score any parser's output against a gold file."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from explorer.errors import ExplorerError
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, part, quiet
from explorer.scoring.alignment import Alignment, align, first_difference, misaligned
from explorer.scoring.brackets import Score
from explorer.scoring.evalb import run_evalb
from explorer.scoring.evalb_parameters import COLLINS, EvalbParameters, read_parameters
from explorer.scoring.evalb_report import EvalbReport
from explorer.scoring.measures import Group, Measures, Pair, measure
from explorer.treebank.corpus import Place
from explorer.treebank.decoding import decode
from explorer.treebank.files import Source, from_path
from explorer.treebank.reading import Reading
from explorer.treebank.slots import NO_BRACKET, Slots, read_slots
from explorer.trees.reader import BracketReader, Problem


@dataclass(frozen=True, eq=False)
class FileScores:
    pairs: Sequence[Pair] = field(repr=False)
    """The gold and test trees, under ROOT, without function tags or empties, and not merged."""
    measures: Measures
    evalb: EvalbReport | None
    warnings: Sequence[str]
    """What to know before quoting the scores, EVALB's warnings included."""
    problems: Sequence[Problem] = field(repr=False)
    numbers: Sequence[int] = field(repr=False)
    """Each pair's sentence number, from 1. A sentence with no gold tree makes no pair."""
    places: Sequence[tuple[Place, Place]] = field(repr=False)
    """Where each pair stands in the gold file and in the test file."""

    def summary(self) -> dict[str, Any]:
        """Return the scores as plain data. In EVALB mode the totals are EVALB's."""
        scores = _scores(self.measures)
        if report := self.evalb:
            scores = {
                **_counts(report.score),
                **report.totals._asdict(),
                "unparsed": report.totals.skipped_sentences,
                "cutoff": {
                    "length": report.parameters.cutoff_length,
                    **report.short_totals._asdict(),
                },
                "by_sentence": [
                    {
                        "length": sentence.length,
                        "status": int(sentence.status),
                        "matched": sentence.score.matched,
                        "gold": sentence.score.gold,
                        "test": sentence.score.test,
                        "crossing": sentence.crossing,
                        "words": sentence.words,
                        "correct_tags": sentence.correct_tags,
                    }
                    for sentence in report.sentences
                ],
                "standard": scores,
            }
        problems = [problem._asdict() for problem in self.problems]
        return {**scores, "warnings": list(self.warnings), "problems": problems}


def score(
    gold_path: str | os.PathLike[str],
    test_path: str | os.PathLike[str],
    *,
    evalb: bool | str | os.PathLike[str] = False,
    reading: Reading = Reading(),
    progress: Progress = quiet,
) -> FileScores:
    """Score files, folders or zips. `evalb` is True for COLLINS.prm, or a parameter file's path."""
    parameters = evalb_parameters(evalb)
    return score_sources(from_path(gold_path), from_path(test_path), reading, parameters, progress)


def evalb_parameters(evalb: bool | str | os.PathLike[str]) -> EvalbParameters | None:
    if isinstance(evalb, bool):
        return COLLINS if evalb else None
    return load_parameters(from_path(evalb))


def load_parameters(source: Source) -> EvalbParameters:
    if source.is_collection:
        raise ExplorerError(f"{source.name}: EVALB's parameters are one file, not a folder or zip.")
    try:
        text = decode(source.files[0].read()).text
    except ExplorerError as error:
        raise ExplorerError(f"{source.name}: {error}.") from None
    return read_parameters(text, source.name)


def score_sources(
    gold: Source,
    test: Source,
    reading: Reading = Reading(),
    evalb: EvalbParameters | None = None,
    progress: Progress = quiet,
) -> FileScores:
    wanted = read_gold(gold, reading, part(progress, 0, 0.3))
    return score_against(wanted, test, reading, evalb, part(progress, 0.3, 1))


def read_gold(gold: Source, reading: Reading, progress: Progress = quiet) -> Slots:
    with building_trees():
        wanted = read_slots(gold, reading, BracketReader(), progress)
    if not any(slot.tree for slot in wanted.slots):
        raise ExplorerError(f"{gold.name}: there is no gold tree with a word in it.")
    return wanted


def score_against(
    wanted: Slots, test: Source, reading: Reading, evalb: EvalbParameters | None, progress: Progress
) -> FileScores:
    """Line an output up and score it. Only EVALB mode lets some sentences' words differ."""
    with building_trees():
        found = read_slots(test, reading, BracketReader(), part(progress, 0, 0.5))
        alignment = align(wanted.slots, found.slots)
        if not _can_score(alignment, evalb):
            raise misaligned(alignment, wanted, found)

        rows = list(enumerate(zip(alignment.gold, alignment.test, strict=True)))
        differing = set(alignment.differing)
        pairs = [
            (one.tree, None if position in differing else other.tree)
            for position, (one, other) in rows
            if one.tree
        ]
        measures = measure(pairs, part(progress, 0.5, 0.8 if evalb else 1))
        originals = [(one.original, other.original) for _, (one, other) in rows]
        report = run_evalb(originals, evalb, part(progress, 0.8, 1)) if evalb else None
    return FileScores(
        pairs=pairs,
        measures=measures,
        evalb=report,
        warnings=[*_warnings(alignment, wanted, found), *(report.warnings if report else ())],
        problems=[
            *wanted.problems,
            *map(_as_failed_parse, found.problems),
            *_blank_parses(alignment),
        ],
        numbers=[position + 1 for position, (one, _) in rows if one.tree],
        places=[(one.place, other.place) for _, (one, other) in rows if one.tree],
    )


def _can_score(alignment: Alignment, evalb: EvalbParameters | None) -> bool:
    differing = len(alignment.differing)
    if evalb is None:
        return alignment.has_equal_counts and not differing
    is_other_text = evalb.stops_at(differing) and 2 * differing > len(alignment.gold)
    return alignment.has_equal_counts and not is_other_text


def _warnings(alignment: Alignment, gold: Slots, test: Slots) -> Iterator[str]:
    yield from (*gold.notes, *test.notes)
    wordless = {slot.place for slot in gold.slots if not (slot.tree or slot.is_blank)}
    wordless.update(slot.place for slot in alignment.gold if slot.is_blank)
    if wordless:
        file, line = min(wordless)
        yield (
            f"Sentences left out for want of a gold tree with words: {len(wordless):,}. "
            f"The first is in {file}, line {line}."
        )
    if cut := [s.place for s in alignment.test if s.original and s.original.label == NO_BRACKET]:
        yield (
            f"Lines whose trees were scored as one parse with no outer bracket: {len(cut):,}. "
            f"The first is in {cut[0].file}, line {cut[0].line}."
        )
    if alignment.differing:
        yield (
            f"The words differ in {len(alignment.differing):,} of {len(alignment.gold):,} "
            f"sentences. {first_difference(alignment, gold, test)}"
        )


def _as_failed_parse(problem: Problem) -> Problem:
    if not problem.lost_tree:
        return problem
    message = problem.message.replace("was skipped", "counts as a failed parse", 1)
    return problem._replace(message=message)


def _blank_parses(alignment: Alignment) -> list[Problem]:
    return [
        Problem(*slot.place, "a line with no tree was taken for a failed parse", lost_tree=True)
        for slot in alignment.test
        if slot.is_blank
    ]


def _counts(score: Score) -> dict[str, float]:
    names = "matched", "gold", "test", "precision", "recall", "f1"
    return {name: getattr(score, name) for name in names}


def _groups(groups: dict[str, Group]) -> dict[str, dict[str, float]]:
    return {
        name: {"sentences": len(group.sentences), **_counts(group.score)}
        for name, group in groups.items()
    }


def _scores(measures: Measures) -> dict[str, Any]:
    return {
        "sentences": measures.sentences,
        "unparsed": measures.unparsed,
        **_counts(measures.labelled),
        "unlabelled": _counts(measures.unlabelled),
        "complete_match": measures.complete_match,
        "mean_crossing": measures.mean_crossing,
        "no_crossing": measures.no_crossing,
        "two_or_less_crossing": measures.two_or_less_crossing,
        "tagging_accuracy": measures.tagging_accuracy if measures.tagged_words else None,
        "by_label": _groups(measures.by_label),
        "by_length": _groups(measures.by_length),
        "confusion": [
            {"gold": gold, "test": test, "count": len(found)}
            for (gold, test), found in measures.confusion.items()
        ],
    }
