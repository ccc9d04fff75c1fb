"""Figure 2: two models' probabilities for each held-out rule. A point opens its sentence."""

from math import log

import streamlit as st

from explorer.app import exports, numbers
from explorer.app.settings.kinds import Setting
from explorer.app.text import say
from explorer.papers.frames.experiments.comparison import TITLES, Comparison, Panel, Point
from explorer.papers.frames.views import experiment_settings as link
from explorer.papers.frames.views.charts import CLICKED, scatter
from explorer.papers.frames.views.clause_list import show_clauses
from explorer.papers.frames.views.contest import Contest
from explorer.wording import count

_HEADINGS = "Never seen in training", "Seen once", "Seen twice or more"


def show(contest: Contest) -> None:
    scores, best = contest.scores(), contest.rivals.best if contest.rivals else None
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
        for clicked in st.session_state[key].selection[CLICKED]:
            link.POINT.set(clicked["Rule"])

    st.altair_chart(scatter(drawn, chosen, titles), width="stretch", key=key, on_select=take_click)


def _show_point(scores: Comparison, point: Point) -> None:
    figures, clauses = st.columns(2, gap="medium")
    with figures, st.container(gap="xxsmall"):
        own, other = (numbers.probability(log(p)) for p in (point.probability, point.baseline))
        say("", lead=str(point.rule))
        say(f"{own} against {other}. Training has it {count(point.training_count, 'time')}.")
        say("Click a point to see its rule here.", kind="small")
    with clauses, st.container(gap="xxsmall"):
        found = [each for each in scores.scored if each.rule == point.rule]
        show_clauses(scores.data, found, "point-clauses", height=130)
