"""One tree or a pair, to zoom, pan, fold and hover over.

Python draws each tree twice, upright and compact. The script picks what suits the screen, and
sends back which phrases to fold.
"""

import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import streamlit as st

from explorer.app.components import mount
from explorer.draw.layout import COMPACT, UPRIGHT
from explorer.draw.svg import MARK_STYLES, draw_tree
from explorer.draw.text import runs_right_to_left
from explorer.scoring.difference import Mark, difference
from explorer.trees.tree import Tree

CHANGES = {
    Mark.REMOVED: "removed",
    Mark.ADDED: "added",
    Mark.RELABELLED: "relabelled",
    Mark.CROSSING: "crossing",
}
ERRORS = {
    Mark.REMOVED: "missed",
    Mark.ADDED: "extra",
    Mark.RELABELLED: "wrong label",
    Mark.CROSSING: "crossing gold",
}


class Pane(NamedTuple):
    title: str
    tree: Tree
    found: frozenset[int] = frozenset()
    """The nodes to light, by index in `Tree.nodes`."""


def show_tree(pane: Pane, key: str) -> None:
    _viewer([pane], [{}], CHANGES, key)


def show_beside(panes: Sequence[Pane], key: str, room_below: float = 0) -> None:
    """Show trees at one scale, with no differences marked.

    They shrink, as far as they stay legible, to leave `room_below` rem of the first screen.
    """
    _viewer(panes, [{} for _ in panes], CHANGES, key, room_below)


def show_pair(first: Pane, second: Pane, key: str, names: Mapping[Mark, str] = CHANGES) -> None:
    """Show two trees over the same words, with their differences marked."""
    _viewer([first, second], difference(first.tree, second.tree), names, key)


def show_variants(first: Pane, others: Sequence[Pane], key: str) -> None:
    """Show trees over the same words, each marked where it departs from the first."""
    marks = [difference(first.tree, other.tree).second for other in others]
    _viewer([first, *others], [{}, *marks], CHANGES, key)


def show_against_gold(gold: Pane, parses: Sequence[Pane], key: str) -> None:
    """Show the gold tree and several parses of it. Gold is marked where any of them errs."""
    differences = [difference(gold.tree, parse.tree) for parse in parses]
    missed = {index: mark for found in differences for index, mark in found.first.items()}
    names = ERRORS | {Mark.REMOVED: "missed by a parser"}
    _viewer([gold, *parses], [missed, *(found.second for found in differences)], names, key)


@st.fragment
def _viewer(
    panes: Sequence[Pane],
    marks: Sequence[Mapping[int, Mark]],
    names: Mapping[Mark, str],
    key: str,
    room_below: float = 0,
) -> None:
    # Folds belong to a sentence: they outlast a change of transform, but not a change of words.
    sentence = hashlib.sha256(repr(panes[0].tree.words()).encode()).hexdigest()
    folds = (st.session_state.get(key) or {}).get("folds") or {}
    spans = folds["spans"] if folds.get("sentence") == sentence else []
    folded = {(category, start, end) for category, start, end in spans}
    drawings = [
        {
            "title": pane.title,
            "upright": draw_tree(pane.tree, UPRIGHT, pane_marks, folded, pane.found),
            "compact": draw_tree(pane.tree, COMPACT, pane_marks, folded, pane.found),
            "legend": [
                {"mark": mark, "sign": MARK_STYLES[mark][0], "text": f"{number} {names[mark]}"}
                for mark, number in sorted(Counter(pane_marks.values()).items())
            ],
        }
        for pane, pane_marks in zip(panes, marks, strict=True)
    ]
    direction = "rtl" if runs_right_to_left(panes[0].tree.words()) else "ltr"
    data = {"sentence": sentence, "direction": direction, "folded": spans, "panes": drawings}
    mount(__file__, key=key, data=data | {"roomBelow": room_below}, on_folds_change=lambda: None)
