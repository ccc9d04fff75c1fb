"""The settings of Two-level grammars."""

from explorer.app.settings.documents import Document
from explorer.app.settings.kinds import Setting, choice, number, place, text
from explorer.papers.wgrammars.experiments.examples import EXAMPLES

VIEW = choice(
    "w-view", ("splice", "grammar", "mass", "learn", "three", "bilexical", "markov", "dop")
)
EMBEDDING = choice("w-embedding", ("bilexical", "markov", "dop"))
"""The one that All three opens in full."""

YOURS = "yours"
MAX_DERIVATIONS = 1000
SEEDS = 10**9

EXAMPLE = choice("w-example", (*EXAMPLES, YOURS))
OWN = Document("w-grammar", "W-grammar", megabytes=5)
"""It takes the example's place."""
SENTENCE = text("w-sentence")
"""Empty for the one that the grammar offers."""
SEARCHED = number("w-k", 100, range(1, MAX_DERIVATIONS + 1))
READING = number("w-reading", 1, range(1, MAX_DERIVATIONS + 1))
DERIVATION = number("w-derivation", 1, range(1, MAX_DERIVATIONS + 1))
SPLICED = number("w-spliced", 0, range(10**6))
USE = choice("w-use", ("parse", "sample"))
SEED = number("w-seed", 0, range(SEEDS))
SAMPLE = number("w-sample", 0, range(1000))
"""From 1. With 0, the first draw that ended."""

FAMILY = choice("w-family", ("runaway", "hidden-runaway", "editor"))
MOVED = number("w-rule", 1, range(1, 1000))
P_PERCENT: Setting[int | None] = Setting(
    "w-p", None, lambda texts: range(101).index(int(texts[-1]))
)
"""With None, the slider is where it opens."""

LEARNER = choice(
    "w-learner",
    (
        "merge", "none", "runs", "sides", "1-grams", "2-grams", "3-grams",
        "merge-most", "merge-least",
    ),
)  # fmt: skip
DETAIL = choice("w-detail", ("hidden", "new", "missed", "parses", "text"))
LABEL = place(text("w-label"))
ROW = place(number("w-row", 1, range(1, 10**9)))
"""Of the held-out rules or sentences."""
