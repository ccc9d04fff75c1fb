"""The settings of Leaderboard."""

from explorer.app.settings.kinds import Setting, system_names, systems
from explorer.evaluation.leaderboard import usual_rows

ROWS = systems("row", usual_rows())
PAIR: Setting[list[str]] = Setting("pair", [], lambda texts: system_names(texts)[-2:])
"""The rows that are compared. With fewer than two, the page adds the best."""
