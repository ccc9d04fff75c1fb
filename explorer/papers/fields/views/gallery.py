"""Dags side by side."""

from collections.abc import Sequence

import streamlit as st

from explorer.app.components.graph import show_graph
from explorer.app.text import say
from explorer.papers.fields.model.corpus import Corpus
from explorer.papers.fields.model.dag import Dag
from explorer.papers.fields.model.features import Feature
from explorer.papers.fields.views import settings as link
from explorer.papers.fields.views.dag_graphs import dag_graph

MAX_ABREAST = 4
_MAX_NODES_DRAWN = 150
_MAX_LETTERS = 60


def abreast(dags: Sequence[Dag]) -> int:
    """How many fit across the page, judged by one of middling size."""
    nodes = sorted(len(dag.labels) for dag in dags)[len(dags) // 2]
    return MAX_ABREAST if nodes <= 8 else 3 if nodes <= 16 else 2


def show_dag(
    dag: Dag,
    key: str,
    height: int = 200,
    lit: Feature | None = None,
    waiting: int | None = None,
    at_fault: int | None = None,
) -> None:
    if len(dag.labels) > _MAX_NODES_DRAWN:
        say(f"Its {len(dag.labels):,} nodes are too many to draw.", kind="small")
    else:
        show_graph(dag_graph(dag, lit, waiting, at_fault), key, height=height, clicks=False)


def quoted(sentence: str) -> str:
    return f"“{sentence[:_MAX_LETTERS]}{'…' * (len(sentence) > _MAX_LETTERS)}”"


def name(index: int) -> str:
    return f"x{index + 1}"


def page_of(corpus: Corpus) -> range:
    """The indices of the dags on show."""
    size = abreast(corpus.dags)
    first = min(link.PAGE.value - 1, (len(corpus) - 1) // size) * size
    return range(first, min(first + size, len(corpus)))


def turn_to(corpus: Corpus, index: int) -> None:
    link.PAGE.set(index // abreast(corpus.dags) + 1)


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
    corpus: Corpus, height: int, lit: Feature | None = None, notes: Sequence[str] = ()
) -> None:
    """The page's dags, each under its name and its note, or else its count and words."""
    columns = st.columns(abreast(corpus.dags), gap="xsmall")
    for place, (index, column) in enumerate(zip(page_of(corpus), columns, strict=False)):
        with column, st.container(border=True, gap="xxsmall", height="stretch"):
            plain = f"× {corpus.counts[index]:,}  {quoted(corpus.sentence(index))}"
            say(notes[index] if notes else plain, lead=name(index), kind="small")
            show_dag(corpus.dags[index], f"corpus-dag-{place}", height, lit)
