"""The Grammar page's settings. An empty text or a 0 leaves the choice to the page."""

from explorer.app.settings.documents import Document
from explorer.app.settings.kinds import choice, flag, number, place, spec, text
from explorer.trees.tree import MAX_LENGTH

VIEW = choice("grammar-view", ("rules", "compare", "sample", "subsumed", "own"))
ROW = text("rule")
"""The row that is open in the view's table."""
PAGE = place(number("rule-page", 1, range(1, 10**9)))
EXAMPLE = place(number("rule-example", 1, range(1, 10**9)))
"""The position among the open row's trees, the shortest first."""

LIST = choice("rule-list", ("all", "once", "unseen", "labels"))
LHS = text("rule-lhs")
SYMBOL = text("rule-symbol")
LEAST = number("rule-count", 1, range(1, 10**9))

SCOPE = choice("grammar-scope", ("labels", "grammars"))
FIRST_LABEL = text("first-label")
SECOND_LABEL = text("second-label")
SECOND_TRANSFORM = spec("second-transform", "")
ANNOTATIONS = flag("keep-annotations", False)
PART = choice("grammar-part", ("gaps", "shared", "first", "second"))

SAMPLED = choice("sample-of", ("", "treebank", "own"))
SEED = number("sample-seed", 1, range(10**9))
WORDS = number("sample-words", 15, range(1, MAX_LENGTH + 1))
AS_DRAWN = flag("as-sampled", False)

OWN = Document("own-grammar", "grammar", megabytes=20)
SENTENCE = text("grammar-sentence")
OWN_VIEW = choice("own-view", ("parses", "chart"))
