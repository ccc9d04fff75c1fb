"""Settings of the page Your sentence."""

from explorer.app.settings.kinds import Setting, choice, number, systems, text

TEXT: Setting[str | None] = Setting(
    "text",
    None,
    lambda texts: texts[-1],
    "The sentence, with any tags that were chosen. By default it is the treebank's example.",
)
VIEW = choice(
    "sentence-view", ("parses", "chart", "decoders", "pipelines"), "The view of Your sentence."
)
K = number("k", 50, range(1, 501), "How many of the best parses are listed.")
RANK = number("rank", 2, range(1, 501), "The parse that is shown beside the best.")
FILLED = number("filled", 0, range(10**5), "How many cells of the chart are filled. 0 fills all.")
CELL = text("cell", "The open cell, by the positions between words, as `2-5`. Empty for the last.")
ENTRY = text("entry", "The open label of that cell.")
CONSTRUCTION = number("built", 1, range(1, 100), "Which derivation of that label, the best first.")
THRESHOLD = number(
    "threshold", 40, range(5, 96), "The posterior, in percent, above which a bracket is kept."
)
BESIDE = systems("beside", ["id", "parent", "best"], "The parsers of Side by side.")


def forget_the_sentence() -> None:
    """Reset what was selected in one sentence, since it means nothing in the next."""
    for setting in RANK, FILLED, CELL, ENTRY, CONSTRUCTION:
        setting.reset()
