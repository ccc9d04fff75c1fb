"""The settings of Bracketing rules."""

from typing import Any

from explorer.app.settings.documents import Document
from explorer.app.settings.kinds import Setting, choice, flag, number, place, spec, text
from explorer.papers.bracketing.experiments import correction
from explorer.papers.bracketing.experiments.paper import experiments
from explorer.papers.bracketing.model.options import SCORINGS, STARTS, Options
from explorer.trees.tree import MAX_LENGTH

VIEW = choice(
    "brackets-view", ("replay", "rules", "edit", "paper", "overtraining", "labels", "correct")
)

SHORTEST = number("brackets-shortest", 2, range(1, MAX_LENGTH + 1))
LONGEST = number("brackets-longest", 15, range(2, MAX_LENGTH + 1))
TRAIN_SIZE = number("brackets-train", 500, range(10**9))
"""With 0, every training sentence in the range."""
TRAIN_LONGEST = number("brackets-train-longest", 0, range(MAX_LENGTH + 1))
"""With 0, training keeps to the range that is scored."""
TEST_ALONE = flag("brackets-test-only", False)
START = choice("brackets-start", STARTS)
SEED = number("brackets-seed", Options.seed, range(10**9))
MIN_GAIN = number("brackets-min-gain", Options.min_gain, range(1, 10**6))
PRUNE_PERCENT = number("brackets-prune", Options.prune_percent, range(91))
REPEATS = flag("brackets-repeats", Options.repeats)
WORDS = flag("brackets-words", Options.words)
WIDE = flag("brackets-wide", Options.wide)
SCORING = choice("brackets-scoring", tuple(SCORINGS))
OPTIONS: dict[str, Setting[Any]] = {
    "start": START,
    "seed": SEED,
    "min_gain": MIN_GAIN,
    "prune_percent": PRUNE_PERCENT,
    "repeats": REPEATS,
    "words": WORDS,
    "wide": WIDE,
    "scoring": SCORING,
}
"""By the field of `Options` that each sets."""

TREE = place(number("brackets-tree", 0, range(10**9)))
"""The replayed tree's number, from 1. With 0, the page picks one that the rules mend."""
TEXT = text("brackets-text")
"""A typed sentence, replayed in place of the tree."""
STEP = place(number("brackets-step", 0, range(10**9)))
"""How many rules have been applied."""
RULE = place(number("brackets-rule", 1, range(1, 10**9)))
AMONG = choice("brackets-among", ("training", "held-out"))
EDIT_AS = choice("brackets-edit", ("list", "text"))
OWN = Document("brackets-list", "list of rules", megabytes=2)


EXPERIMENT = choice("brackets-experiment", tuple(experiments()))
PAPER_SEED = number("brackets-paper-seed", 0, range(10**6))
OPENED = text("brackets-opened")
"""The row of a table whose sentences are shown in place of the view."""
STAGE = choice("brackets-stage", ("labelled", "bracketed", "dropped"))
PARSER = choice("correct-parses", ("pcfg", "files"))
PIPELINE = spec("correct-transform", "id")
CORRECT_MIN_GAIN = number("correct-min-gain", correction.OPTIONS.min_gain, range(1, 10**6))
GROUP = place(text("correct-only", default="helped"))
"""`helped`, `harmed`, `level`, or the number of a rule whose sentences are shown."""
