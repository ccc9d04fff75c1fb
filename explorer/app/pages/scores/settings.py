"""Settings of the page Scores."""

from explorer.app.settings.kinds import choice, flag, text

VIEW = choice(
    "scores-view", ("table", "significance", "ties", "learning", "splits"), "The view of Scores."
)
IS_FULL = flag(
    "scores-full",
    False,
    "Whether the table has every row and its two reference columns. `paper-figures` implies it.",
)
PAPER = flag("paper-figures", False, "Whether the table has Johnson's scores beside ours.")
MEASURE = choice("scores-measure", ("f1", "precision", "recall"), "What Significance tests.")
CURVE = choice("scores-curve", ("f1", "seen", "unparsed", "rules"), "What Learning curves draws.")
CELL = text(
    "scores-cell",
    "The cell whose trees are open: a row, a space and a column, as in `np_attachments gold`, "
    "`parses train-on-test`, `tied id`, `random-1 id` or, for a training size, `228 parent`. "
    "`sentence` picks the tree.",
)
