"""Any Graphviz graph, in the theme's colours, with nodes and arcs that can be clicked."""

import re

import streamlit as st

from explorer.app.components import mount_for_action
from explorer.draw.graphs import COLOURS, to_svg

_THEMED = {colour: name for name, colour in COLOURS.items()} | {"black": "ink", "white": "paper"}


def show_graph(
    dot: str, key: str, selected: str | None = None, height: int = 520, clicks: bool = True
) -> str | None:
    """The `id` of the node or arc that was just clicked. Only those given an `id` can be.

    Write the graph with `explorer.draw.graphs`. It is scaled to fit the width and `height`, but
    never too small to read: then it scrolls. `selected` is the `id` to mark.
    """
    svg = re.sub(r'\b(fill|stroke)="([#\w]+)"', _themed, to_svg(dot))
    data = {"svg": svg, "selected": selected, "height": height, "clicks": clicks}
    action: str | None = mount_for_action(__file__, key, data)
    return action


def graph_downloads(dot: str, stem: str) -> None:
    """Buttons for the files `stem`.dot and `stem`.svg. The stem must be unique on the page."""
    files = {"dot": (dot, "text/vnd.graphviz"), "svg": (to_svg(dot), "image/svg+xml")}
    for suffix, (text, mime) in files.items():
        name, icon = f"{stem}.{suffix}", ":material/download:"
        st.download_button(
            f"Graph as {suffix.upper()}", text, name, mime, name, on_click="ignore", icon=icon
        )


def _themed(paint: re.Match[str]) -> str:
    attribute, colour = paint.groups()
    return f'{attribute}="var(--{_THEMED[colour]})"' if colour in _THEMED else paint[0]
