"""Charts of random fields: distributions side by side, and curves."""

from collections.abc import Iterable, Mapping, Sequence

import altair as alt
import pandas as pd

from explorer.draw.charts import BLUE, CONFIG, GREY, ORANGE

_COLOURS = {"Corpus": GREY, "Counting rules": ORANGE, "Sample": ORANGE, "Held-out": ORANGE}
_MAX_LABELLED_BARS = 21


def distribution_bars(
    dags: Sequence[str], series: Mapping[str, Iterable[float]], height: int = 250
) -> alt.LayerChart:
    """Draw a group of bars for each dag, in the order of the legend."""
    names = list(series)
    rows = pd.DataFrame(
        {"Dag": dag, "Under": name, "Probability": probability}
        for name, probabilities in series.items()
        for dag, probability in zip(dags, probabilities, strict=True)
    )
    base = alt.Chart(rows).encode(
        alt.X("Dag:N", sort=None, title=None).axis(labelAngle=0, labelFontSize=14),
        alt.XOffset("Under:N", sort=names),
        alt.Y("Probability:Q").axis(tickCount=4),
    )
    colours = alt.Scale(domain=names, range=[_COLOURS.get(name, BLUE) for name in names])
    layers = [
        base.mark_bar().encode(
            alt.Color("Under:N", title=None, scale=colours),
            tooltip=["Dag", "Under", alt.Tooltip("Probability:Q", format=".4f")],
        )
    ]
    if len(rows) <= _MAX_LABELLED_BARS:
        labels = base.transform_calculate(
            Label="replace(format(datum.Probability, '.2f'), /^0/, '')"
        ).mark_text(dy=-7, fontSize=12, color=GREY, fontWeight=600)
        layers.append(labels.encode(text="Label:N"))
    return alt.LayerChart(layer=layers, height=height, config=CONFIG)


def by_features(
    series: Mapping[str, Sequence[float]],
    title: str,
    now: int | None = None,
    scale: str = "linear",
    height: int = 220,
) -> alt.LayerChart:
    """Draw curves over the number of features in the field. A ring marks `now` on the first.

    The `scale` is `linear`, `log` or `percent`.
    """
    names = list(series)
    rows = pd.DataFrame(
        {"Features": features, "Curve": name, "Value": value}
        for name, values in series.items()
        for features, value in enumerate(values)
    )
    last = max(len(series[names[0]]) - 1, 1)
    y = alt.Y("Value:Q", title=title).axis(tickCount=4, format="%" if scale == "percent" else "~g")
    base = alt.Chart(rows).encode(
        alt.X("Features:Q", title="Features in the field")
        .scale(domain=[0, last], nice=False, padding=12)
        .axis(format="d", values=list(range(0, last + 1, 1 + last // 9))),
        y.scale(type="log").axis(values=[10**n for n in range(7)]) if scale == "log" else y,
    )
    legend = alt.Legend(title=None) if len(names) > 1 else None
    colours = alt.Scale(domain=names, range=[_COLOURS.get(name, BLUE) for name in names])
    coloured = base.encode(alt.Color("Curve:N", scale=colours, legend=legend))
    shapes = alt.Scale(domain=names, range=["circle", "square"][: len(names)])
    layers = [
        coloured.mark_line(strokeWidth=2.5),
        coloured.mark_point(filled=True, size=55, opacity=1).encode(
            alt.Shape("Curve:N", scale=shapes, legend=legend),
            tooltip=["Features", alt.Tooltip("Value:Q", title=title, format=".4~f")],
        ),
    ]
    if now is not None:
        here = (alt.datum.Features == now) & (alt.datum.Curve == names[0])
        layers.append(base.transform_filter(here).mark_point(size=300, color=GREY, opacity=1))
    return alt.LayerChart(layer=layers, height=height, config=CONFIG)


def by_proposals(
    points: Sequence[tuple[int, float]], title: str, now: tuple[int, float], height: int = 190
) -> alt.LayerChart:
    """Draw a diagnostic along a sampler's run, with a ring at the present proposal."""
    ticks = [10**power for power in range(1, 7)]
    encoding = (
        alt.X("Proposals:Q").scale(type="log", nice=False).axis(values=ticks, format=",d"),
        alt.Y("Value:Q", title=title).axis(tickCount=4),
    )
    line, ring = (
        alt.Chart(pd.DataFrame(rows, columns=["Proposals", "Value"])).encode(*encoding)
        for rows in (sorted({*points, now}), [now])
    )
    layers = [
        line.mark_line(color=BLUE, strokeWidth=2.5),
        ring.mark_point(size=220, color=ORANGE, opacity=1, strokeWidth=3),
    ]
    return alt.LayerChart(layer=layers, height=height, config=CONFIG)
