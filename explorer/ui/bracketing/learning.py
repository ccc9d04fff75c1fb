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
        _words("Learn from up to" if link.TRAIN_SIZE.value else "Learn from")
        _train_size()
        _words("sentences of")
        _length("Shortest sentence in the range", link.SHORTEST, 1)
        _words("to")
        _length("Longest sentence in the range", link.LONGEST, 2)
        _words("tokens")
        with st.popover("Options", icon=":material/tune:"):
            _options()
    return row


def _words(text: str) -> None:
    with st.container(width="content"):
        say(text)


def _train_size() -> None:
    """An empty box means all."""
    tie = link.TRAIN_SIZE.widget(store=lambda size: link.TRAIN_SIZE.set(size or 0))
    st.session_state[tie["key"]] = link.TRAIN_SIZE.value or None
    st.number_input(
        "Training sentences",
        1,
        10**9 - 1,
        value=None,
        placeholder="all",
        label_visibility="collapsed",
        width=96,
        **tie,
    )


def _length(label: str, setting: Setting[int], least: int) -> None:
    st.number_input(
        label, least, MAX_LENGTH, label_visibility="collapsed", width=60, **setting.widget()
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
            "Scoring",
            SCORINGS,
            help="A bracket gets a point for crossing no gold one, for being one, or for each.",
            **link.SCORING.widget(),
        )
