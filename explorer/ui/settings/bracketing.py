"""The settings of Bracketing rules."""

from explorer.models.bracketing.options import SCORINGS, STARTS, Options
from explorer.parser import MAX_LENGTH
from explorer.ui.settings.kinds import choice, flag, number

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
