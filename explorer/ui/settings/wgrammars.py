"""The settings of Two-level grammars."""

from explorer.ui.settings.kinds import choice, number, place

VIEW = choice(
    "w-view", ("splice", "grammar", "mass", "learn", "three", "bilexical", "markov", "dop")
)
TREE = place(number("w-tree", 0, range(10**9)))
"""The tree that the embeddings show, from 1. With 0, the page picks a short one."""
