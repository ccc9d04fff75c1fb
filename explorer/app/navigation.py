"""The pages, by the identifiers that links use."""

from collections.abc import Callable, Mapping
from contextlib import nullcontext
from importlib import import_module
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
        "From one ambiguous sentence to a parser's score",
        "explorer.app.pages.start",
    ),
    "lessons": Page(
        "",
        "Lessons",
        "school",
        "Take a guided tour, from ambiguity to each paper",
        "explorer.app.pages.lessons",
    ),
    "data": Page(
        "Trees",
        "Data",
        "database",
        "Load a real treebank, or your own",
        "explorer.app.pages.data",
    ),
    "trees": Page(
        "Trees", "Trees", "account_tree", "Browse and search", "explorer.app.pages.trees"
    ),
    "cky": Page(
        "Grammars",
        "CKY by hand",
        "grid_on",
        "Fill the textbook's table with your own grammar",
        "explorer.app.pages.cky.page",
    ),
    "grammar": Page(
        "Grammars",
        "Grammar",
        "rule",
        "Read the rules that a treebank gives",
        "explorer.app.pages.grammar.page",
    ),
    "your-sentence": Page(
        "Grammars",
        "Your sentence",
        "edit",
        "Parse what the class calls out",
        "explorer.app.pages.your_sentence.page",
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
    "leaderboard": Page(
        "Parsers",
        "Leaderboard",
        "leaderboard",
        "Every model on one test set",
        "explorer.app.pages.leaderboard",
    ),
    "inspect": Page(
        "Parsers",
        "Inspect",
        "search",
        "See what the parser got wrong",
        "explorer.app.pages.inspect.page",
    ),
    "bracketing-rules": Page(
        "More methods",
        "Bracketing rules",
        "data_array",
        "Watch learned rules correct a naive tree",
        "explorer.papers.bracketing.views.page",
    ),
    "transformation-graph": Page(
        "More methods",
        "Transformation graph",
        "hub",
        "See a verb's frames, and the edits between them",
        "explorer.papers.frames.views.page",
    ),
    "random-fields": Page(
        "More methods",
        "Random fields",
        "scatter_plot",
        "See a field repair what counting gets wrong",
        "explorer.papers.fields.views.page",
    ),
    "two-level-grammars": Page(
        "More methods",
        "Two-level grammars",
        "layers",
        "See a hidden derivation become a visible tree",
        "explorer.papers.wgrammars.views.page",
    ),
}
_FOLDED = "More methods"
"""With this group folded, the menu and the settings under it fit a projector's 720 pixels."""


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


def groups() -> dict[str, list[str]]:
    """Return the pages of each group, in the order of a course."""
    found: dict[str, list[str]] = {}
    for name, entry in PAGES.items():
        found.setdefault(entry.group, []).append(name)
    return found


def menu(key: str = "menu", current: str | None = None) -> None:
    """Show a link to each page. Given the `current` page, fold a group that it is not in."""
    settings = address()
    with st.container(gap=None, key=key):
        for group, names in groups().items():
            folds = group == _FOLDED and current is not None
            if group and not folds:
                say(group, kind="small")
            with st.expander(group, current in names) if folds else nullcontext():
                for name in names:
                    link(name, settings)
