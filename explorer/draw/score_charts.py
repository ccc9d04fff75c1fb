"""Charts of scores with their uncertainty: intervals, tie orders, learning curves and speed."""

import math
from collections.abc import Mapping, Sequence
from itertools import cycle, islice
from typing import NamedTuple

import altair as alt
import pandas as pd

from explorer.draw.charts import BLUE, CONFIG, GREY, ORANGE, TICKS
from explorer.draw.point_labels import Side, place_labels
from explorer.evaluation.leaderboard import LeaderboardRow
from explorer.evaluation.learning import Point
from explorer.evaluation.ties import ORDERS, STANDARD, Ties
from explorer.evaluation.titles import title_of, titles_of

_COLOURS = GREY, ORANGE, "#2a9d78", "#c06fb0", BLUE, "#c9a800", "#d1495b"
_SHAPES = "circle", "triangle-up", "triangle-down", "diamond", "square", "cross"
_PIPELINES = alt.Y("Pipeline:N", sort=None, title=None).axis(labelLimit=150, labelOverlap=False)

_HEIGHT, _PLOT, _FONT_SIZE = 290, (480, 235), 13
_QUICKEST = 0.01


class Estimate(NamedTuple):
    value: float
    low: float
    high: float


def interval_chart(
    estimates: Mapping[str, Estimate], title: str, from_zero: bool = False
) -> alt.LayerChart:
    titles = titles_of(estimates)
    rows = pd.DataFrame({"Pipeline": titles[name], **e._asdict()} for name, e in estimates.items())
    base = alt.Chart(rows).encode(_PIPELINES)
    x = (
        alt.X("low:Q", title=title)
        .scale(zero=from_zero, nice=False, padding=20)
        .axis(tickCount=6, format=TICKS)
    )
    tooltip = [alt.Tooltip(f"{key}:Q", format=".2f") for key in Estimate._fields]
    layers = [
        base.mark_rule(color=BLUE, strokeWidth=3).encode(x, x2="high:Q"),
        base.mark_circle(color=BLUE, size=120, opacity=1).encode(x="value:Q", tooltip=tooltip),
    ]
    if from_zero:
        layers.append(alt.Chart().mark_rule(color=GREY, strokeWidth=2).encode(x=alt.datum(0)))
    return alt.LayerChart(layer=layers, height=70 + 22 * len(estimates), config=CONFIG)


def tie_chart(columns: Mapping[str, Ties]) -> alt.LayerChart:
    """Chart each pipeline's F1 in every tie order, over a band for the first pipeline's spread."""
    kinds = ["Standard order", "Other orders"]
    columns = {title: columns[name] for name, title in titles_of(columns).items()}
    rows = pd.DataFrame(
        {"Pipeline": name, "Order": ORDERS[order].title, "Kind": kinds[order != STANDARD], "F1": f1}
        for name, ties in columns.items()
        for order, f1 in reversed(list(ties.f1.items()))  # the standard is drawn on top
    )
    name, first = next(iter(columns.items()))
    x = alt.X("F1:Q", title=f"F1 (shaded: the spread of {name})").scale(
        zero=False, nice=False, padding=24
    )
    band = pd.DataFrame([{"F1": min(first.f1.values()), "high": max(first.f1.values())}])
    base = alt.Chart(rows).encode(x.axis(tickCount=6, format=TICKS), _PIPELINES)
    layers = [
        alt.Chart(band).mark_rect(color=GREY, opacity=0.2).encode(x, x2="high:Q"),
        base.mark_line(color=GREY).encode(detail="Pipeline:N"),
        base.mark_point(filled=True, opacity=0.9).encode(
            alt.Color("Kind:N", title=None).scale(domain=kinds, range=[BLUE, ORANGE]),
            alt.Shape("Kind:N", title=None).scale(domain=kinds, range=["diamond", "circle"]),
            size=alt.when(alt.datum.Kind == kinds[0]).then(alt.value(260)).otherwise(alt.value(70)),
            tooltip=["Pipeline", "Order", alt.Tooltip("F1:Q", format=".2f")],
        ),
    ]
    return alt.LayerChart(layer=layers, height=max(380, 40 * len(columns)), config=CONFIG)


def learning_chart(
    points: Sequence[Point], pipelines: Sequence[str], sizes: Sequence[int], key: str, title: str
) -> alt.LayerChart:
    """Chart one field of the points against their size. `sizes` fixes the axis as points arrive."""
    titles = titles_of(pipelines)
    pipelines = list(titles.values())
    rows = pd.DataFrame(
        [(titles[point.transform], point.trees, getattr(point, key)) for point in points],
        columns=["Pipeline", "Trees", "Value"],
    )
    colours, shapes = (list(islice(cycle(kinds), len(pipelines))) for kinds in (_COLOURS, _SHAPES))
    base = alt.Chart(rows).encode(
        alt.X("Trees:Q", title="Training trees (each step doubles them)")
        .scale(type="log", domain=[sizes[0], sizes[-1]], nice=False, padding=16)
        .axis(values=list(sizes), format=",d"),
        alt.Y("Value:Q", title=title)
        .scale(zero=not key.endswith("f1"))
        .axis(tickCount=6, format=TICKS),
        alt.Color("Pipeline:N", title=None)
        .scale(domain=list(pipelines), range=colours)
        .legend(columns=3),
    )
    marks = base.mark_point(filled=True, size=90, opacity=1).encode(
        alt.Shape("Pipeline:N", title=None)
        .scale(domain=list(pipelines), range=shapes)
        .legend(columns=3),
        tooltip=["Pipeline", "Trees", alt.Tooltip("Value:Q", title=title, format=",.2~f")],
    )
    lines = base.mark_line(strokeWidth=2).encode(
        alt.Color("Pipeline:N", legend=None).scale(domain=list(pipelines), range=colours)
    )
    chart = alt.LayerChart(layer=[lines, marks], height=420, config=CONFIG)
    # Otherwise the lines' hidden legend would hide the colours in that of the points.
    chart.resolve = alt.Resolve(scale={"color": "independent", "shape": "independent"})
    return chart


def accuracy_against_time(rows: Sequence[LeaderboardRow]) -> alt.LayerChart:
    seconds = [max(one.seconds, _QUICKEST) for one in rows]
    left, right = min(seconds) / 2, max(seconds) * 3
    low = min(one.f1_low for one in rows) - 1
    high = max(one.f1_high for one in rows) + 1
    pixels = [
        (
            _PLOT[0] * math.log(time / left, right / left),
            _PLOT[1] * (high - one.f1) / (high - low),
        )
        for one, time in zip(rows, seconds, strict=True)
    ]
    titles = [title_of(one.name) for one in rows]
    sides = place_labels(titles, pixels, _PLOT, _FONT_SIZE)
    points = pd.DataFrame(
        {"Model": title, "Seconds": time, "F1": one.f1, "low": one.f1_low, "high": one.f1_high}
        | (side or Side("left", 8, 0))._asdict()
        for one, title, time, side in zip(rows, titles, seconds, sides, strict=True)
    )
    ticks = [digit * 10.0**power for power in range(-2, 5) for digit in (1, 3)]
    base = alt.Chart(points).encode(
        alt.X("Seconds:Q", title="Seconds to train and parse (log scale)")
        .scale(type="log", domain=[left, right], nice=False)
        .axis(values=[tick for tick in ticks if left <= tick <= right], format=TICKS)
    )

    def y(field: str) -> alt.Y:
        return alt.Y(f"{field}:Q", title="F1").scale(domain=[low, high], nice=False)

    align, dx, dy = (alt.ExprRef(f"datum.{field}") for field in Side._fields)
    labels = base.mark_text(size=_FONT_SIZE, align=align, dx=dx, dy=dy, color=BLUE, aria=False)
    tooltip = [alt.Tooltip(f"{field}:Q", format=".1f") for field in ("F1", "Seconds")]
    layers = [
        base.mark_rule(color=GREY, opacity=0.6).encode(y("low"), y2="high:Q"),
        base.mark_point(filled=True, size=110, opacity=1, color=BLUE).encode(
            y("F1"), tooltip=["Model", *tooltip]
        ),
        labels.encode(y("F1"), text="Model:N"),
    ]
    return alt.LayerChart(layer=layers, height=_HEIGHT, config=CONFIG)
