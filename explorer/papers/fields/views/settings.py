"""The settings of Random fields. An empty text or a 0 leaves the choice to the page."""

import math

from explorer.app.settings.documents import Document
from explorer.app.settings.kinds import Setting, choice, number, place, text
from explorer.papers.fields.experiments import options
from explorer.papers.fields.experiments.options import EXAMPLES, Options

OWN = "own"
TREE_PHRASES = range(2, 21)
TREE_FEATURES = range(1, 25)
_ANY = range(10**9)


def _numbers(name: str, least: float, greatest: float = math.inf) -> Setting[str]:
    """Numbers with commas between."""

    def read(texts: list[str]) -> str:
        if not all(least <= value < greatest for value in numbers_in(texts[-1])):
            raise ValueError(texts[-1])
        return texts[-1]

    return Setting(name, "", read)


def numbers_in(value: str) -> list[float]:
    return [float(part) for part in value.split(",") if part]


VIEW = choice(
    "field-view", ("dags", "derive", "weights", "induce", "sample", "edit", "treebank", "rerank")
)
EXAMPLE = choice("field-example", (*EXAMPLES, OWN))
TEXTS = Document("field-texts", "grammar or corpus", megabytes=2, parts=2)
"""The visitor's own grammar and corpus, which take the example's place."""
PAGE = number("field-page", 1, _ANY[1:])
"""Of the corpus's dags."""

START = choice("field-start", options.STARTS)
EXPECTATIONS = choice("field-expectations", ("exact", "sampled"))
SAMPLES = number("field-samples", Options.samples, options.SAMPLES)
FEATURES = number("field-features", Options.features, options.FEATURES)
SEED = number("field-seed", Options.seed, options.SEEDS)
CHOICES = _numbers("field-choices", 1)
"""The rank, from 1, of the candidate taken at each of the first stages."""
STAGE = number("field-stage", 0, _ANY)
"""How many features the field has on Induce."""

DERIVE_PART = choice("field-derive", ("steps", "parse"))
RULES = _numbers("field-rules", 0)
"""A derivation, by its rules' numbers. A single 0 is the start, before any rule."""
STEP = number("field-step", 0, _ANY)
"""The picture of it to show, from 1 for the start."""
SENTENCE = text("field-sentence")

WEIGHTS_PART = choice("field-weigh", ("rules", "features"))
LABEL = text("field-label")
RULE_WEIGHTS = _numbers("field-rule-weights", 0, 1e6)
LOG_WEIGHTS = _numbers("field-log-weights", -20, 20)

PROPOSAL = number("field-proposal", 0, _ANY)

PHRASES = number("field-phrases", options.TREE_PHRASES, TREE_PHRASES)
MAX_TREE_FEATURES = number("field-tree-features", options.TREE_FEATURES, TREE_FEATURES)
TREE_FEATURE = place(number("field-tree-feature", 0, _ANY))
TREE_EXAMPLE = place(number("field-tree-example", 1, _ANY[1:]))

OF_ONE_FIELD = CHOICES, STAGE, LOG_WEIGHTS, PROPOSAL
"""These mean nothing once the field is induced another way."""
OF_ONE_GRAMMAR = *OF_ONE_FIELD, PAGE, RULES, STEP, SENTENCE, LABEL, RULE_WEIGHTS


def induction_options() -> Options:
    is_sampled = EXPECTATIONS.value == "sampled"
    return Options(START.value, is_sampled, SAMPLES.value, FEATURES.value, SEED.value)
