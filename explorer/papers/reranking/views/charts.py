"""F1 against the length of a reranker's lists."""

from collections.abc import Mapping, Sequence

import altair as alt
import pandas as pd

from explorer.draw.charts import BLUE, CONFIG, GREY, ORANGE, TICKS
from explorer.scoring.brackets import Score


def list_length_chart(curves: Mapping[str, Sequence[Score]]) -> alt.Chart:
    """The grammar's curve, the field's and the oracle's, each from lists of one parse."""
    rows = pd.DataFrame(
        {"Chooser": name, "k": k, "F1": score.f1}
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
        alt.Color("Chooser:N", title=None)
        .scale(domain=names, range=[GREY, BLUE, ORANGE])
        .legend(symbolType="stroke", symbolSize=700, symbolStrokeWidth=3),
        alt.StrokeDash("Chooser:N", title=None).scale(domain=names, range=[[2, 4], [1, 0], [8, 5]]),
        tooltip=["Chooser", "k", alt.Tooltip("F1:Q", format=".2f")],
    )
    return chart
