"""Figure 2: two models' probabilities for each held-out rule. A point opens its sentence."""

from collections.abc import Sequence
from math import ceil, floor, log, log10

import altair as alt
import pandas as pd
import streamlit as st

from explorer.app import exports, numbers
from explorer.app.settings.kinds import Setting
from explorer.app.text import say
from explorer.draw.charts import BLUE, CONFIG, GREY, ORANGE
from explorer.papers.frames.experiments.comparison import TITLES, Comparison, Panel, Point
from explorer.papers.frames.views import settings as link
from explorer.papers.frames.views.clause_list import show_clauses
from explorer.papers.frames.views.models import ComparedModels
from explorer.wording import count

_HEADINGS = "Never seen in training", "Seen once", "Seen twice or more"
_CLICKED = "clicked"
_POWER = "'1e' + round(log(datum.value) / LN10)"


def show(compared: ComparedModels) -> None:
    scores, best = compared.scores(), compared.baselines.best if compared.baselines else None
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        name = _pick_model("Model", link.MODEL, link.MODEL.default)
        with st.container(width="content"):
            say("against")
        baseline = _pick_model("Against", link.BASELINE, best or "treebank-bigram")
        say("Above the diagonal, the first is better. Dashes mark a factor of 2.", kind="small")
    if not scores or not {name, baseline} <= scores.probabilities.keys():
        say("The plots appear when both models are trained.")
        return
    panels = scores.scatter(name, baseline)
    points = [point for panel in panels for point in panel.points]
    if not (drawn := _possible(points)):
        say("No rule has a probability under both models, so there is nothing to plot.")
        return
    chosen = max(drawn, key=lambda p: (str(p.rule) == link.POINT.value, p.probability / p.baseline))
    titles = TITLES[baseline], TITLES[name]
    for column, heading, panel in zip(st.columns(3), _HEADINGS, panels, strict=True):
        with column, st.container(gap="xxsmall"):
            _show_panel(heading, panel, chosen, titles)
    _show_point(scores, chosen)
    rows = [
        (str(p.rule), p.training_count, len(p.trees), p.baseline, p.probability) for p in points
    ]
    header = ["Rule", "In training", "Held out", *titles]
    exports.table_downloads("rule-probabilities", header, rows, "scatter")


def _pick_model(label: str, setting: Setting[str], default: str) -> str:
    name = setting.value or default
    tie = setting.widget(name)
    st.selectbox(
        label,
        TITLES,
        format_func=TITLES.__getitem__,
        label_visibility="collapsed",
        width=250,
        **tie,
    )
    return name


def _possible(points: list[Point]) -> list[Point]:
    return [point for point in points if point.baseline and point.probability]


def _show_panel(heading: str, panel: Panel, chosen: Point, titles: tuple[str, str]) -> None:
    drawn = _possible(panel.points)
    say("", lead=heading)
    summary = f"{panel.improved:,} of {count(panel.tokens, 'clause')} gain"
    if panel.gain:
        summary += f"; × {panel.gain:.3g} on average"
    elif hidden := len(panel.points) - len(drawn):
        summary += f"; {count(hidden, 'rule')} at 0 not drawn"
    say(summary, kind="small")
    if not drawn:
        return
    # A chart remembers its last click, and would ignore the same one after a click in another.
    key = f"scatter-{panel.title}-{link.POINT.value}"

    def take_click() -> None:
        for clicked in st.session_state[key].selection[_CLICKED]:
            link.POINT.set(clicked["Rule"])

    st.altair_chart(_chart(drawn, chosen, titles), width="stretch", key=key, on_select=take_click)


def _show_point(scores: Comparison, point: Point) -> None:
    facts, clauses = st.columns(2, gap="medium")
    with facts, st.container(gap="xxsmall"):
        own, other = (numbers.probability(log(p)) for p in (point.probability, point.baseline))
        say("", lead=str(point.rule))
        say(f"{own} against {other}. Training has it {count(point.training_count, 'time')}.")
        say("Click a point to see its rule here.", kind="small")
    with clauses, st.container(gap="xxsmall"):
        found = [each for each in scores.scored if each.rule == point.rule]
        show_clauses(scores.data, found, "point-clauses", height=130)


def _chart(points: Sequence[Point], chosen: Point, titles: tuple[str, str]) -> alt.LayerChart:
    """Chart one panel. No probability may be 0. Dashed diagonals mark a factor of two."""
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
        marks.add_params(alt.selection_point(_CLICKED, fields=["Rule"], toggle=False)),
    ]
    return alt.LayerChart(layer=layers, height=320, config=CONFIG)
