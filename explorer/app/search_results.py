"""A search's matches: the first at once and all in the background, counted, paged and exported."""

import math
from bisect import bisect_left
from dataclasses import dataclass

import streamlit as st

from explorer.app import settings, work
from explorer.app.components.table import Cell, show_table
from explorer.app.controls import PAGE_SIZE
from explorer.app.text import say
from explorer.app.work import Task
from explorer.export.tables import csv_file
from explorer.search.query import Query
from explorer.search.treebanks import CHUNK, COLUMNS, Match, Matches, View, find_in
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import label_of
from explorer.wording import count

_WORDS_BEFORE = 4


def view(treebank: Treebank, original: bool, spec: str) -> View:
    split = settings.split()
    return Task(
        "Fitting",
        ("view", treebank.key, original, spec, split.train_percent, split.dev_percent),
        lambda _: View(treebank, original, spec, split),
        weigh=lambda _: len(treebank) // 2,
    ).now()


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


def start(trees: View, query: Query) -> Search:
    def weigh(matches: Matches) -> int:  # they keep their view alive
        return len(trees.treebank) // 4 + len(matches) // 300 + 100

    key = ("search", trees.key, query)
    whole = Task("All trees", key, lambda progress: find_in(trees, query, progress), weigh)
    if len(trees.treebank) <= CHUNK:
        return Search(whole.now())
    if (job := whole.job) and job.result is not None:
        return Search(job.result)
    first = Task(
        "Searching",
        (*key, "first"),
        lambda _: find_in(trees, query, first_chunk_only=True),
        weigh,
    )
    return Search(first.now(), whole)


def finish(search: Search) -> None:
    """Call this last, so that waiting for the count holds up nothing on the page."""
    if search.pending:
        results = work.so_far([search.pending])
        if results[0] is not None:
            st.rerun()
        work.watch([search.pending], results)


def summary(search: Search) -> None:
    matches, size = search.matches, len(search.matches.view.treebank)
    found = f"{len(matches):,} {'match' if len(matches) == 1 else 'matches'}"
    if search.pending:
        say(f"in the first {CHUNK:,} of {size:,} trees.", lead=found)
        return
    unseen = " or ".join(f"“{text}”" for text in matches.unseen[:3])
    hint = f" No label or word in them is {unseen}." if unseen else ""
    say(f"in {len(matches.trees):,} of {count(size, 'tree')}.{hint}", lead=found)


def table(search: Search, current: int) -> None:
    """One page of the matches. A click opens a match's tree."""
    matches = search.matches
    pages = math.ceil(len(matches) / PAGE_SIZE)
    page = min(settings.MATCH_PAGE.value, pages)
    start, stop = (page - 1) * PAGE_SIZE, min(page * PAGE_SIZE, len(matches))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.number_input(
            "Page of matches",
            1,
            pages,
            label_visibility="collapsed",
            icon=":material/list:",
            width=170,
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
