"""A table in large type whose cells can be clicked. Its script sets text only, never markup."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

from explorer.app.components import mount_for_action


@dataclass(frozen=True)
class Cell:
    text: str
    action: str | None = None
    """What `show_table` returns when the cell is clicked."""
    hint: str = ""
    style: str = ""
    """Classes from table.css."""
    share: float = 0
    """From 0 to 1: the length of a `bar`, or the depth of a `heat` cell's shade."""
    aside: str | None = None
    """Fainter text beside the number, or under it in a `stacked` table."""
    marks: tuple[float, ...] = ()
    """For a `whiskers` cell, from 0 to 1: where its bar starts and ends, and its interval."""


def show_table(
    header: Sequence[Cell], rows: Sequence[Sequence[Cell]], key: str, style: str = ""
) -> str | None:
    """Show a table, and return the action of any cell just clicked. First cells name their rows."""
    data = {
        "header": [asdict(cell) for cell in header],
        "rows": [[asdict(cell) for cell in row] for row in rows],
        "style": style,
    }
    action: str | None = mount_for_action(__file__, key, data)
    return action
