"""Ask for a lesson's file, from the app, the command line or Python.

Streamlit's headless runner replaces `__main__` and the runtime of the process that it runs in. That
would break a server or a notebook, so the pages are drawn in another process.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from explorer.app.lessons.handout.credits import Quoted, quoted
from explorer.bundled import LESSONS
from explorer.errors import ExplorerError
from explorer.evaluation.plugins import plugin_files
from explorer.runtime.options import options_of
from explorer.runtime.progress import Progress, quiet
from explorer.runtime.writing import write_file
from explorer.treebank.decoding import decode_file
from explorer.treebank.files import expanded
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank, load

_WORKER = "from explorer.app.lessons.handout.worker import main; main()"


@dataclass(frozen=True)
class Order:
    text: str
    """The lesson's Markdown."""
    file: str
    """Messages call the lesson by this name."""
    treebanks: Sequence[Quoted]
    """The first is the chosen one. A step's link may name the others."""
    sidebar: Mapping[str, list[str]]
    """The preparation, split and decoding, as a link has them."""
    is_for_classroom: bool = False


def write_lesson(
    lesson: str | os.PathLike[str],
    path: str | os.PathLike[str],
    treebank: Treebank | None = None,
    *,
    split: Split = Split(),
    progress: Progress = quiet,
) -> None:
    """Write a lesson as one HTML file that opens with no server and no network.

    `lesson` is a bundled lesson's name, or a lesson's file. Its numbers are computed on `treebank`,
    which is by default the model-labelled sample.
    """
    text = _read(lesson)
    treebank = load() if treebank is None else treebank
    sidebar = _as_link(treebank.preparation) | _as_link(split)
    order = Order(text, os.fspath(lesson), [quoted(treebank.corpus)], sidebar)
    write_file(path, make(order, progress))


def lesson_file(lesson: str | os.PathLike[str]) -> Path:
    """Return the file of the bundled lesson with this name, or else the file with this name."""
    bundled = {file.stem: file for file in sorted(LESSONS.glob("*.md"))}
    file = bundled.get(os.fspath(lesson)) or expanded(lesson)
    if not os.path.exists(file):
        raise ExplorerError(
            f"{lesson}: there is no such lesson or file. The lessons are: {', '.join(bundled)}."
        )
    return file


def _read(lesson: str | os.PathLike[str]) -> str:
    try:
        return decode_file(lesson_file(lesson).read_bytes(), os.fspath(lesson))[0]
    except OSError as error:
        raise ExplorerError(f"{lesson}: it cannot be read ({error.strerror}).") from None


def _as_link(options: object) -> dict[str, list[str]]:
    values = {
        option.link: getattr(options, name) or 0  # a link has 0 for False and for None
        for name, option in options_of(type(options)).items()
        if option.link
    }
    return {link: ["1" if value is True else str(value)] for link, value in values.items()}


def make(order: Order, progress: Progress) -> str:
    """Return the file's text. If `progress` raises, the other process ends at once."""
    # The worker must import this very package, and nothing from the current folder.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    worker = subprocess.Popen(
        [sys.executable, "-P", "-c", _WORKER],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=environment,
    )
    messages: SimpleQueue[tuple[str, Any]] = SimpleQueue()
    threading.Thread(target=_converse, args=(worker, order, messages), daemon=True).start()
    kind, content = "progress", ("Starting", 0.0)
    try:
        while kind == "progress":
            progress(*content)
            with suppress(Empty):
                kind, content = messages.get(timeout=0.2)
    finally:
        worker.kill()
        worker.wait()
    if kind == "error":
        raise ExplorerError(str(content))
    return str(content)


def _converse(
    worker: "subprocess.Popen[bytes]", order: Order, messages: SimpleQueue[tuple[str, Any]]
) -> None:
    """Send the order, and pass on what comes back. Pipes keep an upload off the disk."""
    assert worker.stdin
    assert worker.stdout
    try:
        with suppress(OSError, EOFError, pickle.UnpicklingError), worker.stdin, worker.stdout:
            pickle.dump((order, plugin_files()), worker.stdin)
            worker.stdin.flush()
            while True:
                messages.put(pickle.load(worker.stdout))
    finally:
        cause = "the process that draws its pages ended early. It may have run out of memory"
        messages.put(("error", f"{order.file}: {cause}."))
