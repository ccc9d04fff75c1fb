"""What the rules are learned from, and how. Every view shares these controls."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any, NamedTuple

import streamlit as st

from explorer.app import settings, work
from explorer.app.internals import Container
from explorer.app.lessons.numbers import Computed
from explorer.app.settings.kinds import Setting
from explorer.app.text import alert, say
from explorer.app.work import Task
from explorer.papers.bracketing.experiments.learning import BEST, Brackets, Setup, learn_brackets
from explorer.papers.bracketing.experiments.rule_editing import (
    Draft,
    read_draft,
    score_beside,
    with_gains,
)
from explorer.papers.bracketing.experiments.rule_replay import expected_seconds
from explorer.papers.bracketing.model.notation import RuleList
from explorer.papers.bracketing.model.options import SCORINGS, STARTS, Options
from explorer.papers.bracketing.views import settings as link
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import MAX_LENGTH
from explorer.wording import count


def setup() -> Setup:
    return Setup(
        min_length=link.SHORTEST.value,
        max_length=link.LONGEST.value,
        train_size=link.TRAIN_SIZE.value or None,
        options=chosen_options(),
        train_max_length=link.TRAIN_LONGEST.value or None,
        test_alone=link.TEST_ALONE.value,
    )


def learning_task(treebank: Treebank) -> work.Task[Brackets]:
    chosen, split = setup(), settings.split()
    return work.Task(
        "Bracketing rules",
        ("brackets", treebank.key, split.train_percent, split.dev_percent, split.score_on, chosen),
        lambda progress: learn_brackets(treebank, chosen, split, progress),
        weigh=lambda found: 1000 + len(found.training_indices) + len(found.test_indices),
        seconds=expected_seconds(treebank, chosen, split),
        is_stored=True,
    )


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


class InUse(NamedTuple):
    learned: Brackets
    rules: RuleList
    scored: Brackets
    """Those of `rules` that are switched on."""

    @property
    def is_edited(self) -> bool:
        return self.scored is not self.learned


def current(treebank: Treebank) -> InUse | None:
    """Draw the controls, and return the list; or None while learning goes on.

    The user's list outlasts a change of treebank or setup.
    """
    version = link.OWN.value
    with controls():
        if version:
            st.button(
                "Your list is in use",
                icon=":material/close:",
                icon_position="right",
                type="primary",
                help="Go back to the learned list. Yours stays in the history, under Edit.",
                on_click=link.OWN.reset,
            )
    if (learned := work.result(learning_task(treebank))) is None:
        return None
    with st.container():
        own, fault = draft()
        if fault:
            meanwhile = "bad lines are left out" if own else "the learned list is used"
            alert(f"{fault} Until you mend the text, {meanwhile}.")
    if version is None or own is None:
        return InUse(learned, learned.rule_list(), learned)
    split, task = settings.split(), learning_task(treebank)
    scoring = Task(
        "Applying your rules",
        ("own rules", task.key, version.digest),
        lambda progress: score_beside(treebank, learned, own, split, progress),
        task.weigh,
    )
    scored = scoring.now()
    return InUse(learned, with_gains(own, scored), scored)


def draft() -> Draft:
    if (version := link.OWN.value) is None:
        return Draft(None)
    [text] = version.texts
    key = "rule draft", version.digest
    return Task("Reading", key, lambda _: read_draft(text), lambda _: 100 + len(text) // 300).now()


def _of_learning(write: Callable[[Any], str]) -> Computed:
    return lambda treebank, numbers: write(numbers.result(learning_task(treebank)))


NUMBERS: dict[str, Computed] = {
    "baseline": _of_learning(lambda found: f"{found.baseline:.1f}%"),
    "accuracy": _of_learning(lambda found: f"{found.accuracy:.1f}%"),
    "training-accuracy": _of_learning(lambda found: f"{found.training.accuracy:.1f}%"),
    "training-sentences": _of_learning(lambda found: f"{len(found.training_indices):,}"),
    "rules": _of_learning(lambda found: count(len(found.rules), "rule")),
    "first-rule": _of_learning(lambda found: f"“{found.rules[0].rule}”" if found.rules else "none"),
    "after-ten": _of_learning(lambda found: f"{found.test.curve[min(10, len(found.rules))]:.1f}%"),
}
