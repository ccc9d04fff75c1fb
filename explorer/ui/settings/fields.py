"""The settings of Random fields."""

from explorer.ui.settings.kinds import choice

VIEW = choice(
    "field-view", ("dags", "derive", "weights", "induce", "sample", "edit", "treebank", "rerank")
)
