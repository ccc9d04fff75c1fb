"""EVALB's results: a row for each sentence, their totals, and the C program's printout."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from explorer.scoring.brackets import Score, percent
from explorer.scoring.evalb_parameters import EvalbParameters
from explorer.wording import count

_HEADER = (
    "  Sent.                        Matched  Bracket   Cross        Correct Tag",
    " ID  Len.  Stat. Recal  Prec.  Bracket gold test Bracket Words  Tags Accracy",
)
_RULE = "=" * 76
_NUMBERS_SHOWN = 5


class Status(IntEnum):
    VALID = 0
    ERROR = 1
    """The words differ, once each tree has lost those that its own tags delete."""
    SKIPPED = 2
    """The test tree is empty."""


class EvalbSentence(NamedTuple):
    number: int
    """Its place in the files, from 1."""
    length: int
    """The gold words that count for the cut-off."""
    status: Status
    score: Score = Score()
    crossing: int = 0
    words: int = 0
    """The words that are not deleted."""
    correct_tags: int = 0
    root: Score = Score()
    """The part of `score` that is owed to an outer bracket such as ROOT."""
    dropped_brackets: int = 0
    """The gold brackets that leave the totals with a sentence that is not valid."""


class Totals(NamedTuple):
    """One block of the summary. All but the counts of sentences are over valid ones only."""

    sentences: int
    error_sentences: int
    skipped_sentences: int
    valid_sentences: int
    recall: float
    precision: float
    f1: float
    complete_match: float
    mean_crossing: float
    no_crossing: float
    two_or_less_crossing: float
    tagging_accuracy: float


_TITLES = (
    "Number of sentence",
    "Number of Error sentence",
    "Number of Skip  sentence",
    "Number of Valid sentence",
    "Bracketing Recall",
    "Bracketing Precision",
    "Bracketing FMeasure",
    "Complete match",
    "Average crossing",
    "No crossing",
    "2 or less crossing",
    "Tagging accuracy",
)
"""What EVALB calls the fields of `Totals`."""


@dataclass(frozen=True)
class EvalbReport:
    parameters: EvalbParameters
    sentences: Sequence[EvalbSentence] = field(repr=False)

    @cached_property
    def score(self) -> Score:
        """Return the counts. Take percentages from `totals`, which gives 0 if nothing is valid."""
        return sum((sentence.score for sentence in self.sentences), Score())

    @cached_property
    def totals(self) -> Totals:
        return _total(self.sentences)

    @cached_property
    def short_totals(self) -> Totals:
        """Return the totals over the sentences within the cut-off length."""
        cutoff = self.parameters.cutoff_length
        return _total([sentence for sentence in self.sentences if sentence.length <= cutoff])

    @cached_property
    def warnings(self) -> Sequence[str]:
        """Say where EVALB's rules mislead, and by how much."""
        checks = self._nothing_set, self._counted_root, self._dropped_sentences
        return [warning for check in (*checks, self._too_many_errors) if (warning := check())]

    def text(self) -> str:
        """Return what the C program prints."""
        lines = [*_HEADER, _RULE, *map(_row, self.sentences), _RULE, self._last_row()]
        lines += ["=== Summary ===", "", "-- All --", *_summary(self.totals)]
        lines += ["", f"-- len<={self.parameters.cutoff_length} --", *_summary(self.short_totals)]
        return "\n".join(lines) + "\n"

    def _last_row(self) -> str:
        score, totals = self.score, self.totals
        crossing = sum(sentence.crossing for sentence in self.sentences)
        words = sum(sentence.words for sentence in self.sentences)
        correct = sum(sentence.correct_tags for sentence in self.sentences)
        brackets = (
            f"{totals.recall:22.2f} {totals.precision:6.2f} "
            f"{score.matched:6} {score.gold:5} {score.test:5}  {crossing:5}"
        )
        tags = f"  {words:5} {correct:5}   {totals.tagging_accuracy:6.2f}"
        return brackets + tags if score.gold and score.test else tags

    def _nothing_set(self) -> str | None:
        if self.parameters != EvalbParameters():
            return None
        return (
            "The parameter file is empty or changes no default, so punctuation and empty elements "
            "count. Published scores use COLLINS.prm, which applies if you give no file."
        )

    def _counted_root(self) -> str | None:
        root, score = sum((sentence.root for sentence in self.sentences), Score()), self.score
        if root == Score():
            return None
        rest = Score(score.matched - root.matched, score.gold - root.gold, score.test - root.test)
        return (
            f"EVALB counts the root bracket unless its label is deleted, and here {root.gold:,} "
            f"gold and {root.test:,} test roots count. Without them, {self._effect(rest)}"
        )

    def _dropped_sentences(self) -> str | None:
        causes = {Status.SKIPPED: "no parse", Status.ERROR: "different words or punctuation tags"}
        dropped = [sentence for sentence in self.sentences if sentence.status in causes]
        if not dropped:
            return None
        which = "; ".join(
            f"{cause} in {_listed(numbers)}"
            for status, cause in causes.items()
            if (numbers := [sentence.number for sentence in dropped if sentence.status == status])
        )
        missed = Score(gold=sum(sentence.dropped_brackets for sentence in dropped))
        return (
            f"EVALB dropped {len(dropped):,} of {count(len(self.sentences), 'sentence')} "
            f"from every total ({which}). With their gold brackets missed, "
            f"{self._effect(self.score + missed)}"
        )

    def _too_many_errors(self) -> str | None:
        errors, limit = self.totals.error_sentences, self.parameters.max_errors
        if not self.parameters.stops_at(errors):
            return None
        return (
            f"With {errors:,} error sentences and MAX_ERROR {limit}, "
            "the C program would have stopped before its totals."
        )

    def _effect(self, fair: Score) -> str:
        reported, f1 = self.totals.f1, _f_measure(fair)
        if f"{reported:.2f}" == f"{f1:.2f}":
            return f"F1 would still be {f1:.2f}."
        verb = "flattered" if reported > f1 else "lowered"
        return (
            f"F1 would be {f1:.2f}, not {reported:.2f}: "
            f"the score is {verb} by {abs(reported - f1):.2f} points."
        )


def _f_measure(score: Score) -> float:
    """Compute F1 from precision and recall, as the C program does, so that the two round alike."""
    precision, recall = percent(score.matched, score.test), percent(score.matched, score.gold)
    return 2 * precision * recall / (precision + recall) if score.matched else 0.0


def _total(sentences: Sequence[EvalbSentence]) -> Totals:
    valid = [sentence for sentence in sentences if sentence.status == Status.VALID]
    score = sum((sentence.score for sentence in valid), Score())
    crossings = [sentence.crossing for sentence in valid]
    words = sum(sentence.words for sentence in valid)
    return Totals(
        sentences=len(sentences),
        error_sentences=sum(sentence.status == Status.ERROR for sentence in sentences),
        skipped_sentences=sum(sentence.status == Status.SKIPPED for sentence in sentences),
        valid_sentences=len(valid),
        recall=percent(score.matched, score.gold),
        precision=percent(score.matched, score.test),
        f1=_f_measure(score),
        complete_match=percent(sum(sentence.score.errors == 0 for sentence in valid), len(valid)),
        mean_crossing=sum(crossings) / max(len(valid), 1),
        no_crossing=percent(crossings.count(0), len(valid)),
        two_or_less_crossing=percent(sum(crossing <= 2 for crossing in crossings), len(valid)),
        tagging_accuracy=percent(sum(sentence.correct_tags for sentence in valid), words),
    )


def _row(sentence: EvalbSentence) -> str:
    score, words, correct = sentence.score, sentence.words, sentence.correct_tags
    return (
        f"{sentence.number:4}  {sentence.length:3}    {sentence.status:d}  "
        f"{percent(score.matched, score.gold):6.2f} {percent(score.matched, score.test):6.2f}   "
        f"{score.matched:3}    {score.gold:3}  {score.test:3}    {sentence.crossing:3}   "
        f"{words:4}  {correct:4}   {percent(correct, words):6.2f}"
    )


def _summary(totals: Totals) -> list[str]:
    return [
        f"{title:26}= {value:6}" if isinstance(value, int) else f"{title:26}= {value:6.2f}"
        for title, value in zip(_TITLES, totals, strict=True)
    ]


def _listed(numbers: list[int]) -> str:
    shown, more = ", ".join(map(str, numbers[:_NUMBERS_SHOWN])), len(numbers) - _NUMBERS_SHOWN
    noun = "sentence" if len(numbers) == 1 else "sentences"
    return f"{noun} {shown} and {more:,} more" if more > 0 else f"{noun} {shown}"
