"""Dags and their features, as DOT."""

from explorer.draw.graphs import COLOURS, digraph, plain
from explorer.papers.fields.model.dag import Dag
from explorer.papers.fields.model.features import Feature
from explorer.papers.fields.model.occurrences import covered

_SMALL = 7
"""Up to so many nodes, every arc shows its attribute. In a larger dag, order stands for numbers."""
_LIT = {"color": COLOURS["orange"], "penwidth": "3.2"}


def dag_graph(
    dag: Dag, lit: Feature | None = None, waiting: int | None = None, at_fault: int | None = None
) -> str:
    """A shared node has a double ring. Occurrences of `lit` are in thick lines.

    The node that is `waiting` to be expanded, or `at_fault`, is labelled as such.
    """
    is_small = len(dag.labels) <= _SMALL
    dot = digraph(ranksep="0.16", nodesep="0.26" if is_small else "0.12", pad="0.06")
    children, shared = dag.children(), dag.shared()
    lit_nodes, lit_arcs = covered(dag, lit) if lit else (set(), set())
    for node, label in enumerate(dag.labels):
        style = {"style": "rounded,filled", "fillcolor": COLOURS["paper"], "color": COLOURS["grey"]}
        if not label:
            style["style"] += ",dashed"
        if node in shared:
            style |= {"peripheries": "2", "color": COLOURS["blue"], "fillcolor": COLOURS["tint"]}
        if node in lit_nodes:
            style |= _LIT | ({"penwidth": "2.2"} if node in shared else {})
        if node in (waiting, at_fault):
            note, colour = ("next", "green") if node == waiting else ("clash", "pink")
            style |= {"xlabel": f"<<font color='{COLOURS[colour]}'><b> {note} </b></font>>"}
            style |= {"color": COLOURS[colour], "penwidth": "2.4"}
        size = {"width": "0.38", "height": "0.32", "margin": "0.07,0.02", "fontsize": "16"}
        dot.node(f"n{node}", plain(label or " "), **size, **style)
    for node, below in enumerate(children):
        for place, (name, child) in enumerate(below.items(), 1):
            style = {"color": COLOURS["grey"], "fontcolor": COLOURS["grey"], "fontsize": "13"}
            if is_small or name != str(place):
                style["label"] = plain(f" {name}")
            if child in shared:
                style |= {"color": COLOURS["blue"], "fontcolor": COLOURS["blue"]}
            if not name.isdigit():
                style["style"] = "dashed"
            if (node, name) in lit_arcs:
                style |= _LIT
            dot.edge(f"n{node}", f"n{child}", arrowsize="0.55", **style)
        if sum(map(str.isdigit, below)) > 1:
            dot.node(f"n{node}", ordering="out")
    return str(dot.source)
