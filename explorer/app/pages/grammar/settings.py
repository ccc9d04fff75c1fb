"""Settings of the page Grammar.

An empty text or a 0 leaves the choice to the page.
"""

from explorer.app.settings.kinds import choice, flag, number, place, spec, text
from explorer.trees.tree import MAX_LENGTH

VIEW = choice(
    "grammar-view",
    ("rules", "compare", "sample", "subsumed", "own"),
    "The view of Grammar. `own` leads to the page CKY by hand.",
)
ROW = text("rule", "The open row of the view's table.")
PAGE = place(number("rule-page", 1, range(1, 10**9), "The page of that table."))
EXAMPLE = place(
    number("rule-example", 1, range(1, 10**9), "Which of the open row's trees, the shortest first.")
)

LIST = choice(
    "rule-list",
    ("all", "once", "unseen", "labels"),
    "List all rules, those seen once, the held-out ones never seen in training, or the labels.",
)
LHS = text("rule-lhs", "List only the rules with this left-hand side.")
SYMBOL = text("rule-symbol", "List only the rules with this symbol on the right.")
LEAST = number("rule-count", 1, range(1, 10**9), "List only the rules seen at least this often.")

SCOPE = choice("grammar-scope", ("labels", "grammars"), "Compare two labels, or two grammars.")
FIRST_LABEL = text("first-label", "The first label that is compared.")
SECOND_LABEL = text("second-label", "The second label that is compared.")
SECOND_TRANSFORM = spec(
    "second-transform",
    "",
    "The second grammar's pipeline. By default it is `transform` for labels, and `id` for grammars "
    "(`parent` against `id`).",
)
ANNOTATIONS = flag("keep-annotations", False, "Whether rules are compared with their annotations.")
PART = choice(
    "grammar-part",
    ("gaps", "shared", "first", "second"),
    "For two grammars: their largest differences, the rules in both, or the rules in only one.",
)

SAMPLED = choice(
    "sample-of",
    ("", "treebank", "own"),
    "The grammar that is sampled. By default it is your own, if you have typed one.",
)
SEED = number("sample-seed", 1, range(10**9), "The seed of the random trees.")
WORDS = number("sample-words", 15, range(1, MAX_LENGTH + 1), "The most words in a random tree.")
AS_DRAWN = flag("as-sampled", False, "Whether a random tree is shown before detransforming.")

OWN_VIEW = choice(
    "own-view", ("parses", "chart"), "With `grammar-view=own`, the view of CKY by hand that opens."
)
