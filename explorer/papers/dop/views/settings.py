"""Settings of the view DOP, on Two-level grammars."""

from explorer.app.settings.documents import Document
from explorer.app.settings.kinds import choice, number, place, text

_PARTS = "fragments", "derivations", "bias", "grammar", "treebank"

PART = choice("dop-part", _PARTS, "The part of the view DOP that is open.")
CORPUS = Document("dop-corpus", "corpus", megabytes=1, meaning="The small corpus, in brackets.")
DERIVE = text("dop-derive", "The tree to derive. Empty for the example's, or the corpus's first.")
STEPS = number("dop-steps", 0, range(31), "Steps of EM behind the probabilities. 0 gives DOP1's.")
COMPARED_STEPS = number("dop-em", 10, range(1, 31), "In Bias and EM, the steps of EM.")
BIASED = number(
    "dop-biased", 0, range(10**4), "The corpus tree to plot. 0 picks the most underestimated."
)
TREE = place(number("dop-tree", 0, range(10**9), "The tree to cut. 0 picks a short held-out one."))
FRAGMENT = place(
    number("dop-fragment", 0, range(10**6), "Its fragment whose sources are listed. 0 lists none.")
)
