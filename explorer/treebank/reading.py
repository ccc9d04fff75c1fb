"""Read one file, in whichever format it has, and keep a record of what was assumed.

To add a format, write a module in `formats/` that defines a `Format`, and name it in `FORMATS`.
Folders, zips and encodings are dealt with before a format sees the text, and the command line and
the Data page offer every format that is named here.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.runtime.options import check_options, option
from explorer.runtime.registry import Registry
from explorer.treebank.decoding import check_encoding, damaged_lines, decode
from explorer.treebank.text_cleanups import TEXT_STEPS
from explorer.treebank.tree_cleanups import TREE_STEPS
from explorer.trees.reader import BracketReader, Problem, plain_newlines
from explorer.trees.tree import Tree

MAX_PROBLEMS = 10_000
"""A file is given up once it has this many more problems than trees."""


class Format(NamedTuple):
    """The reader of one file format."""

    title: str
    recognises: Callable[[str], bool]
    """Tells whether a text is in this format. It sees most files, so it should be quick."""
    read: Callable[[str, "Contents"], None]
    """Adds a text's trees to the contents, and a problem for each sentence that is broken.

    It raises ExplorerError only if the text as a whole cannot be read.
    """
    extensions: tuple[str, ...] = ()
    """Files with these extensions are preferred, where a folder has trees in several kinds."""


FORMATS: Registry[Format] = Registry(
    {
        "round": "explorer.treebank.formats.penn:FORMAT",
        "square": "explorer.treebank.formats.square:FORMAT",
        "qtree": "explorer.treebank.formats.qtree:FORMAT",
    }
)
"""They are tried from the last to the first, which takes any text that no other recognises."""
CLEANUPS = {step.name: step.assumption for steps in (TEXT_STEPS, TREE_STEPS) for step in steps}


@dataclass(frozen=True)
class Reading:
    """How to read the files. Whatever is left unset is worked out from their content."""

    encoding: str | None = option(None, "The files' encoding, if it is not detected.")
    kinds: tuple[str, ...] = option(
        (), "In a folder or zip, read files with this extension.", flag="--kind"
    )
    notation: str | None = option(
        None, "The files' format, if it is not detected.", choices=tuple(FORMATS)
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
    """A choice that was made in reading some files, and the first place where it mattered."""

    setting: str
    """What overrides it: `encoding`, `notation`, or the name of a clean-up step."""
    message: str
    file: str
    line: int
    files: int = 1

    def __str__(self) -> str:
        others = f", and {self.files - 1:,} more" if self.files > 1 else ""
        return f"{self.message} ({self.file}, line {self.line}{others})"


@dataclass
class Contents:
    """What has been found in one file. The file's format fills it in."""

    file: str
    reading: Reading
    bracket_reader: BracketReader
    """All the files of a treebank share one, so that their trees share equal tokens."""
    trees: list[Tree] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    """The line on which each tree starts, from 1."""
    problems: list[Problem] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)

    def add_tree(self, line: int, tree: Tree) -> None:
        self.lines.append(line)
        self.trees.append(tree)

    def add_problem(self, problem: Problem) -> None:
        self.problems.append(problem)
        if len(self.problems) > MAX_PROBLEMS + len(self.trees):
            first = self.problems[0]
            raise ExplorerError(
                f"it was given up after more than {MAX_PROBLEMS:,} problems. "
                f"The first is on line {first.line}: {first.message}"
            )

    def assume(self, setting: str, message: str, line: int) -> None:
        self.assumptions.append(Assumption(setting, message, self.file, line))


def read_file(content: bytes, file: str, reading: Reading, reader: BracketReader) -> Contents:
    """Return what a file holds. If none of it can be read, the error does not name the file."""
    contents = Contents(file, reading, reader)
    text, guessed_encoding = decode(content, reading.encoding)
    text = plain_newlines(text)
    if not text.strip():
        raise ExplorerError("it is empty")
    if guessed_encoding:
        line = first_changed_line(text, text.encode("ascii", errors="ignore").decode())
        contents.assume("encoding", f"The encoding is {guessed_encoding}", line)
    contents.problems += [
        Problem(file, line, "a character could not be decoded, and shows as �")
        for line in damaged_lines(text)
    ]
    FORMATS[reading.notation or format_of(text)].read(text, contents)
    if not contents.trees and not contents.problems:
        raise ExplorerError("it holds only comments, markup or notes, and no tree")
    return contents


def format_of(text: str) -> str:
    """Return the name of the format that a text is in.

    >>> format_of("(S (NP owls) (VP hoot))"), format_of("[S [NP owls] [VP hoot]]")
    ('round', 'square')
    """
    return next(name for name in reversed(list(FORMATS)) if FORMATS[name].recognises(text))


def first_changed_line(before: str, after: str) -> int:
    pairs = zip(before.split("\n"), after.split("\n"), strict=True)
    return next((number for number, (old, new) in enumerate(pairs, 1) if old != new), 1)
