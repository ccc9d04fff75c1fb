"""Asking for a search: the box, the examples, and the notation."""

from typing import Any, NamedTuple

import streamlit as st

from explorer.app import settings
from explorer.app.settings.kinds import Setting
from explorer.app.text import alert, alerting, as_typed
from explorer.search.pattern import PatternError
from explorer.search.query import KINDS, Query


class Example(NamedTuple):
    by: str
    text: str
    form: str = "prepared"


EXAMPLES = {
    "PP in an NP": Example("pattern", "NP < PP=pp"),
    "Passives": Example("pattern", "VP < (/^VB/=be < /^(is|are|was|were|been)$/) < (VP < VBN=vbn)"),
    "Bare plurals": Example("pattern", "NP < NNS !< DT|PRP$|CD"),
    "Traces": Example("pattern", "@NP < -NONE-", "original"),
    "A word": Example("word", "with"),
    "A label": Example("label", "SBAR"),
    "A rule": Example("rule", "NP -> DT JJ NN"),
    "Short ones": Example("length", "1-6"),
}
_PLACEHOLDERS = {
    "pattern": "Search by Tregex pattern: VP < (NP $+ PP)",
    "word": "A word, words in a row, or a /regex/",
    "label": "A label, several, or a /regex/",
    "rule": "NP -> DT NN",
    "length": "Tokens: 12, 5-10, 40- or -10",
}
_NOTATION = r"""
A pattern describes its first node, and every relation is to that node unless brackets say
otherwise: `S < VP < NP` is an S over both, and `S < (VP < NP)` has the NP in the VP.
Words are nodes too. A node that matches counts once.

| Nodes | | Relations | |
|---|---|---|---|
| `NP`, `PRP$`, `"?"` | this label or word | `A < B`, `A > B` | parent of, child of |
| `NN\|NNS` | either | `A << B`, `A >> B` | above, below |
| `/^VB/` | a regular expression | `<,` `<-` `<2` `<:` | first, last, second, only child |
| `__` | any node | `A <+(C) B` | above, with only Cs between |
| `!NP` | any other | `A . B`, `A .. B` | just before, before |
| `@NP` | also `NP-SBJ` and `NP^S` | `A , B`, `A ,, B` | just after, after |
| `PP=name` | light this node too | `$` `$+` `$++` | a sister, the next, a later one |
| `(PP < IN)` | a pattern inside | `!< B`, `[< B \| < C]` | not, or |
"""


def box() -> None:
    st.selectbox(
        "Search by",
        KINDS,
        format_func=str.capitalize,
        label_visibility="collapsed",
        width=112,
        **_widget(settings.SEARCH_BY),
    )
    st.text_input(
        "Search",
        placeholder=_PLACEHOLDERS[settings.SEARCH_BY.value],
        icon=":material/search:",
        label_visibility="collapsed",
        **_widget(settings.SEARCH),
    )
    st.text_input(
        "Sentence length",
        placeholder="Length: 5-10",
        label_visibility="collapsed",
        width=116,
        **_widget(settings.SEARCH_LENGTH),
    )


def _widget(setting: Setting[str]) -> dict[str, Any]:
    def store(value: str) -> None:
        setting.set(value)
        if settings.SEARCH.value.strip() or settings.SEARCH_LENGTH.value.strip():
            _go_to_first_match()

    return setting.widget(store=store)


def _go_to_first_match() -> None:
    settings.TREE.reset()
    settings.MATCH_PAGE.set(1)


def examples() -> None:
    st.caption("Try a search:", width="content")
    for title, example in EXAMPLES.items():
        st.button(
            f":primary[{title}]",
            help=as_typed(example.text),
            type="tertiary",
            on_click=_try,
            args=(example,),
        )


def _try(example: Example) -> None:
    settings.SEARCH_BY.set(example.by)
    settings.SEARCH.set(example.text)
    settings.SEARCH_LENGTH.set("")
    settings.FORM.set(example.form)
    _go_to_first_match()


def query() -> Query | None:
    """The search in the settings, if there is one. A bad one is shown with its error."""
    text, length = settings.SEARCH.value, settings.SEARCH_LENGTH.value
    with alerting():
        try:
            if text.strip():
                return Query(text, settings.SEARCH_BY.value, length)
            if length.strip():
                return Query(length, "length")
        except PatternError as error:
            alert(error.summary)
            # Markup would trim a first line's leading spaces, and the caret must stay in place.
            st.code(error.pointer.replace(" ", "\N{NO-BREAK SPACE}"), language=None)
    return None


def notation() -> None:
    with st.expander("How to write a pattern"):
        st.markdown(_NOTATION)
