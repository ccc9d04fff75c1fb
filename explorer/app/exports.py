"""Buttons that download trees and tables. A file is made only when its button is clicked."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from explorer.app.text import say
from explorer.errors import ExplorerError
from explorer.export.formats import FORMATS
from explorer.export.latex import to_latex
from explorer.export.tables import Value, csv_file
from explorer.trees.tree import Tree


def tree_downloads(name: str, tree: Tree, stem: str) -> None:
    """Show a button for each format. `stem` names the files, and must be unique on the page."""
    obstacles = []
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(width=96):
            say("", lead=name[:1].upper() + name[1:])
        for key, format in FORMATS.items():
            try:
                format.check(tree)
            except ExplorerError as error:
                obstacles.append(str(error))
                continue
            # Forest and qtree share an extension, and must not share a name.
            file = f"{stem}{f'-{key}' if format.write_fragment else ''}{format.extensions[0]}"
            file_button(
                format.title, partial(format.write, tree), file, format.mime, f"{stem}-{key}"
            )
    for obstacle in obstacles:
        say(obstacle, kind="small")


def table_downloads(
    name: str, header: Sequence[str], rows: Sequence[Sequence[Value]], key: str
) -> None:
    """Show buttons for the files `name`.csv and `name`.tex."""
    csv = partial(csv_file, header, rows)
    with st.container(horizontal=True, gap="xsmall", width="content"):
        file_button("Table as CSV", csv, f"{name}.csv", "text/csv", f"{key}-csv")
        latex = partial(to_latex, header, rows)
        file_button("Table as LaTeX", latex, f"{name}.tex", "application/x-tex", f"{key}-latex")


def file_button(
    label: str, content: str | Callable[[], str | bytes], file: str, mime: str, key: str
) -> None:
    st.download_button(
        label, content, file, mime, key, on_click="ignore", icon=":material/download:"
    )
