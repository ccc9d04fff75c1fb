"""Read a parser's output so that a failed parse keeps its place.

Each sentence has a *slot*, which holds a tree or nothing. Otherwise one failure would pair every
later parse with the wrong gold tree.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, part, quiet, reporting
from explorer.treebank.corpus import Place, read_corpus
from explorer.treebank.decoding import decode
from explorer.treebank.files import File, Source
from explorer.treebank.kinds import choose_files
from explorer.treebank.prepare import Preparation
from explorer.treebank.reading import Reading
from explorer.trees.reader import BracketReader, Problem, plain_newlines
from explorer.trees.tree import ROOT, ROOT_LABELS, Tree

NO_BRACKET = "no bracket"
"""Stands above the fragments of one parse. No file can spell this label, which has a space."""

_STRIPPING = Preparation(merge_unaries=False)
_NO_TREE = re.compile(r"\s*+|\s*+[^][()\s][^][()]*+(\([^][()]*+\)[^][()]*+)*+")
"""Nothing, or a message such as `Parse failed (too long)`."""
_FAILED_PARSE = re.compile(rf"\s*+(\(\s*+(?:{'|'.join(sorted(ROOT_LABELS))})[\s()]*+)?")


class Slot(NamedTuple):
    place: Place
    original: Tree | None = None
    tree: Tree | None = None
    """The original under ROOT, without function tags and empties. It is None if it has no word."""
    is_blank: bool = False
    """Whether this line has no tree, where others have one each: a failed parse, or spacing."""


class Slots(NamedTuple):
    name: str
    slots: Sequence[Slot]
    problems: Sequence[Problem]
    notes: Sequence[str]
    """What was chosen in reading, where there was a choice."""


def read_slots(
    source: Source, reading: Reading, reader: BracketReader, progress: Progress = quiet
) -> Slots:
    """Return every tree, lost tree and blank line, in reading order."""
    files, kinds = choose_files(source, reading.kinds)
    notes = []
    if passed_over := [str(kind) for kind in kinds if not kind.is_read]:
        read = ", ".join(str(kind) for kind in kinds if kind.is_read)
        notes.append(f"{source.name}: read {read}, and passed over {', '.join(passed_over)}.")
    try:
        corpus = read_corpus([source], reading, part(progress, 0, 0.5), reader)
    except ExplorerError:
        failures = _only_failures(files, reading)
        if not failures:
            raise
        lost = [slot.place for slot in failures if not slot.is_blank]
        problems = [Problem(*place, "the parse is empty", lost_tree=True) for place in lost]
        return Slots(source.name, failures, problems, notes)

    notes += (f"Assumed: {assumption}." for assumption in corpus.assumptions)
    trees = reporting(corpus.trees, "Preparing", part(progress, 0.5, 1))
    with building_trees():
        slots = [
            Slot(place, tree, _strip(tree))
            for place, tree in zip(corpus.places, trees, strict=True)
        ]
    slots += [
        Slot(Place(problem.file, problem.line))
        for problem in corpus.problems
        if problem.lost_tree and problem.line
    ]
    starts: defaultdict[str, set[int]] = defaultdict(set)
    for slot in slots:
        starts[slot.place.file].add(slot.place.line)
    for file in files:
        slots += _blanks(file.name, _lines(file, reading), starts[file.name])
    slots.sort(key=lambda slot: slot.place)
    return Slots(source.name, slots, corpus.problems, notes)


def by_line(slots: Sequence[Slot]) -> list[Slot]:
    """Join the trees that start on one line, as the fragments of one parse."""
    joined = []
    for place, group in groupby(slots, key=lambda slot: slot.place):
        first, *others = parts = list(group)
        originals = tuple(slot.original for slot in parts if slot.original)
        if not others:
            joined.append(first)
        elif len(originals) < len(parts):  # one of them could not be read
            joined.append(Slot(place))
        else:
            joined.append(Slot(place, Tree(NO_BRACKET, originals), _strip(Tree(ROOT, originals))))
    return joined


def _strip(tree: Tree) -> Tree | None:
    while tree.label in ROOT_LABELS and len(tree.children) == 1:  # a root may be wrapped in another
        inner = tree.children[0]
        if isinstance(inner, str) or inner.is_tag or inner.label not in ROOT_LABELS:
            break
        tree = inner
    return _STRIPPING.apply(tree)


def _lines(file: File, reading: Reading) -> list[str]:
    """Return a file's lines. There are none if it cannot be read, which the reader reports."""
    try:
        text = decode(file.read(), reading.encoding).text
    except ExplorerError:
        return []
    lines = plain_newlines(text).split("\n")
    return lines if lines[-1] else lines[:-1]


def _blanks(file: str, lines: list[str], starts: set[int]) -> list[Slot]:
    """Return a slot for each line with no tree, unless the file's trees run over several lines."""
    others = [(number, line) for number, line in enumerate(lines, 1) if number not in starts]
    continued = sum(line.count(")") > line.count("(") for _, line in others)
    if 2 * continued > len(starts):
        return []
    return [
        Slot(Place(file, number), is_blank=True)
        for number, line in others
        if _NO_TREE.fullmatch(line)
    ]


def _only_failures(files: list[File], reading: Reading) -> list[Slot]:
    """Return the slots of a parser that failed on every sentence, or none if it parsed any."""
    slots = []
    for file in sorted(files, key=lambda file: file.name):
        for number, line in enumerate(_lines(file, reading), 1):
            if not _FAILED_PARSE.fullmatch(line):
                return []
            slots.append(Slot(Place(file.name, number), is_blank=not line.strip()))
    return slots
