"""Which files of a folder or zip to read.

A distribution often holds the same sentences several times: raw, tagged, bracketed without tags,
and in full. Only one kind of file is read, and a look inside a few of each kind decides which.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.treebank.files import File, Source
from explorer.treebank.reading import FORMATS, Reading, read_file
from explorer.trees.reader import BracketReader
from explorer.wording import count

DOCUMENTATION = "README"
NO_EXTENSION = "none"
_DOCUMENTATION = re.compile(r"(read_?me|licen[cs]e|copying|changelog)(\b|_)", re.IGNORECASE)
_FILES_SAMPLED, _BYTES_SAMPLED = 4, 2**14


class Kind(NamedTuple):
    """The files with one extension in a folder or zip."""

    name: str
    files: int
    is_read: bool

    def __str__(self) -> str:
        if self.name == NO_EXTENSION:
            return f"{count(self.files, 'file')} with no extension"
        return count(self.files, f"{self.name} file")


def choose_files(source: Source, wanted: Sequence[str]) -> tuple[list[File], list[Kind]]:
    """Return the files of the wanted kinds, or else of the best; and every kind that is there."""
    if not source.is_collection:
        return source.files, []
    groups: defaultdict[str, list[File]] = defaultdict(list)
    for file in sorted(source.files, key=lambda file: file.name):
        groups[_kind_of(file.name)].append(file)
    if wanted:
        chosen = [kind for kind in groups if _plain(kind) in map(_plain, wanted)]
    else:
        candidates = [kind for kind in groups if kind != DOCUMENTATION]
        if len(candidates) > 1:
            candidates.sort(key=lambda kind: _rank(kind, groups[kind]), reverse=True)
        chosen = candidates[:1]
    kinds = [Kind(kind, len(files), kind in chosen) for kind, files in sorted(groups.items())]
    if not chosen:
        missing = f"{' or '.join(wanted)} files" if wanted else "treebank files"
        there = ", ".join(map(str, kinds)) or "nothing"
        raise ExplorerError(f"{source.name}: there are no {missing} in it. It holds {there}.")
    return [file for kind in chosen for file in groups[kind]], kinds


def _plain(kind: str) -> str:
    return kind.lower().lstrip("*.")


def _kind_of(name: str) -> str:
    path = PurePosixPath(name.lower().removesuffix(".gz"))
    if _DOCUMENTATION.match(path.name):
        return DOCUMENTATION
    return path.suffix or NO_EXTENSION


def _rank(kind: str, files: list[File]) -> tuple[bool, bool, bool, int]:
    """Prefer trees to other text; then tagged words, a known extension, and more files."""
    items = words = tagged = 0
    for file in files[:: len(files) // _FILES_SAMPLED + 1]:
        try:
            content = file.read(_BYTES_SAMPLED)
            items += len(content.split())
            trees = read_file(content, file.name, Reading(), BracketReader()).trees
        except ExplorerError:
            continue
        tokens = [token for tree in trees for token in tree.tokens()]
        words += len(tokens)
        tagged += sum(not isinstance(token, str) for token in tokens)
    holds_trees = words > items / 20
    is_known = any(kind in format.extensions for format in FORMATS.values())
    return holds_trees, holds_trees and tagged > 0.9 * words, is_known, len(files)
