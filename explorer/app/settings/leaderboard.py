"""The settings of Leaderboard."""

from explorer.app.settings.kinds import Setting, systems
from explorer.evaluation.leaderboard import usual_rows

ROWS: Setting[list[str]] = Setting("row", usual_rows(), systems)
PAIR: Setting[list[str]] = Setting("pair", [], lambda texts: systems(texts)[-2:])
"""The rows that are compared. With fewer than two, the page adds the best."""
