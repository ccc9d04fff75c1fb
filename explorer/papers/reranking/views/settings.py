"""The settings of the Reranker view of Random fields."""

from explorer.app.settings.kinds import choice, flag, number, place, spec, text

PIPELINE = spec("rerank-pipeline", "parent")
JUDGES = flag("rerank-models", False)
PART = choice("rerank-part", ("scores", "features", "sentences"))
ORDER = choice("rerank-order", ("weight", "gain"))
TEMPLATE = text("rerank-template")
VERDICT = choice("rerank-verdict", ("better", "worse", "level", "kept"))
THIRD = choice("rerank-beside", ("base", "oracle"))
FEATURE = place(number("rerank-feature", 0, range(10**6)))
"""From 1, among the field's weights. It lists only the sentences in which that one had a say."""
SENTENCE = place(number("rerank-sentence", 0, range(10**9)))
