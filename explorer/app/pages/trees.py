"""Browse and search the trees. The first matches show at once, and the rest follow."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from explorer.app import controls, settings, work
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_tree
from explorer.app.controls import PAGE_SIZE
from explorer.app.label_key import phrase_key, tag_key
from explorer.app.settings.kinds import Setting
from explorer.app.text import alert, alerting, as_typed, say
from explorer.app.work import Task
from explorer.export.tables import csv_file
from explorer.search.pattern import PatternError
from explorer.search.query import KINDS, Query
from explorer.search.treebanks import CHUNK, COLUMNS, Match, Matches, View, find_in
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import label_of
from explorer.wording import count

_FORMS = {"prepared": "Prepared", "original": "As in the file", "transformed": "Transformed"}
_WORDS_BEFORE = 4


class Example(NamedTuple):
    by: str
    text: str
    form: str = "prepared"


@dataclass(frozen=True)
class Search:
    matches: Matches
    pending: Task[Matches] | None = None
    """The search of the whole treebank, while `matches` are only the first."""

    def open_tree(self, number: int) -> None:
        """Show a tree, and turn the list to the page with its first match."""
        earlier = bisect_left(self.matches.tree_indices, number - 1)
        settings.TREE.set(number)
        settings.MATCH_PAGE.set(earlier // PAGE_SIZE + 1)


def show(treebank: Treebank) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Trees", anchor=False, width="content")
        _search_box()
        st.space(24)  # Streamlit's own menu sits in this corner
    with st.container(horizontal=True, vertical_alignment="center"):
        _offer_examples()
    with st.container(horizontal=True, vertical_alignment="center"):
        form = controls.choice("Form", settings.FORM, _FORMS)
        status = st.container()
        picker = st.container(horizontal=True, width="content")

    # One container for all that comes and goes, so the tree keeps its place on the page.
    search = None
    with (notices := st.container()):
        spec = "id"
        if form == "transformed":
            with st.container(horizontal=True, vertical_alignment="center"):
                spec = controls.transform_picker()
        view = _view(treebank, form == "original", spec)
        with alerting():
            if query := _query():
                search = _start_search(view, query)
    found = search.matches.trees if search else []
    index = found[0] if found and not settings.TREE.value else controls.chosen_tree(treebank)
    with picker:
        store = search.open_tree if search else None
        controls.tree_picker(treebank, index, found or range(len(treebank)), store=store)
    with status:
        if search:
            _say_match_count(search)
        else:
            say("Click a phrase to fold it; hover to light its words.", kind="small")

    tree, lit = view.tree(index), search.matches.highlighted(index) if search else frozenset()
    show_tree(Pane(f"Tree {index + 1:,} of {len(treebank):,}", tree, lit), key="tree")
    _describe(treebank, index)
    if key := phrase_key(tree):
        say(f"{key}. Parts of speech, in grey: {tag_key(tree)}.", "Phrases:", "small")
    with st.container():
        if search and found:
            _show_matches(search, index)
        else:
            lengths = {"Tokens": lambda index: str(treebank.lengths[index])}
            controls.sentence_list(
                treebank.trees.__getitem__, settings.TREE, range(len(treebank)), index, lengths
            )
    controls.brackets_and_files({form: tree}, index + 1)
    _show_notation()
    if search:
        with notices, alerting():
            _finish_search(search)


def _describe(treebank: Treebank, index: int) -> None:
    parts = settings.split().parts(len(treebank))._asdict()
    part = next(name for name, indices in parts.items() if index in indices)
    file, line = treebank.place(index)
    tokens = count(treebank.lengths[index], "token")
    text = f"{tokens}, in the {part} set. From {file}, line {line:,}."
    if settings.FORM.value == "prepared":
        text += " It is tidied for parsing, as Preparation in the sidebar says."
    say(text, kind="small")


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


def _search_box() -> None:
    controls.menu(
        "Search by", KINDS, 112, format_func=str.capitalize, **_widget(settings.SEARCH_BY)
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


def _offer_examples() -> None:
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


def _query() -> Query | None:
    """Return the search in the settings, if there is one. A bad one is shown with its error."""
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


def _show_notation() -> None:
    with st.expander("How to write a pattern"):
        st.markdown(_NOTATION)


def _view(treebank: Treebank, original: bool, spec: str) -> View:
    call = partial(View, treebank, original, spec, settings.training_split())
    return Task("Fitting", call, weigh=lambda _: len(treebank) // 2).now()


def _start_search(trees: View, query: Query) -> Search:
    def weigh(matches: Matches) -> int:  # Matches keep their view alive.
        return len(trees.treebank) // 4 + len(matches) // 300 + 100

    whole = Task("All trees", partial(find_in, trees, query), weigh=weigh)
    if len(trees.treebank) <= CHUNK:
        return Search(whole.now())
    if (matches := whole.peek()) is not None:
        return Search(matches)
    first = Task("Searching", partial(find_in, trees, query, first_chunk_only=True), weigh=weigh)
    return Search(first.now(), whole)


def _finish_search(search: Search) -> None:
    """Wait for the remaining matches. This comes last, so that it holds up nothing on the page."""
    if search.pending:
        results = work.so_far([search.pending])
        if results[0] is not None:
            st.rerun()
        work.watch([search.pending], results)


def _say_match_count(search: Search) -> None:
    matches, size = search.matches, len(search.matches.view.treebank)
    found = count(len(matches), "match", "matches")
    if search.pending:
        say(f"in the first {CHUNK:,} of {size:,} trees.", lead=found)
        return
    unseen = " or ".join(f"“{text}”" for text in matches.unseen[:3])
    hint = f" No label or word in them is {unseen}." if unseen else ""
    say(f"in {len(matches.trees):,} of {count(size, 'tree')}.{hint}", lead=found)


def _show_matches(search: Search, current: int) -> None:
    """Show one page of the matches. A click opens a match's tree."""
    matches = search.matches
    pages = math.ceil(len(matches) / PAGE_SIZE)
    page = min(settings.MATCH_PAGE.value, pages)
    start, stop = (page - 1) * PAGE_SIZE, min(page * PAGE_SIZE, len(matches))
    with st.container(horizontal=True, vertical_alignment="center"):
        controls.number_box(
            "Page of matches",
            1,
            pages,
            170,
            icon=":material/list:",
            **settings.MATCH_PAGE.widget(page),
        )
        say(f"Page {page:,} of {pages:,}: matches {start + 1:,} to {stop:,}.", kind="small")
        _downloads(search)
    rows = []
    for match in matches.between(start, stop):
        number, words = str(match.tree + 1), _in_context(match, matches.view)
        rows.append(
            [
                Cell(number, style="current" if match.tree == current else ""),
                Cell(label_of(match.node)),
                Cell(words, number, f"{match.file}, line {match.line:,}", "words"),
            ]
        )
    header = [Cell("Tree"), Cell("Match"), Cell("In its sentence", style="words")]
    if clicked := show_table(header, rows, key="matches", style="list"):
        settings.TREE.set(int(clicked))
        st.rerun()


def _in_context(match: Match, trees: View) -> str:
    words = trees.tree(match.tree).words()
    end = match.start + (1 if isinstance(match.node, str) else len(match.node.words()))
    before = words[: match.start]
    if len(before) > _WORDS_BEFORE:
        before = ["…", *before[-_WORDS_BEFORE:]]
    return " ".join([*before, f"[{match.words}]", *words[end:]])


def _downloads(search: Search) -> None:
    def brackets() -> str:
        return "".join(f"{match.node}\n" for match in search.matches)

    def csv() -> bytes:
        return csv_file(COLUMNS, [match.row() for match in search.matches])

    for title, write, name, mime in (
        ("Matches as brackets", brackets, "matches.txt", "text/plain"),
        ("Matches as CSV", csv, "matches.csv", "text/csv"),
    ):
        is_partial = search.pending is not None
        st.download_button(title, write, name, mime, on_click="ignore", disabled=is_partial)
