"""Show text that may come from a user. Markdown would mangle `PRP$`, `*T*-1` and `->`."""

import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from typing import Literal

import streamlit as st

from explorer.errors import ExplorerError
from explorer.lessons.glossary import explained

_NOTICES = "notices"


def say(text: str, lead: str = "", kind: Literal["plain", "small"] = "plain") -> None:
    """A paragraph, exactly as given, after an optional lead in bold. Terms are explained once."""
    bold = f"<strong>{escape(lead)}</strong> " if lead else ""
    st.html(f'<p class="te-text te-{kind}">{bold}{explained(text, _explained_terms())}</p>')


def forget_explained_terms() -> None:
    _explained_terms().clear()


def _explained_terms() -> set[str]:
    terms: set[str] = st.session_state.setdefault("explained terms", set())
    return terms


def alert(text: str, kind: Literal["error", "warning", "success"] = "error") -> None:
    sign = {"error": "✕", "warning": "!", "success": "✓"}[kind]
    st.html(f'<p class="te-alert te-{kind}" role="alert" data-sign="{sign}">{escape(text)}</p>')


@contextmanager
def alerting() -> Iterator[None]:
    """Show bad input as a message in place, and let the rest of the page go on."""
    try:
        yield
    except ExplorerError as error:
        alert(str(error))


def alert_later(text: str, kind: Literal["error", "warning", "success"] = "error") -> None:
    """Keep a message for the top of the page, from a callback or across a rerun."""
    st.session_state.setdefault(_NOTICES, []).append((text, kind))


def show_kept_alerts() -> None:
    """The control that caused one may be far down the page, so the page scrolls up to it."""
    notices = st.session_state.get(_NOTICES, [])
    for text, kind in notices:
        alert(text, kind)
    if notices:
        scroll = "document.querySelector('[data-testid=stMain]')?.scrollTo(0, 0)"
        # A script runs again only if its text is new.
        st.html(f"<script>{scroll} // {time.time()}</script>", unsafe_allow_javascript=True)


def drop_kept_alerts() -> None:
    st.session_state.pop(_NOTICES, None)


def as_typed(text: str) -> str:
    """Markdown that shows `text` as typed, for the labels of widgets."""
    if re.fullmatch("[A-Za-z0-9][A-Za-z0-9 ,–]*", text):
        return text
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {' '.join(text.split())} {fence}"


def count(number: int, noun: str) -> str:
    """
    >>> count(1, "tree"), count(3914, "tree")
    ('1 tree', '3,914 trees')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
