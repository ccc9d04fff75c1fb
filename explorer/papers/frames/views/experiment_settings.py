"""The settings of Transformation graph's Edits, Sandbox, Flat rules and Results."""

from explorer.app.settings.kinds import Setting, choice, flag, number, text
from explorer.papers.frames.experiments.comparison import TITLES
from explorer.papers.frames.model.transformation.options import ESTIMATORS

SLIDER_END = 4.0
_ANY = range(1, 10**9)


def _slider(name: str, default: float) -> Setting[float]:
    def read(texts: list[str]) -> float:
        if not abs(value := float(texts[-1])) <= SLIDER_END:
            raise ValueError(value)
        return round(value, 1)

    return Setting(name, default, read)


EDITS_PART = choice("edits", ("strongest", "prior"))
EDIT_KIND = choice("edit-kind", ("all", "insert", "delete", "substitute", "swap"))
EDIT_SIGN = choice("edit-sign", ("favoured", "disfavoured"))
EDIT = number("edit", 0, range(10**9))
"""The place in the list of the edit whose examples are shown. With 0, the first that has any."""

SANDBOX_PART = choice("sandbox", ("exceptions", "relaxation"))
WEIGHTS = [
    _slider(f"theta{at}", default)
    for at, default in enumerate((1.0, 1.0, -1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0))
]
PERTURBATIONS = [
    _slider(f"pi-{verb}-{frame}", float((verb, frame) == ("merge", "np-pp")))
    for verb in ("fund", "merge")
    for frame in ("np", "pp-np", "np-pp")
]
"""The sandbox opens with one exception of each kind."""
RELAXED = number("relaxed", 3, range(10**9))

RULES_PART = choice("flat", ("clause", "counts", "pairs", "neighbours"))
TREE = number("flat-tree", 0, range(10**9))
"""A tree's number, from 1. With 0, the page picks a short clause with auxiliaries."""
CLAUSE = number("flat-clause", 1, _ANY)
NOVEL = choice("flat-new", ("frame", "rule", "head"))
NOVEL_IN = choice("flat-new-in", ("test", "dev"))
PAIR = number("flat-pair", 1, _ANY)

RESULTS_PART = choice("results", ("perplexity", "scatter", "disambiguation"))
HALF = flag("results-half", False)
MODEL = choice("results-model", ("averaged", *TITLES))
BASELINE = choice("results-against", ("", *TITLES))
"""Empty for the rival that does best on dev."""
POINT = text("results-rule")
"""Empty for the rule that gains most."""
JUDGE = choice(
    "results-judge", ("bigram", "trigram", *ESTIMATORS, *(f"{name}-further" for name in ESTIMATORS))
)
OUTCOME = choice("results-outcome", ("right", "wrong", "tied"))
