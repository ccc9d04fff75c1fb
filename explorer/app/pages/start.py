"""The first page: one tree, one transform, and the scores that it leads to."""

from collections.abc import Sequence

import streamlit as st

from explorer.app import controls, library, links, navigation, results, systems, work
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_pair
from explorer.app.tables import score_cell, score_heading
from explorer.app.text import alerting, say
from explorer.evaluation.table import ROWS
from explorer.evaluation.transformation import changed_tags
from explorer.treebank.treebank import Treebank

_WAYS_IN = ("lessons", "data", "your-sentence", "leaderboard")


def show(treebank: Treebank) -> None:
    st.title("The shape of trees decides what a grammar learns", anchor=False)
    with st.container(horizontal=True, vertical_alignment="center"):
        spec = controls.transform_picker()
        st.space("stretch")
        index = controls.chosen_tree(treebank)
        controls.tree_picker(treebank, index, range(len(treebank)))
    with st.container(gap="xxsmall"):
        controls.describe_steps(spec)

    trees, scores = st.columns([2.9, 1])
    with trees:
        before = treebank.trees[index]
        after = results.fitting(treebank, spec).now().apply(before)
        changed = Pane("After", after, changed_tags(after, before))
        show_pair(Pane("Before", before), changed, key="start-trees")
        if library.chosen_id() == library.SAMPLE.id:
            say(
                "This sample is model-labelled, and small enough for rare rules to be missing. "
                "For a real test, choose the WSJ sample or CRAFT in the sidebar.",
                kind="small",
            )
    ways_in = st.columns(len(_WAYS_IN), border=True)
    for column, name in zip(ways_in, _WAYS_IN, strict=True):
        with column.container(gap="xxsmall"):
            navigation.link(name)
            say(navigation.PAGES[name].purpose, kind="small")
    controls.brackets_and_files({"before": before, "after": after}, index + 1)

    # The scores come last, so that all else is on the screen while the parser compiles.
    with scores, st.container(gap="xsmall"), alerting():
        say("", lead="How well its grammar parses")
        _show_scores(treebank, list(dict.fromkeys(["id", spec])))


def _show_scores(treebank: Treebank, specs: Sequence[str]) -> None:
    """Show precision and recall in brief. Columns fill in as they are computed."""
    tasks = [results.evaluation(treebank, spec) for spec in specs]
    columns = work.so_far(tasks)
    ready = [column for column in columns if column]
    rows = [
        [Cell(row.title, hint=row.meaning), *(score_cell(row, column, ready) for column in columns)]
        for row in ROWS
    ]
    if clicked := show_table(
        [Cell(""), *map(score_heading, specs)], rows, key="scores", style="scores narrow"
    ):
        links.inspect(*clicked.split(" ", 1))
    with st.container():
        work.watch(tasks, columns)
    if ready:
        say(
            f"{systems.protocol(treebank, ready[:1])} Click a score to see its parses.",
            kind="small",
        )
