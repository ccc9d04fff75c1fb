"""The charts that describe a treebank."""

import streamlit as st

from explorer.app.text import say
from explorer.app.work import Task, so_far, watch
from explorer.draw.charts import frequency_chart, growth_chart, histogram
from explorer.evaluation.estimation import rule_growth
from explorer.treebank.treebank import Statistics, Treebank
from explorer.wording import count


def show_charts(treebank: Treebank, statistics: Statistics) -> None:
    st.subheader("Statistics", anchor=False)
    lengths, depths, labels, tags = st.columns(4)
    lengths.altair_chart(histogram(statistics.lengths, "Tokens in the sentence"))
    depths.altair_chart(histogram(statistics.depths, "Depth, in phrases"))
    for column, counts, noun in (
        (labels, statistics.labels, "label"),
        (tags, statistics.tags, "tag"),
    ):
        if counts:
            column.altair_chart(frequency_chart(counts, f"Commonest of {count(len(counts), noun)}"))
    _show_growth(treebank)


def _show_growth(treebank: Treebank) -> None:
    task = Task(
        "Rules", ("growth", treebank.key), lambda progress: rule_growth(treebank.trees, progress)
    )
    [points] = so_far([task])
    if points:
        say(
            f"{count(points[-1].rules, 'different rule')} in {count(len(treebank), 'tree')}, "
            f"{points[-1].seen_once:,} of them seen only once. "
            "While the curve climbs, new sentences need new rules.",
            lead="How rules grow.",
        )
        st.altair_chart(growth_chart(points))
    watch([task], [points])
