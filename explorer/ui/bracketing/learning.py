"""What the rules are learned from, and how. Every view shares these controls."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from explorer.experiments.bracketing import Brackets, Setup, learn_brackets
from explorer.models.bracketing.options import SCORINGS, STARTS, Options
from explorer.parser import MAX_LENGTH
from explorer.treebank.treebank import Treebank
from explorer.ui import settings, work
from explorer.ui.settings import bracketing as link
from explorer.ui.settings.kinds import Setting
from explorer.ui.text import say


def setup() -> Setup:
    options = Options(
        start=link.START.value,
        seed=link.SEED.value,
        min_gain=link.MIN_GAIN.value,
        prune_percent=link.PRUNE_PERCENT.value,
        repeats=link.REPEATS.value,
        words=link.WORDS.value,
        wide=link.WIDE.value,
        scoring=link.SCORING.value,
    )
    return Setup(link.SHORTEST.value, link.LONGEST.value, link.TRAIN_SIZE.value or None, options)


def task(treebank: Treebank) -> work.Task[Brackets]:
    chosen, split = setup(), settings.split()
    return work.Task(
        "Bracketing rules",
        ("brackets", treebank.key, split.train_percent, split.dev_percent, split.score_on, chosen),
        lambda progress: learn_brackets(treebank, chosen, split, progress),
        weigh=lambda found: 1000 + len(found.training_indices) + len(found.test_indices),
    )


def learned(treebank: Treebank) -> Brackets | None:
    """None while learning goes on, under a progress bar with a button that stops it."""
    tasks = [task(treebank)]
    results = work.so_far(tasks)
    work.watch(tasks, results)
    return results[0]


def controls() -> DeltaGenerator:
    """A row, with room for more. Draw it before `setup`, so that it can mend a bad range."""
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with row:
        _number("Learn from", "Training sentences", link.TRAIN_SIZE, 1, 10**9 - 1)
        _number("sentences of", "Shortest sentence", link.SHORTEST, 1, MAX_LENGTH)
        _number("to", "Longest sentence", link.LONGEST, 2, MAX_LENGTH)
        _words("tokens")
        with st.popover("Options", icon=":material/tune:"):
            _options()
    return row


def _words(text: str) -> None:
    with st.container(width="content"):
        say(text)


def _number(lead: str, label: str, setting: Setting[int], least: int, most: int) -> None:
    _words(lead)
    may_be_empty = setting is link.TRAIN_SIZE
    tie = setting.widget(store=lambda n: setting.set(n or (0 if may_be_empty else setting.value)))
    st.session_state[tie["key"]] = setting.value or None
    st.number_input(
        label,
        least,
        most,
        value=None,
        placeholder="all" if may_be_empty else None,
        label_visibility="collapsed",
        width=96 if may_be_empty else 72,
        **tie,
    )


def _options() -> None:
    paper, later = st.columns(2, width=560)
    with paper:
        st.radio("Start", STARTS, horizontal=True, **link.START.widget())
        if link.START.value == "random":
            st.number_input("Seed", 0, 10**9 - 1, **link.SEED.widget())
        st.number_input("Least gain", 1, 10**6 - 1, **link.MIN_GAIN.widget())
        st.number_input(
            "Held out for pruning, %",
            0,
            90,
            step=10,
            help="The last training sentences are held out. Rules that harm them go.",
            **link.PRUNE_PERCENT.widget(),
        )
    with later:
        st.checkbox("Rules may repeat", **link.REPEATS.widget())
        st.checkbox("Triggers on words", **link.WORDS.widget())
        st.checkbox("Triggers on two tags a side", **link.WIDE.widget())
        st.radio(
            "A bracket scores if it is",
            SCORINGS,
            help="A matched bracket is a gold one. Mixed gives a point for each of the two.",
            **link.SCORING.widget(),
        )
