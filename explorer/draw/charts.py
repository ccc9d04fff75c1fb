"""Charts of scores and statistics."""

from collections import Counter
from collections.abc import Sequence

import altair as alt
import pandas as pd

from explorer.evaluation.estimation import Growth
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.titles import titles_of

BLUE, ORANGE, GREY = "#2f86c5", "#d9822b", "#8a929c"
TICKS = ",~f"
"""The format for an axis that may hold one value only, which would be labelled 100.000000."""
CONFIG = alt.Config(
    axis=alt.AxisConfig(labelFontSize=13, titleFontSize=13, labelFlush=False),
    legend=alt.LegendConfig(orient="top", labelFontSize=13),
)


def score_chart(evaluations: Sequence[Evaluation]) -> alt.LayerChart:
    """Chart each pipeline's precision, recall and F1 in a row, on one scale."""
    measures = {"Precision": "precision", "Recall": "recall", "F1": "f1"}
    titles = titles_of(column.name for column in evaluations)
    rows = pd.DataFrame(
        {"Pipeline": titles[column.name], "Measure": measure, "Percent": getattr(column, key)}
        for column in evaluations
        for measure, key in measures.items()
    )
    base = alt.Chart(rows).encode(
        alt.Y("Pipeline:N", sort=None, title=None).axis(labelLimit=220, grid=True),
        alt.X("Percent:Q", title="Percent (the axis does not start at 0)")
        .scale(zero=False, padding=20)
        .axis(tickCount=6, format=TICKS),
    )
    points = base.mark_point(filled=True, size=150, opacity=1).encode(
        alt.Color("Measure:N", title=None).scale(domain=list(measures), range=[BLUE, ORANGE, GREY]),
        alt.Shape("Measure:N", title=None).scale(
            domain=list(measures), range=["triangle-up", "square", "circle"]
        ),
        tooltip=["Pipeline", "Measure", alt.Tooltip("Percent:Q", format=".2f")],
    )
    lines = base.mark_line(color=GREY).encode(detail="Pipeline:N")
    return alt.LayerChart(layer=[lines, points], height=100 + 28 * len(evaluations), config=CONFIG)


def histogram(sizes: Counter[int], title: str) -> alt.Chart:
    """Chart how many trees have each size."""
    rows = pd.DataFrame(sorted(sizes.items()), columns=["Size", "Trees"])
    bars = alt.Chart(rows, height=250, config=CONFIG).mark_bar(color=BLUE, binSpacing=0)
    chart: alt.Chart = bars.encode(
        alt.X("Size:Q", title=title)
        .bin(maxbins=50, minstep=1)
        .axis(format="d", labelSeparation=12),
        alt.Y("sum(Trees):Q", title="Trees").axis(tickMinStep=1),
    )
    return chart


def frequency_chart(counts: Counter[str], title: str, top: int = 10) -> alt.Chart:
    rows = pd.DataFrame(counts.most_common(top), columns=["Name", "Count"])
    bars = alt.Chart(rows, height=250, config=CONFIG).mark_bar(color=BLUE)
    chart: alt.Chart = bars.encode(
        alt.Y("Name:N", sort=None, title=None).axis(labelOverlap=False, labelFlush=False),
        alt.X("Count:Q", title=title).axis(format=",d", tickCount=3, tickMinStep=1),
        tooltip=["Name", alt.Tooltip("Count:Q", format=",")],
    )
    return chart


def growth_chart(points: Sequence[Growth]) -> alt.Chart:
    curves = {"All rules": "rules", "Seen only once": "seen_once"}
    rows = pd.DataFrame(
        {"Trees": point.trees, "Curve": curve, "Rules": getattr(point, key)}
        for point in [Growth(0, 0, 0), *points]
        for curve, key in curves.items()
    )
    lines = alt.Chart(rows, height=280, config=CONFIG).mark_line(strokeWidth=3)
    chart: alt.Chart = lines.encode(
        alt.X("Trees:Q", title="Trees read").axis(format=",d", tickCount=8, tickMinStep=1),
        alt.Y("Rules:Q", title="Different rules").axis(format=",d", tickMinStep=1),
        alt.Color("Curve:N", title=None).scale(domain=list(curves), range=[BLUE, ORANGE]),
        alt.StrokeDash("Curve:N", title=None).scale(domain=list(curves), range=[[1, 0], [6, 4]]),
        tooltip=["Curve", alt.Tooltip("Trees:Q", format=","), alt.Tooltip("Rules:Q", format=",")],
    )
    return chart
