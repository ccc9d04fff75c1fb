"""The learner's options, in a popover."""

from dataclasses import asdict

import streamlit as st

from explorer.app.settings.kinds import Setting
from explorer.papers.bracketing.experiments.learning import BEST, Setup
from explorer.papers.bracketing.model.options import SCORINGS, STARTS, Options
from explorer.papers.bracketing.views import settings as link
from explorer.trees.tree import MAX_LENGTH


def chosen_options() -> Options:
    return Options(**{name: setting.value for name, setting in link.OPTIONS.items()})


def show_options() -> None:
    changed = sum(one.value != one.default for one in (*link.OPTIONS.values(), link.TEST_ALONE))
    with st.popover(f"Options ({changed})" if changed else "Options", icon=":material/tune:"):
        paper, later = st.columns(2, width=560)
        with paper:
            _of_the_paper()
        with later:
            _left_for_later()


def optional_number(
    label: str, setting: Setting[int], allowed: range, none: str, is_inline: bool = False
) -> None:
    """An empty box stands for the setting's 0, and shows the text `none`."""
    showing = max(setting.value, allowed[0]) if setting.value else None
    tie = setting.widget(showing, lambda number: setting.set(number or 0))
    st.number_input(
        label,
        allowed[0],
        allowed[-1],
        value=None,
        placeholder=none,
        label_visibility="collapsed" if is_inline else "visible",
        width=96 if is_inline else "stretch",
        **tie,
    )


def _of_the_paper() -> None:
    first = Setup(link.SHORTEST.default, link.LONGEST.default, link.TRAIN_SIZE.default)
    st.button("Use the paper's", on_click=_use, args=(first,), width="stretch")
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
    st.checkbox(
        "Score test sentences only",
        help="Dev sentences count too, unless options were chosen on them.",
        **link.TEST_ALONE.widget(),
    )


def _left_for_later() -> None:
    st.button("Use the best on WSJ dev", on_click=_use, args=(BEST,), width="stretch")
    with st.container(gap="xxsmall"):
        st.checkbox("Rules may repeat", **link.REPEATS.widget())
        st.checkbox("Triggers on words", **link.WORDS.widget())
        st.checkbox("Triggers on two tags a side", **link.WIDE.widget())
    st.selectbox(
        "Scoring",
        SCORINGS,
        help="A bracket gets a point for crossing no gold one, for being one, or for each.",
        **link.SCORING.widget(),
    )
    lengths = range(2, MAX_LENGTH + 1)
    optional_number("Longest training sentence", link.TRAIN_LONGEST, lengths, "as in the range")


def _use(setup: Setup) -> None:
    """All but the range of lengths that is scored."""
    values = asdict(setup.options)
    for name, setting in link.OPTIONS.items():
        setting.set(values[name])
    link.TRAIN_SIZE.set(setup.train_size or 0)
    link.TRAIN_LONGEST.set(setup.train_max_length or 0)
    link.TEST_ALONE.set(setup.test_alone)
