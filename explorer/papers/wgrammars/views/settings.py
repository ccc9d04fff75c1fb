"""Settings of the pages Two-level grammars and Head words."""

from explorer.app.settings.documents import Document
from explorer.app.settings.kinds import Setting, choice, number, place, text
from explorer.papers.wgrammars.experiments.examples import EXAMPLES

YOURS = "yours"
MAX_DERIVATIONS = 1000
SEEDS = 10**9
_RANKS = range(1, MAX_DERIVATIONS + 1)
_VIEWS = "splice grammar mass learn three bilexical markov dop".split()
_LEARNERS = "merge none runs sides 1-grams 2-grams 3-grams merge-most merge-least".split()

VIEW = choice("w-view", _VIEWS, "The view that is open on Two-level grammars.")
HEAD_WORDS_VIEW = choice("head-words-view", ("collins", "bilexical"), "The parser on Head words.")
EMBEDDING = choice(
    "w-embedding", ("bilexical", "markov", "dop"), "The model that Three parsers draws in full."
)

# Two levels, and Grammar.
EXAMPLE = choice("w-example", (*EXAMPLES, YOURS), "The example grammar, or your own.")
OWN = Document("w-grammar", "W-grammar", 5, meaning="Your own grammar. It replaces the example.")
SENTENCE = text("w-sentence", "The words to parse. Empty for those after the grammar's `# Try:`.")
SEARCHED = number("w-k", 100, _RANKS, "How many of the best derivations are searched for w-trees.")
READING = number("w-reading", 1, _RANKS, "The rank of the w-tree that is open.")
DERIVATION = number("w-derivation", 1, _RANKS, "The rank of that w-tree's open derivation.")
SPLICED = number("w-spliced", 0, range(10**6), "How many variables have been spliced out.")
USE = choice("w-use", ("parse", "sample"), "What Grammar does with the grammar.")
SEED = number("w-seed", 0, range(SEEDS), "The seed of the random draws.")
SAMPLE = number("w-sample", 0, range(1000), "The open draw, from 1. 0 picks the first that ended.")

# Lost probability.
FAMILY = choice(
    "w-family", ("runaway", "hidden-runaway", "editor"), "The grammar in Lost probability."
)
MOVED = number("w-rule", 1, range(1, 1000), "The place in its menu of the rule to move.")
P_PERCENT: Setting[int | None] = Setting(
    "w-p",
    None,
    lambda texts: range(101).index(int(texts[-1])),
    "That rule's probability, in percent. Without it, 60 for an example, or your rule's own.",
    "0 to 100",
)

# Learn.
LEARNER = choice("w-learner", _LEARNERS, "In Learn, the grammar that is open below the table.")
DETAIL = choice(
    "w-detail",
    ("hidden", "new", "missed", "parses", "text"),
    "What is shown of it: the hidden level, new rules, missed rules, parses, or its text.",
)
LABEL = place(text("w-label", "The label whose automaton is drawn. Empty for the first."))
ROW = place(number("w-row", 1, range(1, 10**9), "The open row of held-out rules or sentences."))
