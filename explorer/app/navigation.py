"""The pages, by the identifiers that links use."""

from collections.abc import Callable, Mapping
from importlib import import_module
from itertools import groupby
from typing import NamedTuple, NoReturn

import streamlit as st

from explorer.app import library
from explorer.app.internals import StreamlitPage
from explorer.app.settings.kinds import address
from explorer.app.text import say
from explorer.treebank.treebank import Treebank


class Page(NamedTuple):
    group: str
    title: str
    icon: str
    purpose: str
    module: str
    """Its function `show` draws the page."""


PAGES = {
    "start": Page(
        "",
        "Start",
        "home",
        "One tree, one transform, and the scores it leads to",
        "explorer.app.pages.start",
    ),
    "data": Page(
        "Treebank",
        "Data",
        "database",
        "Load a real treebank, or your own",
        "explorer.app.pages.data",
    ),
    "trees": Page(
        "Treebank", "Trees", "account_tree", "Browse and search", "explorer.app.pages.trees"
    ),
    "cky": Page(
        "Grammars",
        "CKY by hand",
        "grid_on",
        "Fill the textbook's table with your own grammar",
        "explorer.app.pages.cky.page",
    ),
    "before-and-after": Page(
        "Transforms",
        "Before and after",
        "compare_arrows",
        "Follow a tree there and back",
        "explorer.app.pages.before_and_after",
    ),
    "scores": Page(
        "Transforms",
        "Scores",
        "table_chart",
        "Compare all the transforms",
        "explorer.app.pages.scores.page",
    ),
    "grammar": Page(
        "Transforms",
        "Grammar",
        "rule",
        "Read the rules, or write your own",
        "explorer.app.pages.grammar.page",
    ),
    "attachment-lab": Page(
        "Transforms",
        "Attachment lab",
        "science",
        "See why the shape of a tree matters",
        "explorer.papers.johnson.views.page",
    ),
    "head-words": Page(
        "Parsers",
        "Head words",
        "conversion_path",
        "Follow two parsers that read the words: Collins's and the bilexical one",
        "explorer.papers.wgrammars.views.head_words",
    ),
    "inspect": Page(
        "Parsing",
        "Inspect",
        "search",
        "See what the parser got wrong",
        "explorer.app.pages.inspect.page",
    ),
    "your-sentence": Page(
        "Parsing",
        "Your sentence",
        "edit",
        "Parse what the class calls out",
        "explorer.app.pages.your_sentence.page",
    ),
    "transformation-graph": Page(
        "Models",
        "Transformation graph",
        "hub",
        "See a verb's frames, and the edits between them",
        "explorer.papers.frames.views.page",
    ),
    "bracketing-rules": Page(
        "Models",
        "Bracketing rules",
        "data_array",
        "Watch learned rules correct a naive tree",
        "explorer.papers.bracketing.views.page",
    ),
    "random-fields": Page(
        "Models",
        "Random fields",
        "scatter_plot",
        "See a field repair what counting gets wrong",
        "explorer.papers.fields.views.page",
    ),
    "two-level-grammars": Page(
        "Models",
        "Two-level grammars",
        "layers",
        "See a hidden derivation become a visible tree",
        "explorer.papers.wgrammars.views.page",
    ),
    "leaderboard": Page(
        "Models",
        "Leaderboard",
        "leaderboard",
        "Every model on one test set",
        "explorer.app.pages.leaderboard",
    ),
    "lessons": Page(
        "Learn",
        "Lessons",
        "school",
        "Take a guided tour of each paper",
        "explorer.app.pages.lessons",
    ),
}


def page(name: str) -> StreamlitPage:
    def run() -> None:
        module = import_module(PAGES[name].module)
        show: Callable[[Treebank], None] = module.show
        show(library.current())

    title, icon = PAGES[name].title, PAGES[name].icon
    return st.Page(
        run, title=title, icon=f":material/{icon}:", url_path=name, default=name == "start"
    )


def current() -> StreamlitPage:
    """Return the page in the address. Streamlit's own menu would hide the treebank's box."""
    return st.navigation(list(map(page, PAGES)), position="hidden")


def go(name: str) -> NoReturn:
    """Switch pages with the settings as they are. A button should use `links.opening`."""
    st.switch_page(page(name), query_params=address())


def link(name: str, settings: Mapping[str, list[str]] | None = None) -> None:
    """Show a link to a page. It carries the settings, so it also works in a new tab."""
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
