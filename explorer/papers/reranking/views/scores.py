"""The scores of the PCFG, the field and the oracle, on the same n-best lists."""

from collections.abc import Mapping, Sequence

import altair as alt
import pandas as pd
import streamlit as st

from explorer.app import exports, settings
from explorer.app.components.table import Cell, show_table
from explorer.app.text import say
from explorer.draw.charts import BLUE, CONFIG, GREY, ORANGE, TICKS
from explorer.papers.reranking.experiments.review import Method, Review
from explorer.papers.reranking.views import settings as link
from explorer.papers.reranking.views.sentences import VERDICTS, open_sentences
from explorer.scoring.brackets import Score
from explorer.wording import count

_NAMES: dict[Method, str] = {"base": "PCFG", "field": "Field", "oracle": "Oracle"}


def show(review: Review) -> None:
    base, field, oracle = (curve[-1].f1 for curve in review.curves.values())
    low, high = review.improvement.interval
    unparsed = sum(not comparison.size for comparison in review.comparisons)
    sentences = count(len(review.comparisons), f"{settings.split().score_on} sentence")
    say(
        f"That is {field - base:+z.1f} (95% interval {low:+z.1f} to {high:+z.1f}) on {sentences}, "
        f"{unparsed:,} with no parse. An oracle would reach {oracle:.1f} on the same lists.",
        lead=f"The field takes F1 from {base:.1f} to {field:.1f}.",
    )
    left, right = st.columns([3, 2], gap="medium")
    left.altair_chart(list_length_chart({_NAMES[method]: c for method, c in review.curves.items()}))
    with right, st.container(gap="small"):
        _scores(review)
        _verdicts(review)
        _training(review)


def _scores(review: Review) -> None:
    header = ["Method", "Precision", "Recall", "F1"]
    rows: list[list[str | float]] = []
    cells = []
    for method, (*_, score) in review.curves.items():
        numbers = score.precision, score.recall, score.f1
        rows.append([_NAMES[method], *(round(number, 2) for number in numbers)])
        style = "best" if method == "field" else ""
        name = Cell(_NAMES[method], method, "Open the sentences")
        cells.append([name, *(Cell(f"{number:.1f}", method, style=style) for number in numbers)])
    if clicked := show_table([*map(Cell, header)], cells, "rerank-scores", "numeric"):
        link.BESIDE.set("oracle" if clicked == "oracle" else "base")
        open_sentences("better")
    exports.table_downloads("reranker", header, rows, "reranker")


def _verdicts(review: Review) -> None:
    counts = [Cell(f"{len(review.where(verdict)):,}", verdict) for verdict in VERDICTS]
    header = [Cell("The field's choice"), *map(Cell, VERDICTS.values())]
    if clicked := show_table(header, [[Cell("Sentences"), *counts]], "rerank-verdicts", "numeric"):
        open_sentences(clicked)


def _training(review: Review) -> None:
    field = review.field
    tried = ", ".join(f"{errors:,} at {variance}" for variance, errors in field.dev_errors.items())
    prior = f"The prior's variance is {field.variance}"
    prior += f", which errs least on dev: {tried}." if tried else "; no dev list could tune it."
    if tried and settings.split().score_on == "dev":
        prior += " That flatters these dev scores a little."
    say(
        f"It learned from {count(field.sentences, 'list')}, and chose "
        f"{count(len(field.features), 'feature')} of {field.considered:,}. {prior}",
        kind="small",
    )


def list_length_chart(curves: Mapping[str, Sequence[Score]]) -> alt.Chart:
    """Draw the F1 of the grammar, the field and the oracle, as the lists grow from one parse."""
    rows = pd.DataFrame(
        {"Method": name, "k": k, "F1": score.f1}
        for name, curve in curves.items()
        for k, score in enumerate(curve, start=1)
    )
    names = list(curves)
    lines = alt.Chart(rows, height=390, config=CONFIG).mark_line(strokeWidth=3)
    chart: alt.Chart = lines.encode(
        alt.X("k:Q", title="k, the parses in a list")
        .scale(zero=False, nice=False)
        .axis(format="d", tickCount=6, tickMinStep=1),
        alt.Y("F1:Q", title="F1 (the axis does not start at 0)")
        .scale(zero=False, padding=12)
        .axis(format=TICKS, tickCount=6),
        alt.Color("Method:N", title=None)
        .scale(domain=names, range=[GREY, BLUE, ORANGE])
        .legend(symbolType="stroke", symbolSize=700, symbolStrokeWidth=3),
        alt.StrokeDash("Method:N", title=None).scale(domain=names, range=[[2, 4], [1, 0], [8, 5]]),
        tooltip=["Method", "k", alt.Tooltip("F1:Q", format=".2f")],
    )
    return chart
