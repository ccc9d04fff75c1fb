"""Draw dags with Graphviz, and lay them out side by side."""

from collections.abc import Iterator, Sequence

import streamlit as st

from explorer.app.components.graph import show_graph
from explorer.app.internals import Container
from explorer.app.text import say
from explorer.draw.graphs import COLOURS, digraph, plain
from explorer.papers.fields.model.corpus import Corpus
from explorer.papers.fields.model.dag import Dag
from explorer.papers.fields.model.features import Feature, covered
from explorer.papers.fields.views import settings as link
from explorer.wording import count

MAX_PER_ROW = 4
_MAX_NODES_DRAWN = 150
_MAX_LETTERS = 60
_SMALL = 7
"""Up to so many nodes, every arc shows its attribute. In a larger dag, order stands for numbers."""
_MARKED = {"color": COLOURS["orange"], "penwidth": "3.2"}


def per_row(dags: Sequence[Dag]) -> int:
    """Return how many dags fit across the page, going by the median size."""
    nodes = sorted(len(dag.labels) for dag in dags)[len(dags) // 2]
    return MAX_PER_ROW if nodes <= 8 else 3 if nodes <= 16 else 2


def cards(number: int, columns: int) -> Iterator[Container]:
    """Yield boxes of equal height. A row is laid out only when its first box is asked for."""
    for first in range(0, number, columns):
        for column in st.columns(columns, gap="xsmall")[: number - first]:
            yield column.container(border=True, gap="xxsmall", height="stretch")


def show_dag(
    dag: Dag,
    key: str,
    height: int = 200,
    marked: Feature | None = None,
    waiting: int | None = None,
    at_fault: int | None = None,
) -> None:
    if len(dag.labels) > _MAX_NODES_DRAWN:
        say(f"Its {len(dag.labels):,} nodes are too many to draw.", kind="small")
    else:
        show_graph(dag_graph(dag, marked, waiting, at_fault), key, height=height, clicks=False)


def quoted(sentence: str) -> str:
    return f"“{sentence[:_MAX_LETTERS]}…”" if len(sentence) > _MAX_LETTERS else f"“{sentence}”"


def name(index: int) -> str:
    return f"x{index + 1}"


def page_of(corpus: Corpus) -> range:
    """Return the indices of the dags on show."""
    size = per_row(corpus.dags)
    first = min(link.PAGE.value - 1, (len(corpus) - 1) // size) * size
    return range(first, min(first + size, len(corpus)))


def turn_to(corpus: Corpus, index: int) -> None:
    link.PAGE.set(index // per_row(corpus.dags) + 1)


def show_pager(corpus: Corpus) -> None:
    shown = page_of(corpus)
    if len(shown) == len(corpus):
        return
    for label, side, to in ("Earlier", "left", shown.start - 1), ("More dags", "right", shown.stop):
        st.button(
            label,
            icon=f":material/chevron_{side}:",
            disabled=not 0 <= to < len(corpus),
            on_click=turn_to,
            args=(corpus, to),
        )


def show_corpus(
    corpus: Corpus, height: int, marked: Feature | None = None, notes: Sequence[str] = ()
) -> None:
    """Draw the page's dags, each under its name and its note, or else its count and words."""
    shown = page_of(corpus)
    for place, card in enumerate(cards(len(shown), per_row(corpus.dags))):
        index = shown[place]
        with card:
            plain = f"{quoted(corpus.sentence(index))}, seen {count(corpus.counts[index], 'time')}"
            say(notes[index] if notes else plain, lead=name(index), kind="small")
            show_dag(corpus.dags[index], f"corpus-dag-{place}", height, marked)


def dag_graph(
    dag: Dag, marked: Feature | None = None, waiting: int | None = None, at_fault: int | None = None
) -> str:
    """Return DOT, with a double ring on a shared node and thick lines on the `marked` feature.

    The node that is `waiting` to be expanded, or `at_fault`, is labelled as such.
    """
    is_small = len(dag.labels) <= _SMALL
    dot = digraph(ranksep="0.16", nodesep="0.26" if is_small else "0.12", pad="0.06")
    children, shared = dag.children(), dag.shared()
    marked_nodes, marked_arcs = covered(dag, marked) if marked else (set(), set())
    for node, label in enumerate(dag.labels):
        style = {"style": "rounded,filled", "fillcolor": COLOURS["paper"], "color": COLOURS["grey"]}
        if not label:
            style["style"] += ",dashed"
        if node in shared:
            style |= {"peripheries": "2", "color": COLOURS["blue"], "fillcolor": COLOURS["tint"]}
        if node in marked_nodes:
            style |= _MARKED | ({"penwidth": "2.2"} if node in shared else {})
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
            if (node, name) in marked_arcs:
                style |= _MARKED
            dot.edge(f"n{node}", f"n{child}", arrowsize="0.55", **style)
        if sum(map(str.isdigit, below)) > 1:
            dot.node(f"n{node}", ordering="out")
    return str(dot.source)
