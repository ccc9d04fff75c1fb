"""The pages, by the identifiers that links use."""

from collections.abc import Callable, Mapping
from importlib import import_module
from itertools import groupby
from typing import NamedTuple, NoReturn

import streamlit as st

from explorer.treebank.treebank import Treebank
from explorer.ui import library
from explorer.ui.internals import StreamlitPage
from explorer.ui.settings.kinds import address
from explorer.ui.text import say


class Page(NamedTuple):
    group: str
    title: str
    icon: str
    purpose: str


PAGES = {
    "start": Page("", "Start", "home", "One tree, one transform, and the scores it leads to"),
    "data": Page("Treebank", "Data", "database", "Load a real treebank, or your own"),
    "trees": Page("Treebank", "Trees", "account_tree", "Browse and search"),
    "before-and-after": Page(
        "Transforms", "Before and after", "compare_arrows", "Follow a tree there and back"
    ),
    "scores": Page("Transforms", "Scores", "table_chart", "Compare all the transforms"),
    "grammar": Page("Transforms", "Grammar", "rule", "Read the rules, or write your own"),
    "attachment-lab": Page(
        "Transforms", "Attachment lab", "science", "See why the shape of a tree matters"
    ),
    "inspect": Page("Parsing", "Inspect", "search", "See what the parser got wrong"),
    "your-sentence": Page("Parsing", "Your sentence", "edit", "Parse what the class calls out"),
    "transformation-graph": Page(
        "Models", "Transformation graph", "hub", "See a verb's frames, and the edits between them"
    ),
    "bracketing-rules": Page(
        "Models", "Bracketing rules", "data_array", "Watch learned rules mend a naive tree"
    ),
    "random-fields": Page(
        "Models", "Random fields", "scatter_plot", "See a field repair what counting gets wrong"
    ),
    "two-level-grammars": Page(
        "Models", "Two-level grammars", "layers", "See a hidden derivation become a visible tree"
    ),
    "leaderboard": Page("Models", "Leaderboard", "leaderboard", "Every model on one test set"),
    "lessons": Page("Learn", "Lessons", "school", "Take a guided tour of each paper"),
}
"""The page `a-b` is drawn by `show` in `pages/a_b.py`."""


def page(name: str) -> StreamlitPage:
    def run() -> None:
        module = import_module(f"explorer.ui.pages.{name.replace('-', '_')}")
        show: Callable[[Treebank], None] = module.show
        show(library.current())

    _, title, icon, _ = PAGES[name]
    return st.Page(
        run, title=title, icon=f":material/{icon}:", url_path=name, default=name == "start"
    )


def current() -> StreamlitPage:
    """The page in the address. Streamlit's own menu would push the treebank out of sight."""
    return st.navigation(list(map(page, PAGES)), position="hidden")


def go(name: str) -> NoReturn:
    """Switch pages with the settings as they are. A button should use `links.opening`."""
    st.switch_page(page(name), query_params=address())


def link(name: str, settings: Mapping[str, list[str]] | None = None) -> None:
    """It carries the settings, so it also works in a new tab."""
    st.page_link(
        page(name), width="stretch", query_params=address() if settings is None else settings
    )


def menu(key: str = "menu") -> None:
    settings = address()
    with st.container(gap=None, key=key):
        for group, names in groupby(PAGES, key=lambda name: PAGES[name].group):
            if group:
                say(group, kind="small")
            for name in names:
                link(name, settings)
