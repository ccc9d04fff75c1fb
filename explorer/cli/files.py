"""The files that a command writes."""

from contextlib import suppress
from pathlib import Path

from explorer.bundled import SAMPLE
from explorer.errors import ExplorerError
from explorer.treebank.files import expanded
from explorer.treebank.treebank import Treebank


def refuse_to_overwrite(output: Path, paths: list[Path] | None, treebank: Treebank) -> None:
    read = {place.file for place in treebank.corpus.places}
    read |= {problem.file for problem in treebank.problems}
    inputs = [*paths, *map(Path, read)] if paths else [SAMPLE]
    for path in inputs:
        with suppress(OSError):  # a new file, or a zip's member
            if expanded(output).samefile(expanded(path)):
                raise ExplorerError(f"{output}: it is one of the input files. Choose another name.")


def write_text(output: Path, text: str) -> None:
    try:
        expanded(output).write_bytes(text.encode())
    except OSError as error:
        raise ExplorerError(f"{output}: it cannot be written ({error.strerror}).") from None
