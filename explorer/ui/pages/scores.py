import streamlit as st

from explorer.draw.charts import score_chart
from explorer.transforms.registry import TRANSFORMS
from explorer.treebank.treebank import Treebank
from explorer.ui import controls, exports, score_table, settings
from explorer.ui.text import say

_METHOD = """
1. **Transform** the training trees.
2. **Count** their local trees. A rule's probability is its count over its left-hand side's.
3. **Parse** each held-out sentence from its gold tags, exactly, with no pruning.
4. **Detransform** the parses, so that every column answers in the treebank's own terms.
5. **Score** the brackets, each a label with its start and end. `ROOT` and tags do not count.

Many sentences have several best parses, built from the same rules in another order. Every column
breaks those ties by one fixed rule. Another rule can move F1 by a few points, so a small
difference between two columns says little. Inspect tells you when a parse is tied.

The method is from Mark Johnson, *PCFG Models of Linguistic Tree Representations* (1998).
"""


def show(treebank: Treebank) -> None:
    st.title("Scores", anchor=False)
    say(
        "Each column is a grammar read off transformed trees, and how well it parses new sentences."
    )
    specs = settings.COLUMNS.value
    st.multiselect(
        "Columns: choose transforms, or type a pipeline",
        dict.fromkeys([*TRANSFORMS, *specs]),
        accept_new_options=True,
        help=controls.PIPELINE_HELP,
        **settings.COLUMNS.widget(store=_set_columns),
    )
    if not specs:
        say("Choose a transform above to get its column.")
        return
    with st.container(gap="xsmall"):
        columns = score_table.show(treebank, specs)
    if columns:
        st.altair_chart(score_chart(columns), width="stretch")
        summaries = [column.summary() for column in columns]
        rows = [list(summary.values()) for summary in summaries]
        exports.table_downloads("scores", list(summaries[0]), rows, key="score-files")
    with st.expander("How the scores are made"):
        st.markdown(_METHOD)


def _set_columns(typed: list[str]) -> None:
    settings.COLUMNS.set(list(dict.fromkeys(filter(None, map(controls.checked_spec, typed)))))
