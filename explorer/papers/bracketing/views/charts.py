"""Charts of how bracketing rules learn: from more sentences, and rule by rule."""

from collections.abc import Mapping, Sequence

import altair as alt
import pandas as pd

from explorer.draw.charts import BLUE, CONFIG, GREY, ORANGE, TICKS
from explorer.papers.bracketing.experiments.learning import Brackets
from explorer.papers.bracketing.experiments.paper import Result

_SOURCES = ["Ours", "The paper's"]
_DASHES = [[1, 0], [6, 4], [2, 2]]


def size_chart(results: Sequence[Result]) -> alt.LayerChart:
    """Mean accuracy against training size, with bars of one standard deviation."""
    points = [
        *(
            (_SOURCES[0], one.trained_on, one.figure("accuracy"), one.figure("deviation"))
            for one in results
            if one.runs
        ),
        *((_SOURCES[1], one.paper_trained_on, *one.condition.paper) for one in results),
    ]
    rows = pd.DataFrame(points, columns=["Source", "Sentences", "Accuracy", "Deviation"])
    rows = rows.assign(Low=rows.Accuracy - rows.Deviation, High=rows.Accuracy + rows.Deviation)
    title = "Accuracy, % (bars: one deviation)"
    colour = alt.Color("Source:N", title=None).scale(domain=_SOURCES, range=[BLUE, ORANGE])
    base = alt.Chart(rows).encode(
        alt.X("Sentences:Q", title="Training sentences (square-root scale)")
        .scale(type="sqrt", nice=False)
        .axis(values=[one.paper_trained_on for one in results]),
        alt.Y("Accuracy:Q", title=title).scale(zero=False).axis(format=TICKS),
    )
    layers = [
        base.mark_line().encode(
            colour.legend(None), alt.StrokeDash("Source:N", legend=None).scale(range=_DASHES)
        ),
        base.mark_rule(strokeWidth=2).encode(
            colour.legend(None), alt.Y("Low:Q", title=title), y2="High:Q"
        ),
        base.mark_point(filled=True, size=70, opacity=1).encode(
            colour,
            alt.Shape("Source:N", title=None).scale(domain=_SOURCES, range=["circle", "square"]),
            tooltip=["Source", "Sentences", alt.Tooltip("Accuracy:Q", format=".1f")],
        ),
    ]
    chart = alt.LayerChart(layer=layers, height=360, config=CONFIG)
    chart.resolve = alt.Resolve(scale={"color": "independent", "shape": "independent"})
    return chart


def overtraining_chart(
    whole: Brackets, pruned: Brackets | None, cuts: Mapping[int, int]
) -> alt.LayerChart:
    """Accuracy against the number of rules. `cuts` gives the rules left by each least gain."""
    curves = {"Training": whole.training.curve, "Test": whole.test.curve}
    curves |= {"Test, pruned list": pruned.test.curve} if pruned else {}
    rows = pd.DataFrame(
        {"Curve": name, "Rules": rules, "Accuracy": accuracy}
        for name, curve in curves.items()
        for rules, accuracy in enumerate(curve)
    )
    x = alt.X("Rules:Q", title="Rules applied").scale(nice=False).axis(format=",d", tickMinStep=1)
    lines = alt.Chart(rows).mark_line(strokeWidth=2.5)
    names = list(curves)
    lines = lines.encode(
        x,
        alt.Y("Accuracy:Q", title="Accuracy, % (not from 0)").scale(zero=False).axis(format=TICKS),
        alt.Color("Curve:N", title=None).scale(domain=names, range=[ORANGE, BLUE, "#2a9d78"]),
        alt.StrokeDash("Curve:N", title=None).scale(domain=names, range=[[6, 4], [1, 0], [2, 2]]),
        tooltip=["Curve", "Rules", alt.Tooltip("Accuracy:Q", format=".2f")],
    )
    marks = pd.DataFrame(
        [(rules, f"gain ≥ {gain}") for gain, rules in cuts.items()], columns=["Rules", "Text"]
    )
    stops = alt.Chart(marks.drop_duplicates("Rules", keep="last")).encode(x)
    texts = stops.mark_text(angle=270, align="left", dx=6, dy=9, color=GREY, fontSize=13)
    layers = [stops.mark_rule(color=GREY), texts.encode(y=alt.value("height"), text="Text"), lines]
    return alt.LayerChart(layer=layers, height=400, config=CONFIG)
