"""The settings of Scores."""

from explorer.app.settings.kinds import choice, flag, text

VIEW = choice("scores-view", ("table", "significance", "ties", "learning", "splits"))
PAPER = flag("paper-figures", False)
MEASURE = choice("scores-measure", ("f1", "precision", "recall"))
CURVE = choice("scores-curve", ("f1", "seen", "unparsed", "rules"))
CELL = text("scores-cell")
"""The cell whose sentences are open in place of the view: its row, a space, and its column."""
