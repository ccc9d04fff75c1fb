"""The sentences behind a cell, where Inspect has no view of them."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import streamlit as st

from explorer.app import controls, settings
from explorer.app.components.viewer import ERRORS, Pane, show_pair, show_tree
from explorer.app.pages.scores.settings import CELL
from explorer.app.text import say
from explorer.evaluation.evaluate import Evaluation
from explorer.scoring.difference import Mark
from explorer.treebank.treebank import Treebank


class Example(NamedTuple):
    remark: str
    panes: Sequence[Pane]
    """One tree, or two to compare."""


def open_cell(cell: str) -> None:
    CELL.set(cell)
    settings.SENTENCE.reset()
    st.rerun()


def opened_cell() -> tuple[str, str]:
    """Return the open cell's row and column, or two empty strings."""
    row, _, column = CELL.value.partition(" ")
    return row, column


def browse(
    treebank: Treebank,
    title: str,
    indices: Sequence[int],
    example: Callable[[int], Example],
    names: Mapping[Mark, str] = ERRORS,
) -> None:
    """Step through some trees, known by their indices in the treebank."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Back", icon=":material/arrow_back:", on_click=CELL.reset)
        say("", lead=title)
        position = controls.sentence_stepper(indices)
    if not indices:
        say("No sentence is in this group.")
        return
    number = indices[position] + 1
    remark, panes = example(indices[position])
    say(remark, f"Tree {number:,}.")
    if len(panes) == 1:
        show_tree(panes[0], key="cell-trees")
    else:
        show_pair(panes[0], panes[1], key="cell-trees", names=names)
    lengths = {"Tokens": lambda index: str(treebank.lengths[index])}
    controls.sentence_list(
        treebank.trees.__getitem__, settings.SENTENCE, indices, position, lengths
    )
    trees = {pane.title.lower(): pane.tree for pane in panes}
    controls.brackets_and_files(trees, number)


def browse_parses(treebank: Treebank, title: str, column: Evaluation) -> None:
    """Step through gold beside parse, worst first, and then the sentences with no parse."""
    outcomes = {outcome.index: outcome for outcome in column.outcomes}

    def example(index: int) -> Example:
        outcome = outcomes[index]
        if outcome.parse is None:
            return Example("No parse.", [Pane("Gold", outcome.gold)])
        panes = [Pane("Gold", outcome.gold), Pane("Parse", outcome.parse)]
        return Example(f"F1 {outcome.score.f1:.1f}.", panes)

    worst = sorted(outcomes, key=lambda i: (outcomes[i].parse is None, outcomes[i].score.f1))
    browse(treebank, f"{title}, worst first", worst, example)
