"""Settings of the page CKY by hand.

It also uses `cell`, `entry`, `built`, `filled`, `k` and `rank` as Your sentence does.
"""

import streamlit as st

from explorer.app.pages.your_sentence import settings as chart
from explorer.app.settings.documents import Document
from explorer.app.settings.kinds import choice, flag, number, text
from explorer.evaluation.own_grammar import TOYS
from explorer.parsing.cfg.cky import SEMIRINGS

GRAMMAR = Document("own-grammar", "grammar", megabytes=20, meaning="The text of your grammar.")
EXAMPLE = choice("cky-example", tuple(TOYS), "The grammar that is shown if you have none.")
SENTENCE = text("grammar-sentence", "The sentence that it parses. By default, its `# Try:` line.")
VIEW = choice("cky-view", ("table", "parses", "normal-form", "practice"), "The view of the page.")
SEMIRING = choice("semiring", tuple(SEMIRINGS), "What the table holds for each label.")
STEP = number("cky-step", 0, range(10**6), "How many steps of the table are done. 0 does them all.")
CNF_STEP = number("cnf-step", 0, range(6), "The step of the conversion. 0 is the first that acts.")
ANSWER = text("cky-answer", "In Practice, the labels that were typed for the open cell.")
IS_REVEALED = flag("cky-reveal", False, "In Practice, whether the open cell's answer is shown.")
PLAYING = "cky played at"
"""While the table plays, the session holds under this key when it was last drawn."""


def open_cell(name: str = "", label: str = "") -> None:
    """Open a cell or one of its entries, and stop playing."""
    st.session_state.pop(PLAYING, None)
    chart.CELL.set(name)
    chart.ENTRY.set(label)
    for setting in chart.CONSTRUCTION, chart.FILLED, ANSWER, IS_REVEALED:
        setting.reset()


def forget_the_sentence() -> None:
    """Reset what was selected in one table, since it means nothing in the next."""
    open_cell()
    STEP.reset()
    chart.forget_the_sentence()
