"""The settings of Bracketing rules."""

from explorer.models.bracketing.options import SCORINGS, STARTS, Options
from explorer.parser import MAX_LENGTH
from explorer.ui.settings.kinds import choice, flag, number, text

VIEW = choice(
    "brackets-view", ("replay", "rules", "edit", "paper", "overtraining", "labels", "correct")
)

SHORTEST = number("brackets-shortest", 2, range(1, MAX_LENGTH + 1))
LONGEST = number("brackets-longest", 15, range(2, MAX_LENGTH + 1))
TRAIN_SIZE = number("brackets-train", 500, range(10**9))
"""With 0, every training sentence in the range."""
START = choice("brackets-start", STARTS)
SEED = number("brackets-seed", Options.seed, range(10**9))
MIN_GAIN = number("brackets-min-gain", Options.min_gain, range(1, 10**6))
PRUNE_PERCENT = number("brackets-prune", Options.prune_percent, range(91))
REPEATS = flag("brackets-repeats", Options.repeats)
WORDS = flag("brackets-words", Options.words)
WIDE = flag("brackets-wide", Options.wide)
SCORING = choice("brackets-scoring", tuple(SCORINGS))

TREE = number("brackets-tree", 0, range(10**9))
"""The replayed tree's number, from 1. With 0, the page picks one that the rules mend."""
TEXT = text("brackets-text")
"""A typed sentence, replayed in place of the tree."""
STEP = number("brackets-step", 0, range(10**9))
"""How many rules have been applied."""
RULE = number("brackets-rule", 1, range(1, 10**9))
AMONG = choice("brackets-among", ("training", "held-out"))
EDIT_AS = choice("brackets-edit", ("list", "text"))
