"""The settings of Transformation graph."""

from explorer.models.frames.transformation.options import ESTIMATORS, Options
from explorer.ui.settings.kinds import Setting, choice, text

VIEW = choice(
    "frames-view", ("graph", "frame", "walk", "verbs", "edits", "sandbox", "rules", "results")
)

ESTIMATOR = choice("frames-estimator", tuple(ESTIMATORS))
VARIANCE = Setting(
    "frames-variance", Options.variance, lambda texts: Options(variance=float(texts[-1])).variance
)
CLAUSE = text("frames-clause", "S")
VERB_PHRASE = text("frames-verb-phrase", "VP")
VERB_TAGS = text("frames-verb-tags", "VB*")

VERB = text("verb")
"""Empty for a frequent one, which the page picks."""
