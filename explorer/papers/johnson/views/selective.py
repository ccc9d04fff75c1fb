"""Selective parent annotation: a chart and a table that fill in, and lead to each pipeline."""

import math
from collections.abc import Sequence
from functools import partial

import altair as alt
import pandas as pd
import streamlit as st

from explorer.app import controls, exports, links, navigation, settings, systems, work
from explorer.app.components.table import Cell, show_table
from explorer.app.text import say
from explorer.app.widgets import pressed
from explorer.app.work import Task
from explorer.draw.charts import BLUE, CONFIG, GREY, ORANGE
from explorer.draw.point_labels import Side, place_labels
from explorer.evaluation.decoding import Decoding
from explorer.export.tables import Value
from explorer.papers.johnson.selective import (
    ALL,
    MAX_POINTS,
    MIN_PHRASES,
    ONE_PHRASE_IN,
    Point,
    Selection,
    Sweep,
    mean_score,
)
from explorer.papers.johnson.views.settings import POINT
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_FIRST_POINTS = 8
CLICKED = "clicked"
"""This parameter of `selective_chart` holds the `Pipeline` of a clicked point."""
_KINDS = {"All phrases": ("#2a9d78", "diamond"), "A label": (BLUE, "circle")}
_KINDS |= {"A label^its parent": (ORANGE, "triangle-up")}
_HEIGHT = 480
_PLOT = 510, _HEIGHT - 130
"""The plot has this many pixels on a projector. Labels that fit there fit on any wider screen."""
_FONT_SIZE = 13
_EVEN_UP_TO = 10
"""The scale of added rules includes 0, so it turns logarithmic only from about here."""
_METHOD = f"""
Each point is a whole experiment: annotate some phrases with their parent's label, read off a
grammar, parse, drop the annotations and score. `NP` annotates every NP, and `NP^S` only those
under an S. Gain and added rules are measured from `id`, the grammar of the trees as they are.

A label or a pair is tried if it covers at least one training phrase in {ONE_PHRASE_IN:,}, and at
least {MIN_PHRASES}: a rarer one touches too few held-out sentences to measure. The most frequent
come first, up to {MAX_POINTS} points. A label that always has the same parent is passed over.

Gains do not add up, and small ones say little: an annotation also changes which of several tied
parses wins. To choose among the points, score on dev under Split.

This is Figure 10 of Mark Johnson, *PCFG Models of Linguistic Tree Representations* (1998). The
paper's own gains are 8 points for All, and about 3 for telling a root S from the others.
"""


def show(treebank: Treebank) -> None:
    sweep, task = _sweep(treebank)
    is_complete = len(sweep.points) == len(sweep.selections)
    [result] = [sweep.points] if is_complete else work.so_far([task])
    if result and len(result) < len(sweep.selections):
        st.rerun()  # Only the first points are in, and the rest have a task of their own.
    points = sorted(sweep.points, key=lambda point: -point.gain)  # The sweep may still grow.

    controls.introduce(
        "Which phrases gain from knowing their parent? Each point is a grammar in which only some "
        "do: NP means every NP, and NP^S only those under an S. Higher is better."
    )
    systems.note_ignored(Decoding())
    with st.container():
        work.watch([task], [result])
        work.redraw_on_change(task, lambda: len(sweep.points) != len(points))
    chosen = _chosen(points)
    with st.container():
        if chosen:
            _show_chosen(chosen, sweep)
    left, right = st.columns([3, 2])
    with left:
        if chosen:
            _show_chart(points, chosen.selection)
        else:
            say("The points will appear here as they are computed, the most frequent first.")
    with right, st.container(height=480, border=False):
        _show_table(sweep, points, chosen)
    _say_scope(sweep, points)
    if points:
        _offer_table(sweep, points)
    with st.expander("How the points are made"):
        st.markdown(_METHOD)


def _sweep(treebank: Treebank) -> tuple[Sweep, Task[list[Point]]]:
    """Return the sweep, and the task that adds its next points. A stop thus loses no point.

    When the whole figure waits for a button, its first points may be quick enough not to.
    """
    weight = len(treebank) // 4 + 1000  # A sweep keeps its treebank alive.
    counting = partial(Sweep, treebank, settings.split())
    sweep = Task("Counting labels", counting, weigh=lambda _: weight).now()
    whole, first = (
        Task(title, partial(sweep.run, up_to=points), seconds=sweep.expected_seconds(points))
        for title, points in (("The whole figure", MAX_POINTS), ("The first points", _FIRST_POINTS))
    )
    wants_first = first.job or (first.is_quick and not whole.is_quick and not whole.job)
    return sweep, first if wants_first and len(sweep.points) < _FIRST_POINTS else whole


def _chosen(points: Sequence[Point]) -> Point | None:
    """Return the point in the settings, or else the best that annotates less than everything."""
    return min(
        points,
        key=lambda point: (point.selection.spec != POINT.value, point.selection == ALL),
        default=None,
    )


def _show_chart(points: Sequence[Point], chosen: Selection) -> None:
    # A chart remembers its last click, and would ignore the same one after a choice in the table.
    key = f"selective-chart-{POINT.value}"

    def take_click() -> None:
        for clicked in st.session_state[key].selection[CLICKED]:
            POINT.set(clicked["Pipeline"])

    st.altair_chart(selective_chart(points, chosen), width="stretch", key=key, on_select=take_click)


def _show_chosen(point: Point, sweep: Sweep) -> None:
    unparsed = f"; {point.unparsed:,} with no parse" if point.unparsed else ""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(gap=None):
            say(
                f"{point.gain:+z.1f} points for {count(point.added_rules, 'more rule')}",
                lead=f"{point.selection}:",
            )
            before, after = mean_score(sweep.baseline), mean_score(point.score)
            say(f"It scores {after:.1f}, and plain trees {before:.1f}{unparsed}", kind="small")
        for page in "before-and-after", "scores", "inspect":
            _, title, icon, *_ = navigation.PAGES[page]
            if pressed(
                title, f"open-{page}", icon=f":material/{icon}:", help="Open this pipeline there"
            ):
                _open(page, point.selection, sweep)


def _open(page: str, selection: Selection, sweep: Sweep) -> None:
    POINT.set(selection.spec)
    with links.opening(page):
        settings.TRANSFORM.set(selection.spec)
        if page == "before-and-after":
            settings.TREE.set(sweep.example(selection) + 1)
        elif page == "scores":
            settings.COLUMNS.set(list(dict.fromkeys(["id", selection.spec, ALL.spec])))
        else:
            settings.VIEW.set("compare")


def _show_table(sweep: Sweep, points: Sequence[Point], chosen: Point | None) -> None:
    rows = [
        [
            Cell(str(point.selection), point.selection.spec, point.selection.spec, "words"),
            Cell(f"{point.gain:+z.1f}", style="current" if point == chosen else ""),
            Cell(f"{point.added_rules:,}"),
            Cell(f"{sweep.selections[point.selection]:,}"),
        ]
        for point in points
    ]
    waiting = Cell("…", style="pending")
    for selection, phrases in list(sweep.selections.items())[len(points) :]:
        rows.append([Cell(str(selection), style="words"), waiting, waiting, Cell(f"{phrases:,}")])
    header = [
        Cell("Annotated", style="words"),
        Cell("Gain", hint="In the mean of precision and recall, over id."),
        Cell("Added rules"),
        Cell("Phrases", hint="How many phrases of the training trees are annotated."),
    ]
    if spec := show_table(header, rows, key="selections", style="list selections"):
        POINT.set(spec)
        st.rerun()


def _say_scope(sweep: Sweep, points: Sequence[Point]) -> None:
    tried = len(sweep.selections) - 1
    sentences = count(sweep.sentences, f"{settings.split().score_on} sentence")
    if tried:
        scope = (
            f"All, and the most frequent labels and pairs ({tried:,}), each with at least "
            f"{sweep.min_phrases:,} training phrases."
        )
        scope += f" Left out as rarer: {sweep.left_out:,}." if sweep.left_out else ""
    else:
        scope = (
            f"Only All: no label with several parents has {sweep.min_phrases:,} training phrases."
        )
    hint = " Click a point or a row to choose it; hover for a hidden name." if points else ""
    say(f"{scope} Scored on {sentences}.{hint}", kind="small")


def _offer_table(sweep: Sweep, points: Sequence[Point]) -> None:
    header = "annotated transform phrases added_rules gain precision recall unparsed".split()
    rows: list[list[Value]] = [
        [
            str(selection),
            selection.spec,
            sweep.selections[selection],
            added_rules,
            gain,
            score.precision,
            score.recall,
            unparsed,
        ]
        for selection, score, unparsed, gain, added_rules in points
    ]
    exports.table_downloads("selective-annotation", header, rows, key="selective-files")


def selective_chart(points: Sequence[Point], chosen: Selection) -> alt.LayerChart:
    """Plot gain against added rules, on a log scale since most selections add few rules."""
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
    """Return a number's place on Vega's symlog scale."""
    return math.log1p(rules / _EVEN_UP_TO)


def _ticks(largest: float) -> list[int]:
    round_numbers = (digit * 10**power for power in range(7) for digit in (1, 2, 5))
    return [0, *(tick for tick in round_numbers if _EVEN_UP_TO / 2 <= tick <= largest)]
