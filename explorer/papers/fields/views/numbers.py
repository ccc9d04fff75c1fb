"""The numbers that a lesson's text may quote. Those of G2 do not follow the page's settings."""

from functools import cache

from explorer.app.lessons.numbers import Computed, Numbers
from explorer.app.numbers import percent
from explorer.papers.fields.experiments.induction import Induction
from explorer.papers.fields.experiments.options import example
from explorer.papers.fields.experiments.study import read_study
from explorer.papers.fields.experiments.trees import Point, TreeField
from explorer.papers.fields.views import trees
from explorer.papers.fields.views.arithmetic import divergence, from_log, pretty
from explorer.treebank.treebank import Treebank
from explorer.wording import count


@cache
def _g2() -> Induction:
    return Induction(read_study(*example("g2")))


def _best_rule_weights() -> str:
    study = _g2().study
    return divergence(study.fit(study.best_rule_weights))


def _over_trees(treebank: Treebank, numbers: Numbers) -> TreeField:
    return numbers.result(trees.task(treebank))


def _last(treebank: Treebank, numbers: Numbers) -> Point:
    return _over_trees(treebank, numbers).points[-1]


NUMBERS: dict[str, Computed] = {
    "z": lambda *_: from_log(_g2().erf.log_z),
    "corpus-x2": lambda *_: pretty(_g2().erf.shares[1]),
    "erf-x2": lambda *_: pretty(_g2().erf.probabilities[1]),
    "erf-divergence": lambda *_: divergence(_g2().erf),
    "best-divergence": lambda *_: _best_rule_weights(),
    "first-divergence": lambda *_: divergence(_g2().stages()[1].fit),
    "divergence": lambda *_: divergence(_g2().stages()[-1].fit),
    "features": lambda *_: count(len(_g2().stages()[-1].field.features), "feature"),
    "tree-features": lambda *on: count(len(_last(*on).stage.field.features), "feature"),
    "tree-accepted": lambda *on: percent(_last(*on).acceptance_rate),
    "tree-samples": lambda *on: f"{_over_trees(*on).samples:,}",
    "tree-effective": lambda *on: f"{_last(*on).effective_size:,.0f}",
}
