"""Johnson's Figures 4 and 10, drawn from our own numbers."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

import altair as alt
import pandas as pd

from explorer.draw.charts import BLUE, CONFIG, GREY, ORANGE
from explorer.draw.point_labels import Side, place_labels
from explorer.papers.johnson.experiments.selective import Point, Selection

GREEN, PURPLE = "#2a9d78", "#a06cd5"
CLICKED = "clicked"
"""The parameter of `selective_chart` that holds the `Pipeline` of a clicked point."""
_DASHES = [[1, 0], [8, 4], [2, 3], [10, 3, 2, 3], [1, 0]]
_KINDS = {"All phrases": (GREEN, "diamond"), "A label": (BLUE, "circle")}
_KINDS |= {"A label^its parent": (ORANGE, "triangle-up")}
_HEIGHT = 480
_PLOT = 510, _HEIGHT - 130
"""The pixels inside the axes on a projector. Labels that are apart there are apart on any wider."""
_FONT_SIZE = 13
_EVEN_UP_TO = 10
"""The scale of added rules includes 0, so it turns logarithmic only from about here."""


def estimate_chart(
    curves: Mapping[str, Mapping[Fraction, Fraction]], chosen: str, f: Fraction, own_f: float | None
) -> alt.LayerChart:
    """Each representation's estimate of f, with marks at `f` and at the treebank's `own_f`."""
    curves = {**curves, "Truth": {Fraction(end): Fraction(end) for end in (0, 1)}}
    names = list(curves)
    rows = pd.DataFrame(
        {"Representation": name, "f": float(step), "Estimate": float(estimate)}
        for name, curve in curves.items()
        for step, estimate in curve.items()
    )
    x = alt.X("f:Q", title="f, the share of NP attachments").scale(domain=[0, 1]).axis(tickCount=5)
    y = alt.Y("Estimate:Q", title="The grammar's estimate").scale(domain=[0, 1]).axis(tickCount=5)
    legend = alt.Legend(title=None, columns=3, symbolType="stroke", symbolSize=600)
    colour = alt.Color("Representation:N", legend=legend).scale(
        domain=names, range=[BLUE, ORANGE, PURPLE, GREEN, GREY]
    )
    dash = alt.StrokeDash("Representation:N", legend=legend).scale(domain=names, range=_DASHES)
    is_chosen = alt.datum.Representation == chosen

    def plot(*points: tuple[float, float]) -> alt.Chart:
        chart: alt.Chart = alt.Chart(pd.DataFrame(points, columns=["f", "Estimate"])).encode(x, y)
        return chart

    lines = alt.Chart(rows).encode(x, y, colour, dash)
    current = alt.Chart(rows[rows.f == float(f)]).encode(
        x, y, fill=alt.Fill("Representation:N", legend=None).scale(colour["scale"])
    )
    tooltip = ["Representation", "f", alt.Tooltip("Estimate:Q", format=".4f")]
    layers = [
        plot((float(f), 0), (float(f), 1)).mark_line(color=GREY, strokeWidth=1.5),
        lines.mark_line(strokeWidth=2),
        lines.transform_filter(is_chosen).mark_line(strokeWidth=4.5),
        current.mark_point(strokeWidth=0, opacity=1).encode(
            size=alt.when(is_chosen).then(alt.value(220)).otherwise(alt.value(60)), tooltip=tooltip
        ),
    ]
    if own_f is not None:
        mark = plot((own_f, 1))
        layers += [
            plot((own_f, 0), (own_f, 1)).mark_line(color=GREY, strokeWidth=1.5, strokeDash=[2, 4]),
            mark.mark_point(shape="triangle-down", filled=True, size=120, color=GREY, opacity=1),
            mark.mark_text(text="this treebank", color=GREY, dy=-15, size=_FONT_SIZE),
        ]
    return alt.LayerChart(layer=layers, height=440, config=CONFIG)


def selective_chart(points: Sequence[Point], chosen: Selection) -> alt.LayerChart:
    """Gain against added rules. Most selections add few rules, so the scale spreads those out."""
    most_rules = 1.6 * max(_EVEN_UP_TO, *(point.added_rules for point in points))
    gains = [0, *(point.gain for point in points)]
    margin = 0.08 * (max(gains) - min(gains)) or 1
    low, high = min(gains) - margin, max(gains) + margin

    points = sorted(points, key=lambda point: (point.selection != chosen, -abs(point.gain)))
    pixels = [
        (
            _PLOT[0] * _stretch(point.added_rules) / _stretch(most_rules),
            _PLOT[1] * (high - point.gain) / (high - low),
        )
        for point in points
    ]
    sides = place_labels([str(point.selection) for point in points], pixels, _PLOT, _FONT_SIZE)
    rows = pd.DataFrame(
        {
            "Annotated": str(point.selection),
            "Kind": list(_KINDS)[2 - point.selection.count(None)],
            "Added rules": point.added_rules,
            "Gain": point.gain,
            "Pipeline": point.selection.spec,
            "Chosen": point.selection == chosen,
        }
        | (side._asdict() if side else {})
        for point, side in zip(points, sides, strict=True)
    )
    colours, shapes = zip(*_KINDS.values(), strict=True)
    base = alt.Chart(rows).encode(
        alt.X("Added rules:Q", title="Added rules (log scale)")
        .scale(type="symlog", constant=_EVEN_UP_TO, domain=[0, most_rules], nice=False)
        .axis(format=",d", values=_ticks(most_rules)),
        alt.Y("Gain:Q", title="Gain in the mean of precision and recall")
        .scale(domain=[low, high], nice=False)
        .axis(tickCount=6),
    )
    coloured = base.encode(
        alt.Color("Kind:N", title=None).scale(domain=list(_KINDS), range=list(colours))
    )
    marks = coloured.mark_point(filled=True, size=90, opacity=0.9, cursor="pointer").encode(
        alt.Shape("Kind:N", title=None).scale(domain=list(_KINDS), range=list(shapes)),
        tooltip=["Annotated", alt.Tooltip("Gain:Q", format="+.2f"), "Added rules:Q", "Pipeline"],
    )
    align, dx, dy = (alt.ExprRef(f"datum.{field}") for field in Side._fields)
    labels = coloured.mark_text(size=_FONT_SIZE, align=align, dx=dx, dy=dy, aria=False)
    layers = [
        alt.Chart(pd.DataFrame({"Gain": [0]})).mark_rule(color=GREY).encode(y="Gain:Q"),
        base.transform_filter(alt.datum.Chosen).mark_point(size=330, color=GREY, opacity=1),
        labels.encode(text="Annotated:N").transform_filter("datum.align"),
        marks.add_params(alt.selection_point(CLICKED, fields=["Pipeline"], toggle=False)),
    ]
    return alt.LayerChart(layer=layers, height=_HEIGHT, config=CONFIG)


def _stretch(rules: float) -> float:
    """Vega's symlog scale."""
    return math.log1p(rules / _EVEN_UP_TO)


def _ticks(largest: float) -> list[int]:
    round_numbers = (digit * 10**power for power in range(7) for digit in (1, 2, 5))
    return [0, *(tick for tick in round_numbers if _EVEN_UP_TO / 2 <= tick <= largest)]
