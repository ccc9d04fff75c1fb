"""Line up a gold file and a test file, sentence by sentence.

Trees and lost trees always hold a place. Blank lines hold one only in the file that is short of
sentences, and the words of the tree after them tell how many do. Trees that share a line are
sentences of their own, unless the files line up better with them as the fragments of one.
"""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import zip_longest
from math import ceil
from typing import NamedTuple
from unicodedata import normalize

from explorer.errors import ExplorerError
from explorer.treebank.slots import Slot, Slots, by_line
from explorer.wording import count

_BRACKET_NAMES = {"LRB": "(", "RRB": ")", "LSB": "[", "RSB": "]", "LCB": "{", "RCB": "}"}
_ESCAPE = re.compile(rf"-({'|'.join(_BRACKET_NAMES)})-|\\([/*()])", re.IGNORECASE)
_WORDS_QUOTED, _WORDS_BEFORE = 8, 3


class Alignment(NamedTuple):
    gold: Sequence[Slot]
    test: Sequence[Slot]
    differing: list[int]
    """The positions at which both files have a tree, but with different words."""

    @property
    def has_equal_counts(self) -> bool:
        return len(self.gold) == len(self.test)


def align(gold: Sequence[Slot], test: Sequence[Slot]) -> Alignment:
    """Return the alignment with the fewest mismatches. Of equal ones, the simplest wins."""
    alignment = _align(gold, test)
    if not _mismatches(alignment):
        return alignment
    return min([alignment, *_other_alignments(gold, test)], key=_mismatches)


def _other_alignments(gold: Sequence[Slot], test: Sequence[Slot]) -> Iterator[Alignment]:
    # A gold tree with no readable word may never have reached the parser.
    worded = [slot for slot in gold if slot.tree or slot.is_blank]
    if len(worded) < len(gold):
        yield _align(worded, test)
    lines = by_line(test)
    if len(lines) < len(test):
        yield _align(gold, lines)
    if len(lines) == len(gold) and not any(slot.is_blank for slot in gold):
        yield _paired(gold, lines)  # line by line, as EVALB has it


def _mismatches(alignment: Alignment) -> int:
    return len(alignment.differing) + abs(len(alignment.gold) - len(alignment.test))


def _align(gold: Sequence[Slot], test: Sequence[Slot]) -> Alignment:
    wanted, found = ([slot for slot in side if not slot.is_blank] for side in (gold, test))
    if len(found) < len(wanted):
        found = _with_blanks(test, wanted)
    elif len(wanted) < len(found):
        # A parser that is given a blank line may fail on it, but cannot find words in it.
        filled = _with_blanks(gold, found)
        if not any(one.is_blank and other.tree for one, other in zip(filled, found, strict=False)):
            wanted = filled
    return _paired(wanted, found)


def _paired(wanted: Sequence[Slot], found: Sequence[Slot]) -> Alignment:
    differing = [
        position
        for position, (one, other) in enumerate(zip(wanted, found, strict=False))
        if not _fits(one, other)
    ]
    return Alignment(wanted, found, differing)


def _with_blanks(slots: Sequence[Slot], others: Sequence[Slot]) -> list[Slot]:
    """Return the slots, with the blank lines that stand for sentences of the other file."""
    missing = len(others) - sum(not slot.is_blank for slot in slots)
    spacing = 1 if _is_double_spaced(slots, missing) else 0
    placed: list[Slot] = []
    for gap, slot in _gaps(slots):
        blanks = [blank for blank in gap if blank.is_blank]
        lost = [hole for hole in gap if not hole.is_blank]
        spacers = spacing * (len(lost) + bool(placed))
        most = max(min(len(blanks) - spacers, missing), 0)
        taken = most
        if slot and most:
            likely = min(ceil((len(blanks) - spacers) / (1 + spacing)), most)
            start = len(placed) + len(lost)
            taken = _nearest_fit(slot, others[start : start + most + 1], likely)
        missing -= taken
        placed += sorted([*lost, *blanks[spacers:][:taken]], key=lambda hole: hole.place)
        placed += [slot] if slot else []
    return placed


def _nearest_fit(slot: Slot, candidates: Sequence[Slot], likely: int) -> int:
    """Return the index of the candidate that has the slot's words and is nearest to `likely`."""
    order = sorted(range(len(candidates)), key=lambda index: abs(index - likely))
    return next((index for index in order if _fits(candidates[index], slot)), likely)


def _gaps(slots: Sequence[Slot]) -> Iterator[tuple[list[Slot], Slot | None]]:
    """Yield each run of slots with no tree, and the slot after it, which is None at the end."""
    gap: list[Slot] = []
    for slot in slots:
        if slot.tree:
            yield gap, slot
            gap = []
        else:
            gap.append(slot)
    yield gap, None


def _is_double_spaced(slots: Sequence[Slot], missing: int) -> bool:
    """Return whether blank lines follow every tree, and are too many to be failed parses."""
    between = [sum(slot.is_blank for slot in gap) for gap, _ in _gaps(slots)][1:-1]
    return all(between) and sum(between) > missing


def _fits(one: Slot, other: Slot) -> bool:
    if not (one.tree and other.tree):
        return True
    if one.tree.tokens() == other.tree.tokens():  # the usual case, and a quick one
        return True
    return _plain_words(one) == _plain_words(other)


def _plain_words(slot: Slot) -> list[str]:
    """Spell each word one way: -LRB- is a bracket, `1\\/2` is 1/2, and é is one character."""
    return [
        _ESCAPE.sub(lambda match: match[2] or _BRACKET_NAMES[match[1].upper()], word)
        for word in map(partial(normalize, "NFC"), slot.tree.words() if slot.tree else [])
    ]


def first_difference(alignment: Alignment, gold: Slots, test: Slots) -> str:
    """Name the first sentence that differs, and quote it from both files."""
    shared = min(len(alignment.gold), len(alignment.test))
    position = alignment.differing[0] if alignment.differing else shared
    sides = (alignment.gold, gold.name), (alignment.test, test.name)
    if not alignment.differing:
        quotes = [
            _quote(slots[position], 0) if position < len(slots) else _end(slots, name)
            for slots, name in sides
        ]
        return "\n".join([f"Sentence {position + 1} is in only one file.", *quotes])
    one, other = alignment.gold[position], alignment.test[position]
    words = zip_longest(_plain_words(one), _plain_words(other))
    word = next(index for index, (ours, theirs) in enumerate(words) if ours != theirs)
    heading = f"Sentence {position + 1} differs at word {word + 1}."
    return "\n".join([heading, _quote(one, word), _quote(other, word)])


def misaligned(alignment: Alignment, gold: Slots, test: Slots) -> ExplorerError:
    lines = [f"The files do not line up. {first_difference(alignment, gold, test)}"]
    if not alignment.has_equal_counts:
        counts = f"{len(alignment.gold):,} gold and {count(len(alignment.test), 'test sentence')}"
        lines.append(f"There are {counts}. Write (()) for a parse that failed.")
    unread = [problem for problem in (*gold.problems, *test.problems) if problem.line is None]
    return ExplorerError("\n".join([*lines, *(f"{problem}." for problem in unread[:1])]))


def _quote(slot: Slot, word: int) -> str:
    place = f"  {slot.place.file}, line {slot.place.line}"
    if slot.tree is None:
        return f"{place}: no tree"
    words, start = slot.tree.words(), max(word - _WORDS_BEFORE, 0)
    end = start + _WORDS_QUOTED
    before, after = "… " if start > 0 else "", " …" if end < len(words) else ""
    return f"{place}: “{before}{' '.join(words[start:end])}{after}”"


def _end(slots: Sequence[Slot], name: str) -> str:
    if not slots:
        return f"  {name}: no sentence"
    return f"  {slots[-1].place.file}: its last sentence is on line {slots[-1].place.line}"
