"""What the rules are learned from, and how. Every view shares these controls."""

import streamlit as st

from explorer.app import settings, work
from explorer.app.internals import Container
from explorer.app.settings.kinds import Setting
from explorer.app.text import say
from explorer.papers.bracketing.experiments.learning import Brackets, Setup, learn_brackets
from explorer.papers.bracketing.experiments.rule_replay import expected_seconds
from explorer.papers.bracketing.views import settings as link
from explorer.papers.bracketing.views.options import chosen_options, optional_number, show_options
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import MAX_LENGTH


def setup() -> Setup:
    return Setup(
        min_length=link.SHORTEST.value,
        max_length=link.LONGEST.value,
        train_size=link.TRAIN_SIZE.value or None,
        options=chosen_options(),
        train_max_length=link.TRAIN_LONGEST.value or None,
        test_alone=link.TEST_ALONE.value,
    )


def task(treebank: Treebank) -> work.Task[Brackets]:
    chosen, split = setup(), settings.split()
    return work.Task(
        "Bracketing rules",
        ("brackets", treebank.key, split.train_percent, split.dev_percent, split.score_on, chosen),
        lambda progress: learn_brackets(treebank, chosen, split, progress),
        weigh=lambda found: 1000 + len(found.training_indices) + len(found.test_indices),
        seconds=expected_seconds(treebank, chosen, split),
        is_stored=True,
    )


def learned(treebank: Treebank) -> Brackets | None:
    """None while learning goes on, under a progress bar with a button that stops it."""
    tasks = [task(treebank)]
    results = work.so_far(tasks)
    work.watch(tasks, results)
    return results[0]


def controls() -> Container:
    """A row, with room for more. Draw it before `setup`, so that it can mend a bad range."""
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with row:
        _words("Learn from up to" if link.TRAIN_SIZE.value else "Learn from")
        optional_number(
            "Training sentences", link.TRAIN_SIZE, range(1, 10**9), "all", is_inline=True
        )
        longest = link.TRAIN_LONGEST.value
        _words(f"sentences up to {longest} long; score" if longest else "sentences of")
        _length("Shortest sentence in the range", link.SHORTEST, 1)
        _words("to")
        _length("Longest sentence in the range", link.LONGEST, 2)
        _words("tokens")
        show_options()
    return row


def _words(text: str) -> None:
    with st.container(width="content"):
        say(text)


def _length(label: str, setting: Setting[int], least: int) -> None:
    st.number_input(
        label, least, MAX_LENGTH, label_visibility="collapsed", width=60, **setting.widget()
    )
