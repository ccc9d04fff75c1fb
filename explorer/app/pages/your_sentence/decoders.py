"""The most probable tree beside the tree with the most brackets expected to be right."""

import streamlit as st

from explorer.app import controls, exports
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_pair
from explorer.app.numbers import percent
from explorer.app.pages.your_sentence import settings as link
from explorer.app.pages.your_sentence.parsing import (
    k_best,
)
from explorer.app.text import say
from explorer.evaluation.ambiguity import Ambiguity
from explorer.scoring.brackets import counted_spans
from explorer.trees.tree import ROOT_LABELS, Tree

_WORTH_LISTING = 0.02


def show(ambiguity: Ambiguity) -> None:
    threshold = link.THRESHOLD.value / 100
    viterbi = k_best(ambiguity, 1)[0].tree
    decoded = ambiguity.expected_brackets(threshold) or viterbi
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        with st.container():
            say(
                "Viterbi bets on one whole tree. The other decoder keeps the brackets that all the "
                f"parses together make likelier than {threshold:.0%}, as far as they fit. "
                + ("Here the two agree." if decoded == viterbi else "")
            )
        st.slider(
            "Threshold",
            5,
            95,
            step=5,
            format="%d%%",
            width=240,
            **link.THRESHOLD.widget(),
        )
    panes = [
        Pane(f"{name}: {_expectation(ambiguity, tree)}", tree)
        for name, tree in (("Viterbi", viterbi), ("Most expected brackets", decoded))
    ]
    show_pair(panes[0], panes[1], key="decoder-trees")
    _show_posteriors(ambiguity, viterbi, decoded)
    controls.brackets_and_files({"viterbi": viterbi, "brackets": decoded}, 1)


def _expectation(ambiguity: Ambiguity, tree: Tree) -> str:
    return f"{ambiguity.expected_right(tree):.1f} of {len(counted_spans(tree))} right on average"


def _show_posteriors(ambiguity: Ambiguity, viterbi: Tree, decoded: Tree) -> None:
    chosen = [set(counted_spans(tree)) for tree in (viterbi, decoded)]
    listed = [
        (span, posterior)
        for span, posterior in sorted(ambiguity.posteriors.items(), key=lambda pair: -pair[1])
        if span[0] not in ROOT_LABELS and (posterior >= _WORTH_LISTING or span in chosen[0])
    ]
    rows = []
    for (label, start, end), posterior in listed:
        words = " ".join(ambiguity.words[start:end])
        ticks = [Cell("✓" if (label, start, end) in spans else "") for spans in chosen]
        bar = Cell(percent(posterior), style="bar", share=posterior)
        rows.append(
            [Cell(label), Cell(words, f"{start}-{end}", "Open its cell", "words"), bar, *ticks]
        )
    header = [
        Cell("Label"),
        Cell("Words", style="words"),
        *map(Cell, ("Posterior", "Viterbi", "Brackets")),
    ]
    say("A bracket's posterior is the total share of the parses that have it.")
    if clicked := show_table(header, rows, key="posteriors", style="list"):
        link.forget_the_sentence()
        link.CELL.set(clicked)
        link.VIEW.set("chart")
        st.rerun()
    table = [(*span, posterior) for span, posterior in listed]
    exports.table_downloads(
        "posteriors", ["label", "start", "end", "posterior"], table, "posteriors"
    )
