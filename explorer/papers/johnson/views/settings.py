"""The Attachment lab's settings."""

from explorer.app.settings.kinds import choice, number, text
from explorer.papers.johnson.two_trees import REPRESENTATIONS

VIEW = choice("lab", ("two-trees", "selective"))
REPRESENTATION = choice("lab-representation", tuple(REPRESENTATIONS))
F_PERCENT = number("lab-f-percent", 48, range(101))
"""The default is the f that Johnson found in the Wall Street Journal."""
POINT = text("lab-point")
"""The spec of the chosen selection. Empty for the one that gains most."""
