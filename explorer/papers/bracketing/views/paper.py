"""The paper's experiments on the loaded treebank, with its figures beside ours."""

from collections.abc import Sequence

import streamlit as st

from explorer.app import controls, exports, settings, work
from explorer.app.components.table import Cell, show_table
from explorer.app.text import alert, say
from explorer.export.tables import Value
from explorer.papers.bracketing.experiments.paper import (
    MEASURES,
    SAMPLES,
    Experiment,
    Result,
    experiments,
    run_experiment,
)
from explorer.papers.bracketing.views import behind
from explorer.papers.bracketing.views import experiment_settings as link
from explorer.papers.bracketing.views.charts import size_chart
from explorer.treebank.treebank import Treebank

_ABOUT = {
    "lengths": "How many brackets cross no gold bracket, by the length of the sentences and by how "
    "many of them train.",
    "crossings": "How many whole sentences come out right, or nearly so. With no training "
    "sentences, these are the figures of the right-linear start.",
    "curve": f"What more training sentences give, over {SAMPLES} random samples of each size. Our "
    "test sentences stay the same; the paper redrew those too.",
    "start": "What the rules can do without knowing that English branches to the right.",
    "noise": "What a tagger's errors would cost, on sentences of 2–15 tokens. Random pairs of "
    "words swap tags, so each tag stays as frequent as it was.",
}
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
            tie = link.SEED.widget()
            st.number_input("Seed", 0, 10**6 - 1, label_visibility="collapsed", width=130, **tie)
    seed, split = link.SEED.value * (name in _SEEDED), settings.split()
    experiment = experiments(seed)[name]
    task = work.Task(
        experiment.title,
        ("brill's experiment", treebank.key, split, name, seed),
        lambda progress: run_experiment(treebank, experiment, split, progress),
        weigh=lambda rows: sum(500 + len(run.test_indices) for row in rows for run in row.runs),
    )
    [results] = work.so_far([task])
    for row, (condition, runs, _) in enumerate(results or []):
        if runs and link.OPENED.value == f"{name} {row}":
            size = len(runs[0].training_indices)
            title = f"{experiment.varied}: {condition.title}. Trained on {size:,}"
            behind.browse(treebank, title + " (first sample)" * (len(runs) > 1), runs[0])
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
            behind.open_row(clicked)
    for problem in dict.fromkeys(result.problem for result in results if result.problem):
        alert(problem, "warning")
    say(
        f"The paper's figures are from {experiment.source} of Brill 1993, on 500 other Wall Street "
        "Journal sentences. Where this treebank has too few training sentences in the range, all "
        "of them train. Click a figure to see its sentences.",
        kind="small",
    )
    both = [f"{title}{whose}" for title in titles for whose in ("", " (paper)")]
    values = [_values(experiment, result) for result in results if result.runs]
    names = [experiment.varied, "Tested on", *both]
    exports.table_downloads(f"brill-{name}", names, values, key="paper-files")


def _values(experiment: Experiment, result: Result) -> list[Value]:
    ours = [result.trained_on, *map(result.figure, experiment.measures)]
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
        text = f"{result.figure(key):,.{MEASURES[key].decimals}f}"
        cells.append(Cell(text, action, style="best", aside=f"paper {paper or '–'}"))
    return cells
