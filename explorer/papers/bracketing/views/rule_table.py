"""Bracketing rules in a list that scrolls, each beside a picture of its rotation."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from explorer.app.components import mount_for_action
from explorer.papers.bracketing.model.notation import Entry
from explorer.papers.bracketing.model.rules import Operation
from explorer.papers.bracketing.views.rotation import draw_rotation, wording


class Action(NamedTuple):
    kind: str
    """This is `open` or, in a list that can be edited, `on`, `off`, `move` or `remove`."""
    position: int
    to: int


def show_rule_table(
    entries: Sequence[Entry],
    columns: Mapping[str, Sequence[str]],
    key: str,
    current: int | None = None,
    is_editable: bool = False,
) -> Action | None:
    """Show the rules, and return what the user just did. The row `current` is kept in sight."""
    rows = [
        [wording(entry.rule), entry.rule.operation.name, entry.is_on, counts]
        for entry, *counts in zip(entries, *columns.values(), strict=True)
    ]
    content = {
        "header": list(columns),
        "rows": rows,
        "pictures": {operation.name: draw_rotation(operation) for operation in Operation},
        "isEditable": is_editable,
    }
    data = {"content": content, "current": current}
    action = mount_for_action(__file__, key, data)
    if not action or action["position"] >= len(rows):
        return None
    # A click on rows that the server has since changed would hit another rule.
    is_fresh = str(entries[action["position"]].rule) == action["rule"]
    return Action(action["kind"], action["position"], action["to"]) if is_fresh else None
