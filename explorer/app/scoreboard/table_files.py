"""The full table as files. CSV has a line for each column; LaTeX keeps the layout, to print."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from explorer.evaluation.full_table import GOLD, LINES, PAPER, TRAIN_ON_TEST, Line, Record
from explorer.export.latex import to_latex
from explorer.export.tables import Value, csv_file


def downloads(records: Mapping[str, Record], with_paper: bool) -> None:
    button = partial(st.download_button, on_click="ignore", icon=":material/download:")
    with st.container(horizontal=True, gap="xsmall", width="content"):
        button("Table as CSV", partial(_csv, records), "scores.csv", "text/csv")
        latex = partial(_latex, records, with_paper)
        button("Table as LaTeX", latex, "scores.tex", "application/x-tex")


def _csv(records: Mapping[str, Record]) -> bytes:
    names = sorted(records, key=lambda name: name in (GOLD, TRAIN_ON_TEST))
    keys = list(dict.fromkeys(key for name in names for key in records[name]))
    return csv_file([*keys, "column"], [[*map(records[name].get, keys), name] for name in names])


def _latex(records: Mapping[str, Record], with_paper: bool) -> str:
    printed = {}
    for name, record in records.items():
        printed[name] = record
        if with_paper and name in PAPER:
            printed[f"{name} (Johnson 1998)"] = PAPER[name]
    rows = [
        [line.title, *(_value(line, record) for record in printed.values())]
        for line in LINES.values()
    ]
    return to_latex(["", *printed], rows)


def _value(line: Line, record: Record) -> Value:
    return line.text(record) if len(line.keys) > 1 else record.get(line.keys[0])
