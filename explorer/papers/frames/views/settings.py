"""The settings of Transformation graph."""

from explorer.app.settings.kinds import Setting, choice, number, text
from explorer.papers.frames.experiments.choosing import EDITS, Scope
from explorer.papers.frames.experiments.typed import read_verb
from explorer.papers.frames.model.transformation.options import ESTIMATORS, Options


def _verb(name: str) -> Setting[str]:
    return Setting(name, "", lambda texts: texts[-1] and read_verb(texts[-1]))


VIEW = choice(
    "frames-view", ("graph", "frame", "walk", "verbs", "edits", "sandbox", "rules", "results")
)

ESTIMATOR = choice("frames-estimator", tuple(ESTIMATORS))
VARIANCE = Setting(
    "frames-variance", Options.variance, lambda texts: Options(variance=float(texts[-1])).variance
)
CLAUSE = text("frames-clause", default="S")
VERB_PHRASE = text("frames-verb-phrase", default="VP")
VERB_TAGS = text("frames-verb-tags", default="VB*")

VERB = _verb("verb")
"""Empty for a frequent one, which the page picks."""
OTHER_VERB = _verb("other-verb")

FRAMES = number("graph-frames", Scope.frames, range(3, 25))
MORE_ARCS = number("graph-arcs", Scope.more_arcs, range(31))
HIDDEN_EDITS: Setting[list[str]] = Setting(
    "graph-without", [], lambda texts: [EDITS[EDITS.index(each)] for each in texts]
)
LEAST_PERCENT = number("graph-least", 0, range(51))
CENTRE = text("graph-centre")
"""A frame, as `written` gives it. So are those in `EXPANDED`."""
EXPANDED: Setting[list[str]] = Setting("graph-expand", [], list)
OPEN = text("graph-open")
"""The `part_id` of the frame or arc whose details are shown."""

TYPED = text("frame")
"""Empty for the verb's likeliest unseen frame."""
SEED = number("walk-seed", 0, range(10**9))
"""With 0, the page picks a short walk."""
STEP = number("walk-step", 1, range(1, 10**9))
