"""The settings of Your sentence."""

from explorer.app.settings.kinds import Setting, choice, number, systems, text

TEXT: Setting[str | None] = Setting("text", None, lambda texts: texts[-1])
"""None for the treebank's example."""
VIEW = choice("sentence-view", ("parses", "chart", "decoders", "pipelines"))
K = number("k", 50, range(1, 501))
RANK = number("rank", 2, range(1, 501))
FILLED = number("filled", 0, range(10**5))
"""How many cells of the chart are filled. With 0, all are."""
CELL = text("cell")
"""As `2-5`: the positions between words. Empty for the last cell filled."""
ENTRY = text("entry")
CONSTRUCTION = number("built", 1, range(1, 100))
THRESHOLD = number("threshold", 40, range(5, 96))
"""In percent."""
BESIDE = systems("beside", ["id", "parent", "best"])


def forget_the_sentence() -> None:
    """What was selected in one sentence means nothing in the next."""
    for setting in RANK, FILLED, CELL, ENTRY, CONSTRUCTION:
        setting.reset()
