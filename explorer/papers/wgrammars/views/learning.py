"""W-grammars learned from the treebank in both ways: size against coverage and F1."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from explorer.app import exports, settings, work
from explorer.app.components.table import Cell, show_table
from explorer.app.text import say
from explorer.papers.wgrammars.experiments.learning import (
    LEARNERS,
    Trial,
    expected_seconds,
    try_learner,
)
from explorer.papers.wgrammars.views import settings as link
from explorer.papers.wgrammars.views.charts import size_chart
from explorer.papers.wgrammars.views.learned import show_learned
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_THEORY = """
A treebank shows w-rules, but not how they were made. So one level must be fixed in advance.

1. **Fix the meta-rules.** Expand every local tree with its hidden derivation, and count, as for any
   PCFG. The three sets here give each local tree one expansion, so nothing needs sharing out.
2. **Fix the pseudo-rules**, as `NP -> $NP.0`. Collect each label's bodies, and induce an automaton
   for them. Its states are the variables, and its arcs the meta-rules.

An **n-gram** automaton decides beforehand what a state remembers. **State merging** (ALERGIA) lets
the data decide: a smaller α merges more.

**Coverage** is the share of held-out gold trees that a grammar can derive at all. **F1** is that of
the tree of the best derivation, from gold tags. A grammar that covers everything may choose badly.
"""


def show(treebank: Treebank) -> None:
    split = settings.split()
    sentences = count(len(split.scored(treebank)), f"{split.score_on} sentence")
    say(f"Meta-rules generalise beyond the treebank's rules. Each grammar is tried on {sentences}.")
    names = sorted(LEARNERS, key=lambda name: name != link.LEARNER.value)
    tasks = [trial_task(treebank, split, name) for name in names]
    results = work.so_far(tasks)
    work.watch(tasks, results)
    ready = dict(zip(names, results, strict=True))
    trials = {name: trial for name in LEARNERS if (trial := ready[name])}
    if trials:
        left, right = st.columns(2, gap="medium")
        for column, measure, title in (left, "coverage", "Coverage, %"), (right, "f1", "F1"):
            column.altair_chart(size_chart(list(trials.values()), measure, title), width="stretch")
    _show_figures(trials)
    if link.LEARNER.value in trials:
        show_learned(treebank, split, trials[link.LEARNER.value])
    with st.expander("The two ways to learn"):
        st.markdown(_THEORY)
        rows = [(name, one.rules, one.coverage, one.f1) for name, one in trials.items()]
        header = ["Learner", "Rules", "Coverage", "F1"]
        exports.table_downloads("w-grammars", header, rows, key="w-learners")


def trial_task(treebank: Treebank, split: Split, name: str) -> work.Task[Trial]:
    return work.Task(
        LEARNERS[name].title,
        ("w-trial", treebank.key, split, name),
        partial(try_learner, treebank, name, split, None),
        weigh=lambda trial: len(trial.outcomes) + trial.rules // 5,
        seconds=expected_seconds(treebank, split, name),
        is_stored=True,
    )


def _show_figures(trials: Mapping[str, Trial]) -> None:
    """A column for each learner. A figure opens what lies behind it."""
    measures = {
        "Rules": ("rules", ",", "text"),
        "Coverage, %": ("coverage", ".1f", "missed"),
        "F1": ("f1", ".1f", "parses"),
    }
    marks = {name: "reference" if name == link.LEARNER.value else "" for name in LEARNERS}
    header = [Cell(one.title, f"{n} hidden", one.summary, marks[n]) for n, one in LEARNERS.items()]
    rows = []
    for title, (measure, form, detail) in measures.items():
        figures = [
            Cell(format(getattr(trials[name], measure), form), f"{name} {detail}", "", marks[name])
            if name in trials
            else Cell("…", style="pending")
            for name in LEARNERS
        ]
        rows.append([Cell(title), *figures])
    if clicked := show_table([Cell(""), *header], rows, key="w-trials", style="numeric"):
        name, detail = clicked.split()
        link.LEARNER.set(name)
        link.DETAIL.set(detail)
        link.ROW.reset()
        st.rerun()
