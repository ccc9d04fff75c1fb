"""Settings of the page Transformation graph."""

from explorer.app.settings.kinds import OptionSettings, Setting, choice, flag, number, text
from explorer.papers.frames.experiments.comparison import TITLES
from explorer.papers.frames.experiments.subgraph import EDITS, Scope
from explorer.papers.frames.experiments.typed import read_verb
from explorer.papers.frames.model.options import ESTIMATORS, Clauses, Options
from explorer.papers.frames.model.sandbox import MEANINGS
from explorer.runtime.options import options_of
from explorer.wording import one_of

SLIDER_END = 4.0
_FROM_0, _FROM_1 = range(10**9), range(1, 10**9)


def _verb(name: str, meaning: str) -> Setting[str]:
    return Setting(name, "", lambda texts: texts[-1] and read_verb(texts[-1]), meaning, "a word")


def _slider(name: str, default: float, meaning: str) -> Setting[float]:
    def read(texts: list[str]) -> float:
        if not abs(value := float(texts[-1])) <= SLIDER_END:
            raise ValueError(value)
        return round(value, 1)

    return Setting(name, default, read, meaning, f"−{SLIDER_END:g} to {SLIDER_END:g}")


VIEW = choice(
    "frames-view",
    ("graph", "frame", "walk", "verbs", "edits", "sandbox", "rules", "results"),
    "The view of Transformation graph.",
)
OPTIONS = OptionSettings(Options(), "frames-")
ESTIMATOR, VARIANCE = OPTIONS["estimator"], OPTIONS["variance"]
CLAUSES = OptionSettings(Clauses(), "frames-")
VERB_TAGS = text(
    "frames-verb-tags",
    options_of(Clauses)["verb_tags"].meaning,
    default=" ".join(Clauses.verb_tags),
)

VERB = _verb("verb", "The verb whose frames are shown. If empty, the page picks a frequent one.")
OTHER_VERB = _verb("other-verb", "The second verb in Two verbs.")
FRAMES = number("graph-frames", Scope.frames, range(3, 25), "How many frames Graph draws.")
MORE_ARCS = number(
    "graph-arcs", Scope.more_arcs, range(31), "How many further arcs Graph draws among its frames."
)
HIDDEN_EDITS: Setting[list[str]] = Setting(
    "graph-without",
    [],
    lambda texts: [EDITS[EDITS.index(each)] for each in texts],
    "A kind of edit that Graph hides.",
    f"{one_of([f'`{kind}`' for kind in EDITS])}; repeat it",
)
LEAST_PERCENT = number("graph-least", 0, range(51), "Graph hides edits below this probability, %.")
CENTRE = text("graph-centre", "The frame that Graph is drawn around, as in `NP __ NP`.")
EXPANDED: Setting[list[str]] = Setting(
    "graph-expand", [], list, "A frame that gets three more targets in Graph.", "a frame; repeat it"
)
OPEN = text("graph-open", "What Graph explains: `START`, `HALT`, or an `id` from its DOT file.")
TYPED = text("frame", "What is typed in Any frame. If empty, the verb's likeliest unseen frame.")
SEED = number("walk-seed", 0, _FROM_0, "The seed of Walk. With 0, the page picks a short walk.")
STEP = number("walk-step", 1, _FROM_1, "The step that Walk has reached.")

EDITS_PART = choice("edits", ("strongest", "prior"), "The part of the view Edits.")
EDIT_KIND = choice("edit-kind", ("all", *EDITS), "Which kind Strongest edits lists.")
EDIT_SIGN = choice(
    "edit-sign", ("favoured", "disfavoured"), "Whether it lists the highest weights or the lowest."
)
EDIT = number("edit", 0, _FROM_0, "The open edit's place. With 0, the first that has examples.")

SANDBOX_PART = choice("sandbox", ("exceptions", "relaxation"), "The part of the view Sandbox.")
# The sandbox opens with one exception of each kind: the weight θ8, and a perturbation.
WEIGHTS = [
    _slider(f"theta{at}", default, f"The sandbox's weight on an arc that `{MEANINGS[at]}`.")
    for at, default in enumerate((1.0, 1.0, -1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0))
]
PERTURBATIONS = [
    _slider(
        f"pi-{verb}-{frame}",
        float((verb, frame) == ("merge", "np-pp")),
        f"The sandbox's perturbation of `To {verb} {frame.upper().replace('-', ' ')}`.",
    )
    for verb in ("fund", "merge")
    for frame in ("np", "pp-np", "np-pp")
]
RELAXED = number("relaxed", 3, _FROM_0, "The step that the sandbox's relaxation has reached.")

RULES_PART = choice("flat", ("clause", "counts", "pairs", "neighbours"), "The part of Flat rules.")
TREE = number("flat-tree", 0, _FROM_0, "The tree to flatten. With 0, the page picks a short one.")
CLAUSE_NUMBER = number("flat-clause", 1, _FROM_1, "Which of that tree's clauses is flattened.")
NOVEL = choice("flat-new", ("frame", "rule", "head"), "What is new in the clauses beside Table 3.")
NOVEL_IN = choice("flat-new-in", ("test", "dev"), "The set that those clauses come from.")
PAIR = number("flat-pair", 1, _FROM_1, "The open pair's place in Related frames.")

RESULTS_PART = choice(
    "results", ("perplexity", "scatter", "disambiguation"), "The part of the view Results."
)
HALF = flag("results-half", False, "Whether Results trains on half of the training rules.")
MODEL = choice("results-model", tuple(TITLES), "The model that is plotted.", default="averaged")
BASELINE = choice(
    "results-against", ("", *TITLES), "What it is plotted against. If empty, dev's best baseline."
)
POINT = text("results-rule", "The open point, as in `NP put NP PP`. If empty, the largest gain.")
PAIRS_MODEL = choice(
    "results-judge",
    ("bigram", "trigram", *ESTIMATORS, *(f"{name}-further" for name in ESTIMATORS)),
    "The model whose pseudo-disambiguation pairs are listed.",
)
OUTCOME = choice("results-outcome", ("right", "wrong", "tied"), "Which of its pairs are listed.")
