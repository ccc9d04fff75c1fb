"""The paper's experiments on the loaded treebank, with its results beside ours."""

from collections.abc import Sequence
from functools import partial

import altair as alt
import pandas as pd
import streamlit as st

from explorer.app import controls, exports, work
from explorer.app.components.table import Cell, show_table
from explorer.app.text import alert, say
from explorer.draw.charts import BLUE, CONFIG, ORANGE, TICKS
from explorer.export.tables import Value
from explorer.papers.bracketing.experiments.paper import (
    MEASURES,
    SAMPLES,
    Experiment,
    Result,
    experiments,
    run_experiment,
)
from explorer.papers.bracketing.views import learning, sentences
from explorer.papers.bracketing.views import settings as link
from explorer.treebank.treebank import Treebank

_ABOUT = {
    "lengths": "How many brackets cross no gold bracket, by the length of the sentences and by how "
    "many of them train.",
    "crossings": "How many whole sentences come out right, or nearly so. With no training "
    "sentences, these are the scores of the right-linear start.",
    "curve": f"What more training sentences give, over {SAMPLES} random samples of each size. Our "
    "test sentences stay the same; the paper redrew those too.",
    "start": "What the rules can do without knowing that English branches to the right.",
    "noise": "What a tagger's errors would cost, on sentences of 2–15 tokens. Random pairs of "
    "words swap tags, so each tag stays as frequent as it was.",
}
_SOURCES = ["Ours", "The paper's"]
_SEEDED = "curve", "start", "noise"


def show(treebank: Treebank) -> None:
    def switch(name: str) -> None:
        link.EXPERIMENT.set(name)
        link.OPENED.reset()

    titles = {name: experiment.title for name, experiment in experiments().items()}
    with st.container(horizontal=True, vertical_alignment="center"):
        name = controls.choice("Experiment", link.EXPERIMENT, titles, switch)
        if name in _SEEDED:
            st.text("Seed")
            controls.number_box("Seed", 0, 10**6 - 1, 130, **link.PAPER_SEED.widget())
    seed, split = link.PAPER_SEED.value if name in _SEEDED else 0, learning.learning_split()
    experiment = experiments(seed)[name]
    task = work.Task(
        experiment.title,
        partial(run_experiment, treebank, experiment, split),
        weigh=lambda rows: sum(500 + len(run.test_indices) for row in rows for run in row.runs),
    )
    [results] = work.so_far([task])
    for row, (condition, runs, _) in enumerate(results or []):
        if runs and link.OPENED.value == f"{name} {row}":
            size = len(runs[0].training_indices)
            title = f"{experiment.varied}: {condition.title}. Trained on {size:,}"
            sample = " (first sample)" if len(runs) > 1 else ""
            sentences.browse(treebank, title + sample, runs[0])
            return
    say(_ABOUT[name])
    work.watch([task], [results])
    if results:
        _show_results(name, experiment, results)


def _show_results(name: str, experiment: Experiment, results: Sequence[Result]) -> None:
    place = st.container()
    if name == "curve":
        left, place = place.columns([4, 5], gap="medium")
        left.altair_chart(size_chart(results), width="stretch")
    titles = ["Trained on", *(MEASURES[key].title for key in experiment.measures)]
    with place:
        header = [Cell(experiment.varied), Cell("Tested on"), *map(Cell, titles)]
        rows = [_cells(experiment, one, f"{name} {row}") for row, one in enumerate(results)]
        if clicked := show_table(header, rows, key="paper", style="numeric stacked"):
            sentences.open_row(clicked)
    for problem in dict.fromkeys(result.problem for result in results if result.problem):
        alert(problem, "warning")
    say(
        f"The paper's results are from {experiment.source} of Brill 1993, on 500 other Wall Street "
        "Journal sentences. Where this treebank has too few training sentences in the range, all "
        "of them train. Click a number to see its sentences.",
        kind="small",
    )
    both = [f"{title}{whose}" for title in titles for whose in ("", " (paper)")]
    values = [_values(experiment, result) for result in results if result.runs]
    names = [experiment.varied, "Tested on", *both]
    exports.table_downloads(f"brill-{name}", names, values, key="paper-files")


def _values(experiment: Experiment, result: Result) -> list[Value]:
    ours = [result.trained_on, *map(result.value, experiment.measures)]
    pairs = zip(ours, [result.paper_trained_on, *result.condition.paper], strict=True)
    tested_on = len(result.runs[0].test_indices)
    return [result.condition.title, tested_on, *(value for pair in pairs for value in pair)]


def _cells(experiment: Experiment, result: Result, action: str) -> list[Cell]:
    title = Cell(result.condition.title)
    if not result.runs:
        return [title, *[Cell("–")] * (2 + len(experiment.measures))]
    cells = [
        title,
        Cell(f"{len(result.runs[0].test_indices):,}"),
        Cell(f"{result.trained_on:,}", aside=f"paper {result.paper_trained_on:,}"),
    ]
    for key, paper in zip(experiment.measures, result.condition.paper, strict=True):
        text = f"{result.value(key):,.{MEASURES[key].decimals}f}"
        cells.append(Cell(text, action, style="best", aside=f"paper {paper or '–'}"))
    return cells


def size_chart(results: Sequence[Result]) -> alt.LayerChart:
    """Plot mean accuracy against training size, with bars of one standard deviation."""
    points = [
        *(
            (_SOURCES[0], one.trained_on, one.value("accuracy"), one.value("deviation"))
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
            colour.legend(None),
            alt.StrokeDash("Source:N", legend=None).scale(range=[[1, 0], [6, 4]]),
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
