"""The settings of the experiments on Bracketing rules."""

from explorer.app.settings.kinds import choice, number, place, spec, text
from explorer.papers.bracketing.experiments.correction import OPTIONS
from explorer.papers.bracketing.experiments.paper import experiments

EXPERIMENT = choice("brackets-experiment", tuple(experiments()))
SEED = number("brackets-paper-seed", 0, range(10**6))
OPENED = text("brackets-opened")
"""The row of a table whose sentences are shown in place of the view."""
STAGE = choice("brackets-stage", ("labelled", "bracketed", "dropped"))
PARSER = choice("correct-parses", ("pcfg", "files"))
PIPELINE = spec("correct-transform", "id")
MIN_GAIN = number("correct-min-gain", OPTIONS.min_gain, range(1, 10**6))
GROUP = place(text("correct-only", default="helped"))
"""`helped`, `harmed`, `level`, or the number of a rule whose sentences are shown."""
