"""The textbook's CKY table as HTML: words along the top, and the cell [i, j] in row i, column j."""

from collections.abc import Collection, Mapping, Sequence
from html import escape

Span = tuple[int, int]


def draw_table(
    words: Sequence[str],
    cells: Mapping[Span, Mapping[str, str]],
    current: Span,
    sources: Collection[Span] = (),
    lit: Collection[tuple[Span, str]] = (),
    whole_cells: bool = False,
) -> str:
    """Draw each label with its value. A cell that `cells` lacks has not been reached yet.

    A click's action is `i-j label`, or with `whole_cells` just `i-j`.
    """

    def action(name: str, is_first: bool) -> str:
        return f' role="button" data-action="{escape(name)}" tabindex="{0 if is_first else -1}"'

    def cell(i: int, j: int) -> str:
        entries = []
        for at, (label, value) in enumerate(cells.get((i, j), {}).items()):
            style = "entry lit" if ((i, j), label) in lit else "entry"
            is_first = (i, j) == (current if cells.get(current) else (0, 1)) and not at
            click = "" if whole_cells else action(f"{i}-{j} {label}", is_first)
            parts = f"<bdi>{escape(label)}</bdi><span>{escape(value)}</span>"
            entries.append(f'<div class="{style}"{click}>{parts}</div>')
        state = "current" if (i, j) == current else "source" if (i, j) in sources else ""
        reached = "reached" if (i, j) in cells else "ahead"
        click = action(f"{i}-{j}", (i, j) == current) if whole_cells else ""
        content = f'<small>[{i}, {j}]</small><div class="entries">{"".join(entries)}</div>'
        return f'<td class="{reached} {state}"{click}>{content}</td>'

    start, end = current
    heads = (
        f'<th class="{"lit" if start <= at < end else ""}"><bdi>{escape(word)}</bdi></th>'
        for at, word in enumerate(words)
    )
    rows = (
        "<td></td>" * i + "".join(cell(i, j) for j in range(i + 1, len(words) + 1))
        for i in range(len(words))
    )
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return (
        f'<table class="cky"><thead><tr>{"".join(heads)}</tr></thead><tbody>{body}</tbody></table>'
    )
