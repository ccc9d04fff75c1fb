"""Read one file in whatever dialect it has, and keep a record of what was assumed."""

from dataclasses import dataclass, field
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.runtime.options import check_options, option
from explorer.treebank.decoding import check_encoding, damaged_lines, decode
from explorer.treebank.formats.qtree import from_qtree, from_square, notation_of
from explorer.treebank.text_cleanups import TEXT_STEPS, early
from explorer.treebank.tree_cleanups import TREE_STEPS, TreeStep, has_word_positions
from explorer.trees.reader import BracketReader, Problem, plain_newlines
from explorer.trees.tree import Tree

NOTATIONS = {"round": "round brackets", "square": "square brackets", "qtree": "LaTeX for qtree"}
CLEANUPS = {step.name: step.assumption for steps in (TEXT_STEPS, TREE_STEPS) for step in steps}

MAX_PROBLEMS = 10_000
"""A file is given up once it has this many more problems than trees."""

_may_number_words = early(r"\s[01]=|\)\t\w")


@dataclass(frozen=True)
class Reading:
    """Overrides for what is otherwise worked out from the files."""

    encoding: str | None = option(None, "The files' encoding, if it is not detected.")
    kinds: tuple[str, ...] = option(
        (), "In a folder or zip, read files with this extension.", flag="--kind"
    )
    notation: str | None = option(
        None, "The style of the brackets, if it is not detected.", choices=tuple(NOTATIONS)
    )
    always: tuple[str, ...] = option(
        (), "A clean-up step to run on every file.", choices=tuple(CLEANUPS), flag="--cleanup"
    )
    never: tuple[str, ...] = option(
        (), "A clean-up step to run on no file.", choices=tuple(CLEANUPS), flag="--no-cleanup"
    )

    def __post_init__(self) -> None:
        check_options(self)
        if self.encoding is not None:
            check_encoding(self.encoding)
        for name in self.always:
            if name in self.never:
                raise ExplorerError(f"The clean-up step “{name}” cannot run both always and never.")


class Assumption(NamedTuple):
    """One of two ways to read some files, and the first place where it mattered."""

    setting: str
    """`encoding`, `notation`, or the name of a clean-up step."""
    message: str
    file: str
    line: int
    files: int = 1

    def __str__(self) -> str:
        others = f", and {self.files - 1:,} more" if self.files > 1 else ""
        return f"{self.message} ({self.file}, line {self.line}{others})"


@dataclass
class Contents:
    """What one file holds."""

    file: str
    trees: list[Tree] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)

    def assume(self, setting: str, message: str, line: int) -> None:
        self.assumptions.append(Assumption(setting, message, self.file, line))


def read_file(content: bytes, file: str, reading: Reading, reader: BracketReader) -> Contents:
    """Raises ExplorerError, with no file name, if the file as a whole cannot be read."""
    contents = Contents(file)
    text, encoding = decode(content, reading.encoding)
    text = plain_newlines(text)
    if not text.strip():
        raise ExplorerError("it is empty")
    if encoding:
        line = _first_change(text, text.encode("ascii", errors="ignore").decode())
        contents.assume("encoding", f"The encoding is {encoding}", line)
    contents.problems += [
        Problem(file, line, "a character could not be decoded, and shows as �")
        for line in damaged_lines(text)
    ]
    text = _clean_text(_in_round_brackets(text, reading, contents), reading, contents)
    _read_trees(text, reader, contents)
    if _may_number_words(text) and has_word_positions(contents.trees):
        raise ExplorerError(
            "its words are numbered, as in (VB 0=Wake), and discontinuous trees are not supported"
        )
    for step in TREE_STEPS:
        if step.name in reading.always or (
            step.name not in reading.never and step.clue(text) and step.fits(contents.trees)
        ):
            _clean_trees(step, contents)
    if not contents.trees and not contents.problems:
        raise ExplorerError("it holds only comments, markup or notes, and no tree")
    return contents


def _in_round_brackets(text: str, reading: Reading, contents: Contents) -> str:
    notation = reading.notation or notation_of(text)
    if notation == "round":
        return text
    if not reading.notation:
        line = text.count("\n", 0, text.find("[")) + 1
        contents.assume("notation", f"The trees are written in {NOTATIONS[notation]}", line)
    return from_square(text) if notation == "square" else from_qtree(text)


def _clean_text(text: str, reading: Reading, contents: Contents) -> str:
    for step in TEXT_STEPS:
        if step.name in reading.always or (step.name not in reading.never and step.fits(text)):
            before, text = text, step.apply(text)
            if text != before:
                contents.assume(step.name, step.assumption, _first_change(before, text))
    return text


def _read_trees(text: str, reader: BracketReader, contents: Contents) -> None:
    for item in reader.read(text, contents.file):
        if isinstance(item, Problem):
            contents.problems.append(item)
            if len(contents.problems) > MAX_PROBLEMS + len(contents.trees):
                first = contents.problems[0]
                raise ExplorerError(
                    f"it was given up after more than {MAX_PROBLEMS:,} problems. "
                    f"The first is on line {first.line}: {first.message}"
                )
        else:
            contents.lines.append(item[0])
            contents.trees.append(item[1])


def _clean_trees(step: TreeStep, contents: Contents) -> None:
    cleaned = list(
        zip(contents.lines, contents.trees, map(step.apply, contents.trees), strict=True)
    )
    if changed := [line for line, before, after in cleaned if after is not before]:
        contents.assume(step.name, step.assumption, changed[0])
        contents.lines = [line for line, _, tree in cleaned if tree]
        contents.trees = [tree for _, _, tree in cleaned if tree]


def _first_change(before: str, after: str) -> int:
    pairs = zip(before.split("\n"), after.split("\n"), strict=True)
    return next((number for number, (old, new) in enumerate(pairs, 1) if old != new), 1)
