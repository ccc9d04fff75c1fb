"""Show text that may come from a user. Markdown would mangle `PRP$`, `*T*-1` and `->`."""

import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from html import escape
from typing import Literal, TypeAlias

import streamlit as st

from explorer.app.lessons.glossary import explained
from explorer.errors import ExplorerError

_Kind: TypeAlias = Literal["error", "warning", "success"]
_MAX_KEPT = 10


@dataclass(eq=False)
class _Kept:
    text: str
    kind: _Kind
    until: Callable[[], bool] | None
    view: object = None
    """What the page showed when the visitor first saw this. None until then."""


def say(text: str, lead: str = "", kind: Literal["plain", "small"] = "plain") -> None:
    """Show a paragraph exactly as given, after any bold lead. Explain each term once on a page."""
    bold = f"<strong>{escape(lead)}</strong> " if lead else ""
    st.html(f'<p class="te-text te-{kind}">{bold}{explained(text, _explained_terms())}</p>')


def forget_explained_terms() -> None:
    _explained_terms().clear()


def _explained_terms() -> set[str]:
    terms: set[str] = st.session_state.setdefault("explained terms", set())
    return terms


def alert(text: str, kind: _Kind = "error") -> None:
    sign = {"error": "✕", "warning": "!", "success": "✓"}[kind]
    st.html(f'<p class="te-alert te-{kind}" role="alert" data-sign="{sign}">{escape(text)}</p>')


def alert_with_button(
    text: str, kind: _Kind, label: str, key: str, on_click: Callable[[], None]
) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key=f"notice-{key}"):
        alert(text, kind)
        st.button(label, key, type="tertiary", on_click=on_click)


@contextmanager
def alerting() -> Iterator[None]:
    """Show bad input as a message in place, and let the rest of the page go on."""
    try:
        yield
    except ExplorerError as error:
        alert(str(error))


def alert_later(text: str, kind: _Kind = "error", until: Callable[[], bool] | None = None) -> None:
    """Keep a message for the top of the page, from a callback or across a rerun.

    It stays until the visitor dismisses it, or `until` says that its cause is gone. With no
    `until`, it answers one action, and stays until the next. A job that ends is no action.
    """
    end_alerts()
    others = [kept for kept in _kept() if kept.text != text]
    _kept()[:] = [*others, _Kept(text, kind, until)][-_MAX_KEPT:]


def end_alerts(but_for: object = None) -> None:
    """Drop the messages that the visitor has seen, except those seen on the view `but_for`."""
    _kept()[:] = [
        kept
        for kept in _kept()
        if (not kept.until() if kept.until else kept.view in (None, but_for))
    ]


def show_kept_alerts(view: object) -> None:
    """Show the kept messages, and scroll up to a new one, since its cause may be far below."""
    end_alerts(but_for=view)
    for kept in _kept():
        dismiss = partial(_dismiss, kept)
        alert_with_button(kept.text, kept.kind, "Dismiss", f"dismiss-{id(kept)}", dismiss)
    if any(kept.view is None for kept in _kept()):
        scroll = "document.querySelector('[data-testid=stMain]')?.scrollTo(0, 0)"
        # A script runs again only if its text is new.
        st.html(f"<script>{scroll} // {time.time()}</script>", unsafe_allow_javascript=True)
    st.session_state["alerts shown"] = list(_kept())


def mark_alerts_seen(view: object) -> None:
    """Call this as a run ends: one that a rerun cuts short has shown them to nobody."""
    for kept in st.session_state.pop("alerts shown", []):
        kept.view = view


def _dismiss(dismissed: _Kept) -> None:
    _kept()[:] = [kept for kept in _kept() if kept is not dismissed]


def _kept() -> list[_Kept]:
    alerts: list[_Kept] = st.session_state.setdefault("alerts", [])
    return alerts


def as_typed(text: str) -> str:
    """Return Markdown that shows `text` as it was typed, for a widget's label."""
    if re.fullmatch("[A-Za-z0-9][A-Za-z0-9 ,–]*", text):
        return text
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {' '.join(text.split())} {fence}"


def as_words(text: str) -> str:
    """Return Markdown for a name or a sentence as it is written. `as_typed` sets it as code."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)
