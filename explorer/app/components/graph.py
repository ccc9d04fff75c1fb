"""Any Graphviz graph, in the theme's colours, with nodes and arcs that can be clicked."""

import re

from explorer.app.components import mount_for_action
from explorer.app.exports import file_button
from explorer.draw.graphs import COLOURS, to_svg

_THEMED = {colour: name for name, colour in COLOURS.items()} | {"black": "ink", "white": "paper"}


def show_graph(
    dot: str, key: str, selected: str | None = None, height: int = 520, clicks: bool = True
) -> str | None:
    """Show a graph, and return the `id` of the node or arc that was just clicked, if any.

    Write the graph with `explorer.draw.graphs`. It is scaled to fit the width and `height`, but
    never too small to read: then it scrolls. `selected` is the `id` to mark.
    """
    svg = re.sub(r'\b(fill|stroke)="([#\w]+)"', _themed, to_svg(dot))
    data = {"svg": svg, "selected": selected, "height": height, "clicks": clicks}
    action: str | None = mount_for_action(__file__, key, data)
    return action


def graph_downloads(dot: str, stem: str) -> None:
    """Show buttons for `stem`.dot and `stem`.svg. The stem must be unique on the page."""
    files = {"dot": (dot, "text/vnd.graphviz"), "svg": (to_svg(dot), "image/svg+xml")}
    for suffix, (text, mime) in files.items():
        name = f"{stem}.{suffix}"
        file_button(f"Graph as {suffix.upper()}", text, name, mime, name)


def _themed(paint: re.Match[str]) -> str:
    attribute, colour = paint.groups()
    return f'{attribute}="var(--{_THEMED[colour]})"' if colour in _THEMED else paint[0]
