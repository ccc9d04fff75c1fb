"""Accuracy down several lists of bracketing rules."""

from collections.abc import Mapping, Sequence

import altair as alt
import pandas as pd

from explorer.draw.charts import BLUE, CONFIG, ORANGE, TICKS


def list_curves(curves: Mapping[str, Sequence[float]]) -> alt.Chart:
    """One list or two, each with its accuracy at the start and after every rule."""
    rows = pd.DataFrame(
        {"List": name, "Rules": step, "Accuracy": accuracy}
        for name, curve in curves.items()
        for step, accuracy in enumerate(curve)
    )
    names = list(curves)
    lines = alt.Chart(rows, height=270, config=CONFIG).mark_line(strokeWidth=2.5)
    chart: alt.Chart = lines.encode(
        alt.X("Rules:Q", title="Rules applied").axis(format=",d", tickCount=4, tickMinStep=1),
        alt.Y("Accuracy:Q", title="Held-out accuracy, %").scale(zero=False).axis(format=TICKS),
        alt.Color("List:N", title=None).scale(domain=names, range=[BLUE, ORANGE]),
        alt.StrokeDash("List:N", title=None).scale(domain=names, range=[[1, 0], [6, 4]]),
        tooltip=["List", "Rules", alt.Tooltip("Accuracy:Q", format=".2f")],
    )
    return chart
