"""The verbs of a trained model: one to begin with, and two side by side."""

from collections import Counter
from collections.abc import Collection, Iterable
from contextlib import suppress
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.papers.frames.experiments.data import FrameData
from explorer.papers.frames.experiments.typed import read_rule
from explorer.papers.frames.model.flat import Occurrence
from explorer.papers.frames.model.frame import HEAD, Counts, FlatRule, Frame
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.reports import FrameReport

_FREQUENT = 10


class Pair(NamedTuple):
    """One frame, as each of two verbs has it."""

    first: FrameReport
    second: FrameReport


def by_frequency(counts: Counts) -> dict[str, int]:
    tokens: Counter[str] = Counter()
    for rule, count in counts.items():
        tokens[rule.head] += count
    return dict(tokens.most_common())


def good_verbs(counts: Counts) -> list[str]:
    """Return the commonest verbs. Those with many phrases after them, so much to edit, lead."""
    frequent = dict(list(by_frequency(counts).items())[:_FREQUENT])
    phrases: Counter[str] = Counter()
    for (head, frame), count in counts.items():
        if not any(label.endswith("-PRD") for label in frame):  # forms of "be" make dull examples
            after = frame[frame.index(HEAD) + 1 :]
            phrases[head] += count * sum(label[0].isalpha() for label in after)
    return sorted(frequent, key=lambda head: -phrases[head] / frequent[head])


def likeliest_unseen(verb: Verb) -> FlatRule:
    """Return the verb's likeliest unseen rule, or its likeliest rule if it has all the top ones."""
    reports = verb.top_frames(30)
    return FlatRule(verb.head, min(reports, key=lambda report: report.tokens > 0).frame)


def side_by_side(first: Verb, second: Verb, each: int = 7) -> list[Pair]:
    """Pair up two verbs' likeliest frames, from the most typical of the first to the least."""
    top = (report.frame for verb in (first, second) for report in verb.top_frames(each))
    frames = list(dict.fromkeys(top))
    pairs = map(Pair, first.frames(frames), second.frames(frames))
    return sorted(pairs, key=lambda pair: pair.second.probability - pair.first.probability)


def known_frames(texts: Iterable[str], labels: Collection[str]) -> list[Frame]:
    """Read frames that `written` wrote, and skip any with a label that the model lacks."""
    frames = []
    for text in texts:
        with suppress(ExplorerError):
            frames.append(read_rule(text, labels).frame)
    return frames


def examples(data: FrameData, rule: FlatRule) -> tuple[list[Occurrence], bool]:
    """Return the rule's training clauses and True, or else those of its frame and False."""
    of_frame = [found for found in data.train if found.rule.frame == rule.frame]
    own = [found for found in of_frame if found.rule.head == rule.head]
    return own or of_frame, bool(own)
