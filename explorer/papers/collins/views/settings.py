"""Settings of the view Collins's parser, on Head words."""

from explorer.app.settings.kinds import choice, number, place

ORDERS = range(4)

MODEL = choice("markov-model", ("collins", "plain"), "The model with head words, or without.")
ORDER = number("markov-order", 1, ORDERS, "How many earlier modifiers `plain` remembers.")
PHRASE = place(
    number("markov-phrase", 0, range(10**6), "The phrase of `w-tree`, in preorder. 0 picks one.")
)
STEP = place(number("markov-step", 1, range(1, 10**6), "Which of the phrase's choices is open."))
PANEL = choice("markov-panel", ("counts", "grammar"), "That choice's counts, or its W-grammar.")
