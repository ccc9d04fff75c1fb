"""Trees as their files have them, with where each came from and what went wrong."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, quiet, reporting
from explorer.treebank.decoding import decode
from explorer.treebank.files import MAX_BYTES, File, Source, too_large
from explorer.treebank.kinds import Kind, choose_files
from explorer.treebank.reading import Assumption, Reading, read_file
from explorer.trees.reader import BracketReader, Problem, plain_newlines
from explorer.trees.tree import Tree
from explorer.wording import count

_PROBLEMS_QUOTED = 3

_BEFORE, _AFTER, _WIDTH = 2, 10, 600


class Place(NamedTuple):
    file: str
    line: int


@dataclass(frozen=True, eq=False)
class Corpus:
    digest: str
    """It is equal for equal files read in the same way, so results can be cached by content."""
    trees: Sequence[Tree] = field(repr=False)
    places: Sequence[Place] = field(repr=False)
    problems: Sequence[Problem] = field(repr=False)
    kinds: Sequence[Kind]
    assumptions: Sequence[Assumption] = ()

    @property
    def passed_over(self) -> list[Kind]:
        return [kind for kind in self.kinds if not kind.is_read]


def read_corpus(
    sources: Sequence[Source],
    reading: Reading,
    progress: Progress = quiet,
    reader: BracketReader | None = None,
) -> Corpus:
    """Read the files in code-point order of their paths. Fails only if no tree can be read.

    Corpora that share a `reader` share their tokens, and the second is read faster.
    """
    files: list[File] = []
    kinds: list[Kind] = []
    for source in sources:
        chosen, present = choose_files(source, reading.kinds)
        files += chosen
        kinds += present
        if sum(file.size for file in files) > MAX_BYTES:
            raise too_large(source.name)
    files.sort(key=lambda file: file.name)

    reader = reader or BracketReader()
    digest, size = hashlib.sha256(repr(reading).encode()), 0
    trees: list[Tree] = []
    places: list[Place] = []
    problems: list[Problem] = []
    assumptions: dict[str, Assumption] = {}
    with building_trees():
        for file in reporting(files, "Reading", progress):
            try:
                content = file.read(MAX_BYTES - size + 1)
                size += len(content)
                if size > MAX_BYTES:  # gzip does not tell its size beforehand
                    break
                contents = read_file(content, file.name, reading, reader)
            except ExplorerError as error:
                problems.append(Problem(file.name, None, str(error)))
                continue
            digest.update(hashlib.sha256(content).digest())
            trees += contents.trees
            places += [Place(file.name, line) for line in contents.lines]
            problems += contents.problems
            for assumed in contents.assumptions:
                first = assumptions.get(assumed.message)
                counted = first._replace(files=first.files + 1) if first else assumed
                assumptions[assumed.message] = counted
    if size > MAX_BYTES:
        raise too_large(file.name)
    if not trees:
        raise _no_trees(problems)
    found = tuple(trees), tuple(places), tuple(problems)
    return Corpus(digest.hexdigest(), *found, tuple(kinds), tuple(assumptions.values()))


def _no_trees(problems: list[Problem]) -> ExplorerError:
    lines = ["No tree could be read.", *(f"{problem}." for problem in problems[:_PROBLEMS_QUOTED])]
    if len(problems) > _PROBLEMS_QUOTED:
        lines.append(f"And {count(len(problems) - _PROBLEMS_QUOTED, 'more problem')}.")
    lines.append("A tree looks like (S (NP (NNS Owls)) (VP (VBP hoot))).")
    return ExplorerError("\n".join(lines))


def lines_around(sources: Sequence[Source], name: str, line: int, encoding: str | None) -> str:
    """Return the numbered lines of a file around a problem. They are read again, not kept."""
    file = next((file for source in sources for file in source.files if file.name == name), None)
    if file is None:
        raise ExplorerError(f"{name}: it is no longer there.")
    lines = plain_newlines(decode(file.read(), encoding).text).rstrip().split("\n", line + _AFTER)
    numbers = range(max(line - _BEFORE, 1), min(line + _AFTER, len(lines)) + 1)
    width = len(str(numbers.stop))
    return "\n".join(
        f"{'→' if number == line else ' '} {number:>{width}} │ {_shortened(lines[number - 1])}"
        for number in numbers
    )


def _shortened(line: str) -> str:
    return line if len(line) <= _WIDTH else f"{line[:_WIDTH]}…"
