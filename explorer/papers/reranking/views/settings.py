"""Settings of the view Reranker, on Random fields."""

from explorer.app.settings.kinds import choice, flag, number, place, spec, text

_VERDICTS = "better", "worse", "level", "kept"

PIPELINE = spec("rerank-pipeline", "parent", "The pipeline whose parses are reranked.")
SCORERS = flag("rerank-models", False, "Whether other models' scores are features too.")
PART = choice("rerank-part", ("scores", "features", "sentences"), "The part of Reranker on show.")
ORDER = choice("rerank-order", ("weight", "gain"), "What the strongest features are ranked by.")
TEMPLATE = text("rerank-template", "The only kind of feature to show, such as Rule.")
VERDICT = choice("rerank-verdict", _VERDICTS, "How the field's choice compares with the PCFG's.")
BESIDE = choice("rerank-beside", ("base", "oracle"), "Whose parse is drawn beside the field's.")
FEATURE = place(
    number("rerank-feature", 0, range(10**6), "List only the sentences of this weight, from 1.")
)
SENTENCE = place(number("rerank-sentence", 0, range(10**9), "The tree on show, from 1."))
