"""DOP1's bias, and the climb of EM."""

from collections.abc import Mapping, Sequence

import altair as alt
import pandas as pd

from explorer.draw.charts import BLUE, CONFIG, GREY, ORANGE

_HEIGHT = 330


def bias_chart(
    shares: Sequence[float],
    curves: Mapping[str, Sequence[float]],
    share: float,
    estimates: Sequence[float],
) -> alt.LayerChart:
    """Two curves of estimate against true frequency, with a point on each for the corpus's own."""
    lines = {**curves, "Truth": shares}
    rows = pd.DataFrame(
        {"Estimate": name, "Frequency": at, "Probability": value}
        for name, curve in lines.items()
        for at, value in zip(shares, curve, strict=True)
    )
    own = pd.DataFrame({"Estimate": list(curves), "Frequency": share, "Probability": estimates})
    x = alt.X("Frequency:Q", title="The tree's true frequency").axis(tickCount=5)
    y = alt.Y("Probability:Q", title="Its estimated probability").axis(tickCount=5)
    colour, dash = _keys("Estimate", list(lines), [ORANGE, BLUE, GREY], [[7, 4], [1, 0], [2, 3]])
    points = alt.Chart(own).mark_point(size=130, opacity=1, strokeWidth=0)
    fill = alt.Fill("Estimate:N", legend=None).scale(colour["scale"])
    tooltip = ["Estimate", *(alt.Tooltip(f"{name}:Q", format=".4f") for name in own.columns[1:])]
    layers = [
        alt.Chart(rows).mark_line(strokeWidth=2.5).encode(x, y, colour, dash),
        points.encode(x, y, fill, tooltip=tooltip),
    ]
    return alt.LayerChart(layer=layers, height=_HEIGHT, config=CONFIG)


def likelihood_chart(log_likelihoods: Sequence[float], best: float, step: int) -> alt.LayerChart:
    lines = {"EM": log_likelihoods, "The most possible": [best] * len(log_likelihoods)}
    rows = pd.DataFrame(
        {"Curve": name, "Step": at, "Likelihood": value}
        for name, curve in lines.items()
        for at, value in enumerate(curve)
    )
    x = alt.X("Step:Q", title="Steps of EM, from DOP1").axis(tickCount=6)
    y = alt.Y("Likelihood:Q", title="The corpus's log likelihood").scale(zero=False, padding=8)
    current = alt.Chart(rows[(rows.Step == step) & (rows.Curve == "EM")])
    keys = _keys("Curve", list(lines), [BLUE, GREY], [[1, 0], [2, 3]])
    layers = [
        alt.Chart(rows).mark_line(strokeWidth=2.5).encode(x, y.axis(tickCount=5), *keys),
        current.mark_point(size=130, opacity=1, filled=True, color=BLUE).encode(
            x, y, tooltip=["Step", alt.Tooltip("Likelihood:Q", format=".4f")]
        ),
    ]
    return alt.LayerChart(layer=layers, height=_HEIGHT, config=CONFIG)


def _keys(
    field: str, names: list[str], colours: list[str], dashes: list[list[int]]
) -> tuple[alt.Color, alt.StrokeDash]:
    legend = alt.Legend(title=None, symbolType="stroke", symbolSize=400)
    return (
        alt.Color(f"{field}:N", legend=legend).scale(domain=names, range=colours),
        alt.StrokeDash(f"{field}:N", legend=legend).scale(domain=names, range=dashes),
    )
