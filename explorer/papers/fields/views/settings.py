"""Settings of the page Random fields.

An empty text or a 0 leaves the choice to the page.
"""

import math
from dataclasses import replace

from explorer.app.settings.documents import Document
from explorer.app.settings.kinds import OptionSettings, Setting, choice, number, place, text
from explorer.papers.fields.experiments.options import EXAMPLES, Options, TreeLimits

OWN = "own"
_ANY = range(10**9)


def _numbers(name: str, meaning: str, least: float, below: float = math.inf) -> Setting[str]:
    def read(texts: list[str]) -> str:
        if not all(least <= value < below for value in numbers_in(texts[-1])):
            raise ValueError(texts[-1])
        return texts[-1]

    return Setting(name, "", read, meaning, "numbers, with commas between")


def numbers_in(value: str) -> list[float]:
    return [float(part) for part in value.split(",") if part]


_VIEWS = "dags", "derive", "weights", "induce", "sample", "edit", "treebank", "rerank"
VIEW = choice("field-view", _VIEWS, "The view on show.")
EXAMPLE = choice("field-example", (*EXAMPLES, OWN), "The bundled grammar, with its corpus.")
TEXTS = Document("field-texts", "grammar or corpus", megabytes=2, parts=2)
"""The visitor's own grammar and corpus take the example's place."""
PAGE = number("field-page", 1, _ANY[1:], "The page of the corpus's dags.")

OPTIONS = OptionSettings(Options(), "field-")
START, FEATURES = OPTIONS["start"], OPTIONS["features"]
EXPECTATIONS = choice("field-expectations", ("exact", "sampled"), "How expectations are taken.")
CHOICES = _numbers("field-choices", "The rank, from 1, of the candidate taken at each stage.", 1)
STAGE = number("field-stage", 0, _ANY, "How many features the field has on Grow a field.")
PROPOSAL = number("field-proposal", 0, _ANY, "The sampler's proposal on show, from 2.")

DERIVE_PART = choice("field-derive", ("steps", "parse"), "The part of Derive on show.")
RULES = _numbers("field-rules", "A derivation as rule numbers, such as 1,3,4; 0 is its start.", 0)
STEP = number("field-step", 0, _ANY, "The derivation's picture on show, from 1 for its start.")
SENTENCE = text("field-sentence", "The sentence to parse into dags.")

WEIGHTS_PART = choice("field-weigh", ("rules", "features"), "Whose weights the sliders move.")
LABEL = text("field-label", "The label whose rules have sliders, in a large grammar.")
RULE_WEIGHTS = _numbers("field-rule-weights", "A weight for each rule.", 0, 1e6)
LOG_WEIGHTS = _numbers("field-log-weights", "A log weight for each feature.", -20, 20)

TREE_LIMITS = OptionSettings(TreeLimits(), "field-")
TREE_FEATURE = place(number("field-tree-feature", 0, _ANY, "The feature open on Treebank, from 1."))
TREE_EXAMPLE = place(number("field-tree-example", 1, _ANY[1:], "Which of its trees is shown."))

OF_ONE_FIELD = CHOICES, STAGE, LOG_WEIGHTS, PROPOSAL
"""These mean nothing once the field is induced another way."""
OF_ONE_GRAMMAR = *OF_ONE_FIELD, PAGE, RULES, STEP, SENTENCE, LABEL, RULE_WEIGHTS


def induction_options() -> Options:
    return replace(OPTIONS.value, sample=EXPECTATIONS.value == "sampled")
