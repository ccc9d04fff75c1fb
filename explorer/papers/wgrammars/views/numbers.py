"""The numbers that a lesson's text may ask for as `{w-grammar WHICH}`."""

from collections.abc import Callable
from functools import cache

from explorer.app import settings
from explorer.app.lessons.numbers import Computed, Numbers
from explorer.app.numbers import percent, probability
from explorer.app.training_tree import chosen_tree
from explorer.evaluation.own_grammar import example_sentence
from explorer.papers.bilexical.views import tasks
from explorer.papers.wgrammars.experiments.examples import example_text
from explorer.papers.wgrammars.experiments.learning import LEARNERS
from explorer.papers.wgrammars.model.mass import total_mass
from explorer.papers.wgrammars.model.notation import read_grammar
from explorer.papers.wgrammars.model.parsing import Parsing, parse
from explorer.papers.wgrammars.views.embeddings import embedded
from explorer.papers.wgrammars.views.learning import trial_task
from explorer.treebank.treebank import Treebank


@cache
def _parsed(example: str) -> Parsing:
    text = example_text(example)
    return parse(read_grammar(text), example_sentence(text).split())


def _of_example(example: str, log: Callable[[Parsing], float]) -> Computed:
    return lambda _, __: probability(log(_parsed(example)))


def _runaway_mass(_: Treebank, __: Numbers) -> str:
    return f"{total_mass(read_grammar(example_text('runaway'))):.3g}"


def _of_learner(name: str, measure: str, form: str) -> Computed:
    def compute(treebank: Treebank, numbers: Numbers) -> str:
        return form.format(
            getattr(numbers.result(trial_task(treebank, settings.split(), name)), measure)
        )

    return compute


def _attachment(system: str) -> Computed:
    def compute(treebank: Treebank, numbers: Numbers) -> str:
        return f"{numbers.result(tasks.scoring(treebank)[system]).printed('words')}%"

    return compute


def _dop_share(treebank: Treebank, _: Numbers) -> str:
    found = embedded(treebank, "dop", chosen_tree(treebank, settings.split()))
    assert found  # DOP has no model to wait for
    return percent(found.best_share)


NUMBERS: dict[str, Computed] = {
    **{
        f"{example}-{what}": _of_example(example, log)
        for example in ("bracketings", "best-tree")
        for what, log in {
            "derivation": lambda parsing: parsing.best_derivation.log_probability,
            "tree": lambda parsing: parsing.readings[0].log_probability,
        }.items()
    },
    "runaway-mass": _runaway_mass,
    **{
        f"{name}-{measure}": _of_learner(name, measure, form)
        for name in LEARNERS
        for measure, form in {"rules": "{:,}", "coverage": "{:.1f}%", "f1": "{:.1f}"}.items()
    },
    **{f"{system}-heads": _attachment(system) for system in ("bilexical", "pcfg", "next")},
    "dop-share": _dop_share,
}
