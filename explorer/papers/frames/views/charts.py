"""The transformation model's training curves, and the paper's Figure 2."""

from collections.abc import Mapping, Sequence
from math import ceil, floor, log10

import altair as alt
import pandas as pd

from explorer.draw.charts import BLUE, CONFIG, GREY, ORANGE
from explorer.papers.frames.experiments.comparison import Point as Scored
from explorer.papers.frames.model.transformation.model import Point

CLICKED = "clicked"
_COLOURS = BLUE, ORANGE, GREY, "#2a9d78", "#a06cd5"
_DASHES = [1, 0], [6, 4], [2, 2], [10, 3, 2, 3], [12, 6]
_POWER = "'1e' + round(log(datum.value) / LN10)"


def training_curves(curves: Mapping[str, Sequence[Point]], part: str, title: str) -> alt.Chart:
    """Each curve's perplexity on the `training` or the `dev` rules."""
    rows = pd.DataFrame(
        [
            (name, point.iteration, getattr(point, part))
            for name, curve in curves.items()
            for point in curve
            if getattr(point, part) is not None
        ],
        columns=["Variance", "Step", "Perplexity"],
    )
    names = list(curves)
    lines = alt.Chart(rows, height=310, config=CONFIG).mark_line(strokeWidth=2.5)
    chart: alt.Chart = lines.encode(
        alt.X("Step:Q", title="Steps of L-BFGS").axis(format="d", tickCount=5, tickMinStep=1),
        alt.Y("Perplexity:Q", title=title).scale(zero=False).axis(tickCount=5),
        alt.Color("Variance:N")
        .scale(domain=names, range=_COLOURS[: len(names)])
        .legend(titleOrient="left", symbolType="stroke", symbolSize=500),
        alt.StrokeDash("Variance:N").scale(domain=names, range=_DASHES[: len(names)]),
        tooltip=["Variance", "Step", alt.Tooltip("Perplexity:Q", format=",.1f")],
    )
    return chart


def scatter(points: Sequence[Scored], chosen: Scored, titles: tuple[str, str]) -> alt.LayerChart:
    """One panel, of points with no probability of 0. Dashed diagonals mark a factor of two."""
    rows = pd.DataFrame(
        {
            "Rule": str(point.rule),
            "Against": point.baseline,
            "Model": point.probability,
            "Chosen": point.rule == chosen.rule,
            "Gains": point.probability > point.baseline,
        }
        for point in points
    )
    values = [*rows["Against"], *rows["Model"]]
    least = floor(log10(min(values)))
    most = max(ceil(log10(max(values))), least + 1)
    low, high = 10.0**least, 10.0**most
    ticks = [10.0**power for power in range(most, least - 1, -ceil((most - least) / 4))]
    scale = alt.Scale(type="log", domain=[low, high], nice=False)
    axis = alt.Axis(values=ticks, labelExpr=f"datum.value == 1 ? '1' : {_POWER}", titleLimit=260)
    x = alt.X("Against:Q", title=titles[0], scale=scale, axis=axis)
    y = alt.Y("Model:Q", title=titles[1], scale=scale, axis=axis)

    def diagonal(factor: float) -> alt.Chart:
        ends = [low * max(1, 1 / factor), high * min(1, 1 / factor)]
        line = pd.DataFrame({"Against": ends, "Model": [end * factor for end in ends]})
        dash = [1, 0] if factor == 1 else [4, 4]
        chart: alt.Chart = (
            alt.Chart(line).mark_line(color=GREY, strokeWidth=1, strokeDash=dash).encode(x, y)
        )
        return chart

    base = alt.Chart(rows).encode(x, y)
    marks = base.mark_point(filled=True, size=42, opacity=0.6, cursor="pointer").encode(
        alt.Color("Gains:N", legend=None).scale(domain=[True, False], range=[BLUE, ORANGE]),
        tooltip=[
            "Rule",
            *(alt.Tooltip(f"{name}:Q", format=".3~g") for name in ("Model", "Against")),
        ],
    )
    layers = [
        *map(diagonal, (0.5, 1, 2)),
        base.transform_filter(alt.datum.Chosen).mark_point(size=260, color=GREY, opacity=1),
        marks.add_params(alt.selection_point(CLICKED, fields=["Rule"], toggle=False)),
    ]
    return alt.LayerChart(layer=layers, height=320, config=CONFIG)
