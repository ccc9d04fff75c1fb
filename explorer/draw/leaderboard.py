"""Accuracy against time, with a point for each model."""

import math
from collections.abc import Sequence

import altair as alt
import pandas as pd

from explorer.draw.charts import BLUE, CONFIG, GREY, TICKS
from explorer.draw.point_labels import Side, place_labels
from explorer.evaluation.leaderboard import Standing

_HEIGHT, _PLOT, _FONT_SIZE = 290, (480, 235), 13
_QUICKEST = 0.01


def accuracy_against_time(standings: Sequence[Standing]) -> alt.LayerChart:
    seconds = [max(one.seconds, _QUICKEST) for one in standings]
    left, right = min(seconds) / 2, max(seconds) * 3
    low = min(one.f1_low for one in standings) - 1
    high = max(one.f1_high for one in standings) + 1
    pixels = [
        (
            _PLOT[0] * math.log(time / left, right / left),
            _PLOT[1] * (high - one.f1) / (high - low),
        )
        for one, time in zip(standings, seconds, strict=True)
    ]
    sides = place_labels([one.name for one in standings], pixels, _PLOT, _FONT_SIZE)
    rows = pd.DataFrame(
        {"Model": one.name, "Seconds": time, "F1": one.f1, "low": one.f1_low, "high": one.f1_high}
        | (side or Side("left", 8, 0))._asdict()
        for one, time, side in zip(standings, seconds, sides, strict=True)
    )
    ticks = [digit * 10.0**power for power in range(-2, 5) for digit in (1, 3)]
    base = alt.Chart(rows).encode(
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
