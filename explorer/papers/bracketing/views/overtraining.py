"""Training and test accuracy against the number of rules, and two remedies for the gap."""

import streamlit as st

from explorer.app import exports, settings, work
from explorer.app.components.table import Cell, show_table
from explorer.app.text import say
from explorer.papers.bracketing.experiments.overtraining import overtraining
from explorer.papers.bracketing.views import behind, learning
from explorer.papers.bracketing.views.charts import overtraining_chart
from explorer.papers.bracketing.views.experiment_settings import OPENED
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_HEADER = "List", "Rules", "Training, %", "Test, %"


def show(treebank: Treebank) -> None:
    learning.controls()
    setup, split = learning.setup(), settings.split()
    task = work.Task(
        "Overtraining",
        ("overtraining", learning.task(treebank).key),
        lambda progress: overtraining(treebank, setup, split, progress),
        weigh=lambda found: 1000 + 3 * len(found.whole.training_indices),
        seconds=2 * learning.task(treebank).seconds,  # the whole list, and one to prune
    )
    [found] = work.so_far([task])
    work.watch([task], [found])
    if not found:
        return
    lists = found.lists()
    if OPENED.value in lists:
        behind.browse(treebank, OPENED.value, lists[OPENED.value])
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
            behind.open_row(clicked)
        say(
            "A least gain ends the list early. Pruning learns from some of the training "
            f"sentences ({len(found.whole.training_indices):,} in all), and drops the rules "
            "that harm the others. Options sets both. Click a list to see its "
            f"{count(len(found.whole.test_indices), 'test sentence')}.",
            kind="small",
        )
    exports.table_downloads("overtraining", _HEADER, values, key="overtraining-files")
