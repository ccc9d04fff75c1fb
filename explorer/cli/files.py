"""The files that a command reads and writes."""

import os
import sys
from contextlib import suppress
from pathlib import Path

from explorer.bundled import SAMPLE
from explorer.cli.options import TreebankOptions
from explorer.cli.output import note
from explorer.errors import ExplorerError
from explorer.parsing.cfg.grammar import CFG
from explorer.parsing.cfg.reader import read_grammar
from explorer.runtime.writing import unwritable
from explorer.treebank.decoding import decode_file
from explorer.treebank.files import expanded
from explorer.treebank.treebank import Treebank


def read_text(path: Path) -> str:
    """Read a file that is no treebank. The name - stands for standard input."""
    if str(path) == "-" and not sys.stdin:
        raise ExplorerError("-: there is no standard input to read.")
    try:
        content = sys.stdin.buffer.read() if str(path) == "-" else expanded(path).read_bytes()
    except OSError as error:
        raise ExplorerError(f"{path}: it cannot be read ({error.strerror}).") from None
    text, assumed = decode_file(content, str(path))
    if assumed:
        note(f"Assumed: {path} is in {assumed}. Save it as UTF-8 to be sure.")
    return text


def check_output(
    output: Path, options: TreebankOptions, treebank: Treebank | None, *inputs: Path | None
) -> None:
    """Say before the work, not after it, that its result has nowhere to go."""
    if str(output) == "-":
        raise ExplorerError("Name the file to write: - does not stand for standard output here.")
    refuse_to_overwrite(output, options, treebank, *inputs)
    path = expanded(output)
    if os.path.isdir(path):
        raise unwritable(output, "it is a folder")
    if not os.path.isdir(path.parent):
        raise unwritable(output, "there is no such folder")
    if not os.access(path if os.path.exists(path) else path.parent, os.W_OK):
        raise unwritable(output, "permission is denied")


def refuse_to_overwrite(
    output: Path, options: TreebankOptions, treebank: Treebank | None, *others: Path | None
) -> None:
    read: set[str] = set()
    if treebank is not None:
        read.update(place.file for place in treebank.corpus.places)
        read.update(problem.file for problem in treebank.problems)
    inputs = [*options.paths, *map(Path, read)] if options.paths else [SAMPLE]
    for path in [*inputs, *(options.plugins or []), *filter(None, others)]:
        with suppress(OSError):  # a new file, or a zip's member
            if expanded(output).samefile(expanded(path)):
                raise ExplorerError(f"{output}: it is one of the input files. Choose another name.")


def read_grammar_file(path: Path) -> CFG:
    grammar = read_grammar(read_text(path), str(path))
    for assumption in grammar.notes:
        note(f"{path}: {assumption}")
    return grammar
