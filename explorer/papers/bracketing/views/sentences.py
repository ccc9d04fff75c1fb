"""A score in a table opens the sentences behind it."""

from collections.abc import Sequence

import streamlit as st

from explorer.app import controls, settings
from explorer.app.components.viewer import ERRORS, Pane, show_pair
from explorer.app.text import say
from explorer.papers.bracketing.experiments.labelling import unlabelled
from explorer.papers.bracketing.experiments.learning import Brackets
from explorer.papers.bracketing.views.settings import OPENED
from explorer.scoring.difference import Mark
from explorer.treebank.treebank import Treebank
from explorer.wording import count

UNLABELLED = ERRORS | {Mark.ADDED: "extra, but not crossing"}


def open_row(row: str) -> None:
    OPENED.set(row)
    settings.SENTENCE.reset()
    st.rerun()


def stepper(indices: Sequence[int], default: int = 0) -> int:
    """Draw buttons that step through some trees, and return the position of the chosen one."""
    wanted = settings.SENTENCE.value - 1
    position = indices.index(wanted) if wanted in indices else default
    controls.step_button("Previous", settings.SENTENCE, indices, position - 1)
    st.text(f"{position + 1:,} of {len(indices):,}")
    controls.step_button("Next", settings.SENTENCE, indices, position + 1)
    return position


def browse(treebank: Treebank, title: str, run: Brackets) -> None:
    """Show a run's test sentences beside their gold trees, those with the most crossings first."""
    crossings = dict(zip(run.test_indices, run.test.crossings, strict=True))
    indices = sorted(crossings, key=lambda index: -crossings[index])
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Back", icon=":material/arrow_back:", on_click=OPENED.reset)
        say(f"Accuracy {run.accuracy:.1f}%, worst first.", lead=f"{title}.")
        position = stepper(indices)
    index = indices[position]
    gold = treebank.trees[index]
    found = run.test.bracketings()[run.test_indices.index(index)].tree(gold.tokens())
    say(f"{count(crossings[index], 'crossing')}. Tags are the gold ones.", f"Tree {index + 1:,}.")
    panes = Pane("Gold, without labels", unlabelled(gold)), Pane("Bracketed", found)
    show_pair(*panes, key="behind-trees", names=UNLABELLED)
    columns = {"Crossings": lambda index: str(crossings[index])}
    controls.sentence_list(
        treebank.trees.__getitem__, settings.SENTENCE, indices, position, columns
    )
    controls.brackets_and_files({"gold": gold, "bracketed": found}, index + 1)
