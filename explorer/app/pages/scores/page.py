"""The Scores page chooses the columns, and one of its views of them."""

import streamlit as st

from explorer.app import controls, settings, systems
from explorer.app.pages.scores import learning, significance, splits, table, ties
from explorer.app.pages.scores import settings as link
from explorer.app.text import say
from explorer.treebank.treebank import Treebank

_VIEWS = {
    "table": "Table",
    "significance": "Significance",
    "learning": "Learning curves",
    "ties": "Ties",
    "splits": "Splits",
}
_COLUMN_VIEWS = {
    "table": table.show,
    "significance": significance.show,
    "ties": ties.show,
    "learning": learning.show,
}
_METHOD = """
Each column is a grammar read off transformed trees, and how well it parses new sentences.

1. **Transform** the training trees.
2. **Count** their local trees. A rule's probability is its count over its left-hand side's.
3. **Parse** each held-out sentence from its gold tags, exactly, with no pruning.
4. **Detransform** the parses, so that every column answers in the treebank's own terms.
5. **Score** the brackets, each a label with its start and end. `ROOT` and tags do not count.

*Every row* adds two columns. *Gold* describes the held-out trees themselves. *Train on test* reads
its grammar off those very trees, so its errors are not for want of data.

Many sentences have several best parses, built from the same rules in another order. Every column
breaks those ties by one fixed rule. Ties shows how far another rule would move F1.

The method is from Mark Johnson, *PCFG Models of Linguistic Tree Representations* (1998).
"""


def show(treebank: Treebank) -> None:
    view = controls.views("Scores", link.VIEW, _VIEWS, _change_view)
    if view == "splits":
        splits.show(treebank)
    elif specs := _choose_columns():
        _COLUMN_VIEWS[view](treebank, specs)
    else:
        say("Choose a transform or a model above to get its column.")
    with st.expander("How the scores are made"):
        st.markdown(_METHOD)


def _change_view(view: str) -> None:
    link.VIEW.set(view)
    link.CELL.reset()


def _choose_columns() -> list[str]:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Columns", help=systems.HELP, width="content")
        label = "Columns: choose transforms or models, or type a pipeline"
        return systems.several(label, settings.COLUMNS, link.CELL.reset)
