"""Choose a short training tree. One choice serves every view that explains a model on one."""

from functools import partial

import streamlit as st

from explorer.app import controls, settings
from explorer.app.work import Task
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank

_IDEAL_LENGTH = 5
"""Hidden derivations are some three times as wide as their sentences."""
SHORT = 10
"""Previous and Next skip sentences with more tokens. A typed number reaches any."""


def chosen_tree(treebank: Treebank, split: Split) -> int:
    size = len(split.training(treebank))
    if settings.TRAINING_TREE.value:
        return min(settings.TRAINING_TREE.value, size) - 1
    return Task("Choosing a tree", partial(short_example, treebank, split)).now()


def pick_tree(treebank: Treebank, split: Split) -> int:
    """Draw the picker, and return the index of a training tree."""
    training, index = range(len(split.training(treebank))), chosen_tree(treebank, split)
    short = [other for other in training if treebank.lengths[other] <= SHORT] or training
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        controls.tree_picker(training, index, short, settings.TRAINING_TREE, label="Training tree")
    return index


def short_example(treebank: Treebank, split: Split) -> int:
    """Return a short training tree's index: if possible, a plain clause with an object."""

    def unfitness(index: int) -> tuple[bool, int, int]:
        tree = treebank.trees[index]
        labels = [phrase.label for phrase in tree.phrases()]
        words = tree.words()
        is_plain = all(word.isalpha() for word in words[:-1]) and words[-1] == "."
        is_clause = is_plain and labels[1:] == ["S", "NP", "VP", "NP"]
        return not is_clause, abs(len(words) - _IDEAL_LENGTH), len("".join(words))

    lengths = treebank.lengths[: len(split.training(treebank))]
    limit = max(min(lengths), _IDEAL_LENGTH + 2)
    return min((index for index, length in enumerate(lengths) if length <= limit), key=unfitness)
