"""The views share the learner's controls, and one list of rules: the learned one, or the user's."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from explorer.app import settings, work
from explorer.app.internals import Container
from explorer.app.lessons.numbers import Computed
from explorer.app.text import alert, say
from explorer.app.work import Task
from explorer.papers.bracketing.experiments.learning import (
    BEST,
    Brackets,
    Setup,
    expected_seconds,
    learn_brackets,
)
from explorer.papers.bracketing.experiments.rule_editing import (
    Draft,
    read_draft,
    score_beside,
    with_gains,
)
from explorer.papers.bracketing.model.notation import RuleList
from explorer.papers.bracketing.views import settings as link
from explorer.runtime.progress import Progress
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.wording import count


def learning_task(treebank: Treebank) -> Task[Brackets]:
    setup, split = link.SETUP.value, learning_split()
    return Task(
        "Bracketing rules",
        partial(learn_brackets, treebank, setup, split),
        weigh=lambda found: 1000 + len(found.training_indices) + len(found.test_indices),
        seconds=expected_seconds(treebank, setup, split),
        is_stored=True,
    )


def learning_split() -> Split:
    """Return the sidebar's split without its length limit, since the page has its own range."""
    return replace(settings.split(), max_length=Split.max_length)


def controls() -> Container:
    """Draw a row of controls, with room for more. Draw it first, so a bad range can be fixed."""
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    inline = partial(link.SETUP.show, label_visibility="collapsed")
    with row:
        _words("Learn from up to" if link.SETUP["train_size"].value else "Learn from")
        inline("train_size", placeholder="all", width=96)
        longest = link.SETUP["train_max_length"].value
        _words(f"sentences up to {longest} long; score" if longest else "sentences of")
        inline("min_length", width=60)
        _words("to")
        inline("max_length", width=60)
        _words("tokens")
        _show_options()
    return row


def _words(text: str) -> None:
    with st.container(width="content"):
        say(text)


def _show_options() -> None:
    setup = link.SETUP
    in_the_row = [
        setup[name] for name in ("min_length", "max_length", "train_size", "train_max_length")
    ]
    changed = sum(one.value != one.default for one in setup if one not in in_the_row)
    with st.popover(f"Options ({changed})" if changed else "Options", icon=":material/tune:"):
        paper, extensions = st.columns(2, width=560)
        with paper:
            st.button("Use the paper's", on_click=_use, args=(setup.defaults,), width="stretch")
            setup.show("start")
            if setup["start"].value == "random":
                setup.show("seed")
            setup.show("min_gain")
            setup.show("prune_percent", step=10)
            setup.show("test_alone")
        with extensions:
            st.button("Use the best on WSJ dev", on_click=_use, args=(BEST,), width="stretch")
            with st.container(gap="xxsmall"):
                for name in "repeats", "words", "wide":
                    setup.show(name)
            setup.show("scoring")
            setup.show("train_max_length", placeholder="as in the range")


def _use(setup: Setup) -> None:
    """Take everything from a setup but the range of lengths that is scored."""
    link.SETUP.set(setup.options)
    link.SETUP["train_size"].set(setup.train_size or 0)
    link.SETUP["train_max_length"].set(setup.train_max_length or 0)
    link.SETUP["test_alone"].set(setup.test_alone)


class InUse(NamedTuple):
    """This is the list that Replay, Rules and Edit show, beside the learned one."""

    learned: Brackets
    rules: RuleList
    scored: Brackets
    """These are the scores of the rules that are switched on."""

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
        own, error_message = draft()
        if error_message:
            meanwhile = "bad lines are left out" if own else "the learned list is used"
            alert(f"{error_message} Until you fix the text, {meanwhile}.")
    if version is None or own is None:
        return InUse(learned, learned.rule_list(), learned)
    scoring = partial(_score_text, treebank, learned, version.texts[0], learning_split())
    scored = Task("Applying your rules", scoring, weigh=learning_task(treebank).weigh).now()
    return InUse(learned, with_gains(own, scored), scored)


def draft() -> Draft:
    if (version := link.OWN.value) is None:
        return Draft(None)
    [text] = version.texts
    return Task("Reading", partial(read_draft, text), weigh=lambda _: 100 + len(text) // 300).now()


def _score_text(
    treebank: Treebank, learned: Brackets, text: str, split: Split, progress: Progress
) -> Brackets:
    """Score a list from its text, which makes a much cheaper key than thousands of rules."""
    return score_beside(treebank, learned, read_draft(text).rules or RuleList(), split, progress)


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
"""A lesson may quote these numbers, as in `{bracketing accuracy}`."""
