"""Graphs as DOT, and DOT as SVG. The wheel of `pygraphviz` brings Graphviz itself."""

import re
import threading
from functools import lru_cache

import graphviz

from explorer.draw.svg import xml_text

COLOURS = {
    "ink": "#1f2328",
    "grey": "#59636e",
    "faint": "#a3abb5",
    "paper": "#ffffff",
    "shade": "#eef0f3",
    "tint": "#dcebf8",
    "blue": "#0b66b0",
    "orange": "#b35400",
    "purple": "#7a45c7",
    "pink": "#c42456",
    "green": "#12805c",
}
"""These suit a white page. The app swaps each for its theme's, and leaves other colours alone."""

_FONT = "Liberation Sans,Arial,Helvetica,sans-serif"  # the first three have the same widths
_ONE_AT_A_TIME = threading.Lock()  # Graphviz keeps its state in globals


def digraph(**attributes: str) -> graphviz.Digraph:
    """Start a graph in the app's style. Its nodes' names must be plain: put text in labels."""
    ink = COLOURS["ink"]
    style = {"fontname": _FONT, "fontsize": "14", "fontcolor": ink, "color": ink}
    return graphviz.Digraph(
        graph_attr={"bgcolor": COLOURS["paper"], "fontname": _FONT, **attributes},
        node_attr={**style, "shape": "box", "style": "rounded"},
        edge_attr={**style, "arrowsize": "0.7"},
    )


def plain(text: str) -> str:
    r"""Return a label or tooltip that shows `text` as it is, with its line breaks.

    >>> print(plain("<PRP$> & \\N"))
    &lt;PRP$&gt; &amp; \\N
    """
    return r"\n".join(map(marked_up, text.split("\n")))


def marked_up(text: str) -> str:
    """Escape text for an HTML-like label. Graphviz reads backslashes even there."""
    return xml_text(text).replace("\\", "\\\\").replace("&#x27;", "'")


@lru_cache(maxsize=64)
def to_svg(dot: str) -> str:
    """Draw a graph as a standalone picture. Its `layout` attribute may name another engine."""
    import pygraphviz

    with _ONE_AT_A_TIME:
        svg: str = pygraphviz.AGraph(string=dot).draw(format="svg", prog="dot").decode()
    return re.sub(r"<!--.*?-->\n?", "", svg[svg.index("<svg") :], flags=re.DOTALL)
