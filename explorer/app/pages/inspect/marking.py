"""A class's outputs, marked in one table. A click opens one of them in Inspect's views."""

from collections.abc import Sequence
from functools import partial
from pathlib import PurePosixPath

import streamlit as st

from explorer.app import library, settings
from explorer.app.components.table import Cell
from explorer.app.pages.inspect import runs
from explorer.app.tables import show_numbers
from explorer.app.text import alert_later, say
from explorer.app.uploads import Upload, kept, show_slot, take_files
from explorer.app.work import Task, result
from explorer.errors import ExplorerError
from explorer.evaluation.marking import COLUMNS, MarkedOutput, each_file, mark
from explorer.runtime.progress import Progress
from explorer.scoring.evalb_parameters import EvalbParameters
from explorer.treebank.files import Source
from explorer.treebank.reading import Reading
from explorer.wording import count

_CLASS = "inspect-class"


def from_class() -> list[runs.Run]:
    """Ask for the files, show their marks, and return the run of the one that is open, if any."""
    gold, handed_in = kept(runs.VIEW).get("gold"), tuple(kept(_CLASS).values())
    is_ready = bool(gold and handed_in)
    title = "Files" if is_ready else "Mark a class: give the gold trees and everyone's output"
    with st.expander(title, expanded=not is_ready):
        left, right = st.columns(2)
        with left:
            show_slot(runs.VIEW, "gold", "Gold trees")
        with right:
            take_files("The outputs: several files, or a zip of them", _CLASS, _keep)
            if handed_in:
                st.button(f"Remove {count(len(handed_in), 'upload')}", on_click=_remove)
        reading, parameters = runs.show_options()
    if not (gold and handed_in):
        return []
    call = partial(_mark, gold, handed_in, reading, parameters)
    if not (marked := result(Task("Marking", call, weigh=lambda found: 20 * len(found)))):
        return []
    opened = _show_table(marked, gold.name)
    if not opened:
        return []
    say("", lead=opened.file)
    return [runs.scored(partial(_open, gold, handed_in, opened.file, reading, parameters))]


def _keep(files: list[tuple[str, bytes]]) -> None:
    """A file with the name of an earlier one replaces it, as a corrected homework should."""
    for name, content in files:
        upload = Upload(name, content, library.fingerprint([(name, content)]))
        try:
            each_file([upload.source()])  # A damaged zip is refused now, and blocks no other file.
            kept(_CLASS).keep(name, upload, len(content))
        except ExplorerError as error:
            alert_later(str(error))


def _remove() -> None:
    for upload in tuple(kept(_CLASS).values()):
        kept(_CLASS).discard(upload.name)
    settings.MARKED.reset()


def _outputs(handed_in: Sequence[Upload]) -> list[Source]:
    return each_file(upload.source() for upload in handed_in)


def _mark(
    gold: Upload,
    handed_in: Sequence[Upload],
    reading: Reading,
    parameters: EvalbParameters | None,
    progress: Progress,
) -> list[MarkedOutput]:
    return mark(gold.source(), _outputs(handed_in), reading, parameters, progress)


def _open(
    gold: Upload,
    handed_in: Sequence[Upload],
    file: str,
    reading: Reading,
    parameters: EvalbParameters | None,
    progress: Progress,
) -> runs.Run:
    output = next(one for one in _outputs(handed_in) if one.name == file)
    return runs.run_of(gold.source(), output, reading, parameters, progress)


def _show_table(marked: Sequence[MarkedOutput], gold: str) -> MarkedOutput | None:
    scored = {one.file: one for one in marked if one.scores}
    short = [PurePosixPath(one.file).name for one in marked]
    names = short if len(set(short)) == len(short) else [one.file for one in marked]
    rows = [
        [
            Cell(name, one.file if one.scores else None, one.file, _style(one)),
            *map(Cell, one.cells()),
            Cell(one.remark, style="remark left"),
        ]
        for name, one in zip(names, marked, strict=True)
    ]
    header = [Cell("File"), *map(Cell, COLUMNS.values()), Cell("First difference", style="left")]
    how = "as EVALB does" if settings.EVALB.value else "by labelled brackets"
    note = f"Scored against {gold}, {how}. Click a file to open it at its first difference."
    height = 230 if settings.MARKED.value in scored else 480
    if clicked := show_numbers("marks", header, rows, "numeric small", note, height):
        settings.MARKED.set(clicked)
        settings.VIEW.set("sentences")
        settings.ONLY.reset()
        settings.ORDER.set("reading")
        settings.SENTENCE.set(scored[clicked].sentence if clicked in scored else 0)
        st.rerun()
    return scored.get(settings.MARKED.value)


def _style(output: MarkedOutput) -> str:
    return "current" if output.file == settings.MARKED.value else ""
