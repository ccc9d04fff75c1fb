"""The list of rules, played on a tree's sentence or a typed one."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from explorer.app import controls, exports, results
from explorer.app.components.tags import show_tags
from explorer.app.components.viewer import Pane, show_tree
from explorer.app.text import say
from explorer.app.work import Task
from explorer.papers.bracketing.experiments.learning import Brackets
from explorer.papers.bracketing.experiments.rule_replay import (
    State,
    good_example,
    replay_sentence,
    state_at,
)
from explorer.papers.bracketing.views import learning
from explorer.papers.bracketing.views import settings as link
from explorer.papers.bracketing.views.player import show_player
from explorer.tagging.tokeniser import Word, join
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Sentence, Tree


def show(treebank: Treebank) -> None:
    controls.introduce(
        "Every sentence starts with the same naive tree, and a list of learned rules corrects it, "
        "one rule at a time. Press Play."
    )
    if not (found := learning.current(treebank)):
        return
    brackets = found.scored
    index = _chosen_index(treebank, found.learned)
    _choose_sentence(treebank, brackets, index)
    gold = None if link.TEXT.value else treebank.trees[index]
    tokens = gold.tokens() if gold else _typed_tokens(treebank)
    states = replay_sentence(tokens, brackets.test.rules, brackets.setup.options, gold)
    _play(brackets, tokens, states, gold)


def open_tree(index: int, step: int = 0) -> None:
    link.VIEW.set("replay")
    link.TREE.set(index + 1)
    link.TEXT.reset()
    link.STEP.set(step)


def _chosen_index(treebank: Treebank, learned: Brackets) -> int:
    if link.TREE.value:
        return min(link.TREE.value, len(treebank)) - 1
    return Task("Choosing an example", partial(good_example, treebank, learned)).now()


def _choose_sentence(treebank: Treebank, brackets: Brackets, index: int) -> None:
    held_out = brackets.test_indices
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.text_input(
            "Sentence",
            placeholder="Type a sentence of your own. Write duck/VB to choose a tag.",
            label_visibility="collapsed",
            icon=":material/edit:",
            **link.TEXT.widget(store=_type),
        )
        if link.TEXT.value:
            st.button(f"Back to tree {index + 1}", on_click=open_tree, args=(index,))
            return
        with st.container(width="content"):
            is_trained = index in brackets.training_indices
            say("Held-out tree" if index in held_out else "Training tree" if is_trained else "Tree")
        controls.tree_picker(treebank, index, held_out, link.TREE, lambda n: open_tree(n - 1))


def _type(text: str) -> None:
    link.TEXT.set(text.strip())
    link.STEP.reset()


def _typed_tokens(treebank: Treebank) -> Sentence:
    reader = results.text_reader(treebank)
    tagged = reader.read(link.TEXT.value)
    if chosen := show_tags(tagged, reader.tagger.tags, key="tags"):
        at, tag = chosen
        words = list(tagged.words)
        words[at] = Word(words[at].text, tag)
        link.TEXT.set(join(words))
        st.rerun()
    return tagged.tokens


@st.fragment
def _play(brackets: Brackets, tokens: Sentence, states: Sequence[State], gold: Tree | None) -> None:
    show_player(brackets, tokens, states, gold, link.STEP)
    step = min(link.STEP.value, len(brackets.test.rules))
    with st.expander(f"{'The gold tree, and files' if gold else 'Files'} to take away"):
        if gold:
            show_tree(Pane("Gold", gold), key="bracketing-gold")
        tree = state_at(states, step).bracketing.tree(tokens)
        exports.tree_downloads(f"step {step}", tree, f"brackets-step-{step}")
