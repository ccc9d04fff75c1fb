"""Tables as CSV that a spreadsheet opens safely."""

import csv
import io
import unicodedata
from collections.abc import Sequence

Value = str | int | float | None
"""What a cell holds. Pass numbers as numbers: the text "-1" is guarded like any other."""

_FORMULA_SIGNS = ("=", "+", "-", "@")


def to_csv(header: Sequence[str], rows: Sequence[Sequence[Value]]) -> str:
    """Write a table. Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    file = io.StringIO()
    # Quotes keep text whole in the spreadsheets that also split lines at semicolons or tabs.
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerows([_guarded(cell) for cell in row] for row in [header, *rows])
    return file.getvalue()


def csv_file(header: Sequence[str], rows: Sequence[Sequence[Value]]) -> bytes:
    return to_csv(header, rows).encode("utf-8-sig")  # Excel needs the mark to read UTF-8


def _guarded(cell: Value) -> Value:
    if not isinstance(cell, str):
        return cell
    # Some spreadsheets skip leading space, and read full-width signs as plain ones.
    is_formula = unicodedata.normalize("NFKC", cell).lstrip().startswith(_FORMULA_SIGNS)
    return f"'{cell}" if is_formula else cell
