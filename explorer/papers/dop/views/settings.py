"""The settings of the DOP view."""

from explorer.app.settings.documents import Document
from explorer.app.settings.kinds import choice, number, place, text

PART = choice("dop-part", ("fragments", "derivations", "bias", "grammar", "treebank"))
CORPUS = Document("dop-corpus", "corpus", megabytes=1)
DERIVE = text("dop-derive")
"""Empty for the example's tree, or the corpus's first."""
STEPS = number("dop-steps", 0, range(31))
"""Of EM, behind the probabilities of fragments. With 0, they are DOP1's."""
COMPARED_STEPS = number("dop-em", 10, range(1, 31))
BIASED = number("dop-biased", 0, range(10**4))
"""The corpus tree whose estimate is plotted, from 1. With 0, the one that DOP1 wrongs most."""
TREE = place(number("dop-tree", 0, range(10**9)))
"""The treebank tree to cut, from 1. With 0, the page picks a short held-out one."""
FRAGMENT = place(number("dop-fragment", 0, range(10**6)))
"""Which of its fragments has its training trees listed, from 1."""
