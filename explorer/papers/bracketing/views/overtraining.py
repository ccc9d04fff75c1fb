"""Training and test accuracy against the number of rules, and two remedies for the gap."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import altair as alt
import pandas as pd
import streamlit as st

from explorer.app import controls, exports, work
from explorer.app.components.table import Cell, show_table
from explorer.app.text import say
from explorer.draw.charts import BLUE, CONFIG, GREY, ORANGE, TICKS
from explorer.papers.bracketing.experiments.learning import Brackets
from explorer.papers.bracketing.experiments.overtraining import overtraining
from explorer.papers.bracketing.views import learning, sentences
from explorer.papers.bracketing.views import settings as link
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_HEADER = "List", "Rules", "Training, %", "Test, %"


def show(treebank: Treebank) -> None:
    controls.introduce(
        "Late rules are learned from very few sentences. Do they help on new sentences too, or "
        "only on those?"
    )
    learning.controls()
    setup, split = link.SETUP.value, learning.learning_split()
    task = work.Task(
        "Overtraining",
        partial(overtraining, treebank, setup, split),
        weigh=lambda found: 1000 + 3 * len(found.whole.training_indices),
        seconds=2 * learning.learning_task(treebank).seconds,  # It also learns a list to prune.
    )
    if not (found := work.result(task)):
        return
    lists = found.lists()
    opened = link.OPENED.value.replace("Least gain", "Minimum gain")  # Older links say the first.
    if opened in lists:
        sentences.browse(treebank, opened, lists[opened])
        return
    say(found.verdict())
    left, right = st.columns([6, 5], gap="medium")
    cuts = {gain: len(run.training.rules) for gain, run in found.stopped.items()}
    left.altair_chart(overtraining_chart(found.whole, found.pruned, cuts), width="stretch")
    values = [
        (name, len(run.training.rules), run.training.accuracy, run.accuracy)
        for name, run in lists.items()
    ]
    rows = [
        [Cell(name, name), Cell(f"{rules:,}"), Cell(f"{seen:.1f}"), Cell(f"{new:.1f}", name)]
        for name, rules, seen, new in values
    ]
    with right:
        if clicked := show_table(list(map(Cell, _HEADER)), rows, key="remedies", style="numeric"):
            sentences.open_row(clicked)
        say(
            "A minimum gain ends the list early. Pruning learns from some of the training "
            f"sentences ({len(found.whole.training_indices):,} in all), and drops the rules "
            "that harm the others. Options sets both. Click a list to see its "
            f"{count(len(found.whole.test_indices), 'test sentence')}.",
            kind="small",
        )
    exports.table_downloads("overtraining", _HEADER, values, key="overtraining-files")


def accuracy_curves(curves: Mapping[str, Sequence[float]], title: str, **axis: Any) -> alt.Chart:
    """Plot up to three curves of accuracy against the number of rules. `axis` styles the x axis."""
    rows = pd.DataFrame(
        {"Curve": name, "Rules": rules, "Accuracy": accuracy}
        for name, curve in curves.items()
        for rules, accuracy in enumerate(curve)
    )
    names, x = list(curves), alt.X("Rules:Q", title="Rules applied").scale(nice=False)
    lines = alt.Chart(rows).mark_line(strokeWidth=2.5)
    chart: alt.Chart = lines.encode(
        x.axis(format=",d", tickMinStep=1, **axis),
        alt.Y("Accuracy:Q", title=title).scale(zero=False).axis(format=TICKS),
        alt.Color("Curve:N", title=None).scale(domain=names, range=[BLUE, ORANGE, "#2a9d78"]),
        alt.StrokeDash("Curve:N", title=None).scale(domain=names, range=[[1, 0], [6, 4], [2, 2]]),
        tooltip=["Curve", "Rules", alt.Tooltip("Accuracy:Q", format=".2f")],
    )
    return chart


def overtraining_chart(
    whole: Brackets, pruned: Brackets | None, cuts: Mapping[int, int]
) -> alt.LayerChart:
    """Plot accuracy against the number of rules. `cuts` says where each minimum gain stops."""
    curves = {"Test": whole.test.curve, "Training": whole.training.curve}
    curves |= {"Test, pruned list": pruned.test.curve} if pruned else {}
    lines = accuracy_curves(curves, "Accuracy, % (not from 0)")
    marks = pd.DataFrame(
        [(rules, f"gain ≥ {gain}") for gain, rules in cuts.items()], columns=["Rules", "Text"]
    )
    stops = alt.Chart(marks.drop_duplicates("Rules", keep="last")).encode(lines.encoding.x)
    texts = stops.mark_text(angle=270, align="left", dx=6, dy=9, color=GREY, fontSize=13)
    layers = [stops.mark_rule(color=GREY), texts.encode(y=alt.value("height"), text="Text"), lines]
    return alt.LayerChart(layer=layers, height=400, config=CONFIG)
