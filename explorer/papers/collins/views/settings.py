"""The settings of the Markov view."""

from explorer.app.settings.kinds import choice, number, place

ORDERS = range(4)

MODEL = choice("markov-model", ("collins", "plain"))
ORDER = number("markov-order", 1, ORDERS)
PHRASE = place(number("markov-phrase", 0, range(10**6)))
"""From 1, parents first. With 0, the page picks one with several children."""
STEP = place(number("markov-step", 1, range(1, 10**6)))
"""Which of the phrase's choices is being made."""
PANEL = choice("markov-panel", ("counts", "grammar"))
