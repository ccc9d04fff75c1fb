"""Which sentence the view Bilexical shows: a held-out one, a training one, or one that is typed."""

from bisect import bisect_left
from typing import NamedTuple

import streamlit as st

from explorer.app import controls, results, settings
from explorer.app.internals import Container
from explorer.app.text import alerting
from explorer.app.training_tree import pick_tree
from explorer.app.work import Task
from explorer.papers.bilexical.experiments.scores import Attached, telling_example
from explorer.papers.bilexical.experiments.training import read_words
from explorer.papers.bilexical.model.learning import LearnedGrammar
from explorer.papers.bilexical.views import settings as link
from explorer.papers.bilexical.views import tasks
from explorer.treebank.dependencies import Dependencies, dependencies_of
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_SOURCES = {"held-out": "Held out", "training": "Training", "typed": "Your sentence"}


class Shown(NamedTuple):
    tree_index: int | None
    tree: Dependencies
    """The gold tree, if there is one."""
    parse: Dependencies | None
    titles: tuple[str, ...]
    verdict: str = ""

    @property
    def wrong(self) -> list[int]:
        return Attached(self.tree, self.parse).wrong if self.parse else []


def pick_sentence(treebank: Treebank, grammar: LearnedGrammar, row: Container) -> Shown | None:
    """Put the controls in the row. Bad input leaves a message below it, and gives None."""
    split = settings.split()
    if link.SOURCE.value == "held-out" and not split.can_divide(len(treebank)):
        link.SOURCE.set("training")
    with row:
        source = controls.choice("Sentence from", link.SOURCE, _SOURCES, _change_source)
    with alerting():
        if source == "held-out":
            return _held_out(treebank, grammar, row)
        if source == "typed":
            return _typed(treebank, row)
        with row:
            index = pick_tree(treebank, split)
        return Shown(index, dependencies_of(treebank.trees[index]), None, ("Gold",))
    return None


def _change_source(source: str) -> None:
    link.SOURCE.set(source)
    if source != "held-out" and link.PANEL.value == "scores":
        link.PANEL.reset()


def _typed(treebank: Treebank, row: Container) -> Shown:
    reader = results.text_reader(treebank)
    text = reader.example if link.TEXT.value is None else link.TEXT.value
    row.text_input(
        "Sentence",
        placeholder="Type a sentence",
        label_visibility="collapsed",
        icon=":material/edit:",
        **link.TEXT.widget(text),
    )
    tree = tasks.parsed(treebank, read_words(reader, text))
    return Shown(None, tree, None, ("Parse",), "Write duck/VB to choose a tag.")


def _held_out(treebank: Treebank, grammar: LearnedGrammar, row: Container) -> Shown:
    split = settings.split()
    key = "bilexical example", treebank.key, split
    scored, example = Task(
        "Parsing (the first use compiles the parser)",
        key,
        lambda _: (split.scored(treebank), telling_example(grammar, treebank, split)),
    ).now()
    number = link.SENTENCE.value or example + 1
    place = min(bisect_left(scored, number - 1), len(scored) - 1)
    index = scored[place]
    with row, st.container(horizontal=True, gap="xsmall", width="content"):
        controls.step_button("Previous", link.SENTENCE, scored, place - 1)
        st.number_input(
            "Held-out tree",
            scored[0] + 1,
            scored[-1] + 1,
            label_visibility="collapsed",
            icon=":material/account_tree:",
            width=104,
            **link.SENTENCE.widget(index + 1),
        )
        controls.step_button("Next", link.SENTENCE, scored, place + 1)

    gold = dependencies_of(treebank.trees[index])
    # One sentence is quick to parse, so the page need not wait for the whole set.
    rival = tasks.chosen_system(treebank) if link.SYSTEM.value != "bilexical" else None
    outcome = rival.outcomes[index] if rival else Attached(gold, tasks.parsed(treebank, gold.words))
    who = f"The {rival.name if rival else 'bilexical'} parse"
    if outcome.parse is None:
        verdict = f"{who} is missing, so every word counts as wrong."
    elif outcome.wrong:
        verdict = (
            f"{who} has {count(len(outcome.wrong), 'wrong head')} (×); dashed arcs were missed."
        )
    else:
        verdict = f"{who} has every head right."
    return Shown(index, gold, outcome.parse, ("Gold", "Parse"), verdict)
