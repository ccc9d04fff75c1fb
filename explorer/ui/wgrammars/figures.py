"""What a lesson's text may ask of this page."""

from collections.abc import Callable
from functools import cache

from explorer.experiments.own_grammar import example_sentence
from explorer.experiments.wgrammars.examples import example_text
from explorer.experiments.wgrammars.learning import LEARNERS
from explorer.models.wgrammars.mass import total_mass
from explorer.models.wgrammars.notation import read_grammar
from explorer.models.wgrammars.parsing import Parsing, parse
from explorer.treebank.treebank import Treebank
from explorer.ui import settings
from explorer.ui.lessons.computed import Computed, Fetch
from explorer.ui.numbers import percent, probability
from explorer.ui.wgrammars import bilexical_work
from explorer.ui.wgrammars.embeddings import embedded
from explorer.ui.wgrammars.example import chosen_tree
from explorer.ui.wgrammars.learning import trial_task


@cache
def _parsed(example: str) -> Parsing:
    text = example_text(example)
    return parse(read_grammar(text), example_sentence(text).split())


def _of_example(example: str, log: Callable[[Parsing], float]) -> Computed:
    return lambda _, __: probability(log(_parsed(example)))


def _runaway_mass(_: Treebank, __: Fetch) -> str:
    return f"{total_mass(read_grammar(example_text('runaway'))):.3g}"


def _of_learner(name: str, measure: str, form: str) -> Computed:
    def figure(treebank: Treebank, fetch: Fetch) -> str:
        return form.format(getattr(fetch(trial_task(treebank, settings.split(), name)), measure))

    return figure


def _attachment(system: str) -> Computed:
    def figure(treebank: Treebank, fetch: Fetch) -> str:
        return f"{fetch(bilexical_work.scoring(treebank)[system]).printed('words')}%"

    return figure


def _dop_share(treebank: Treebank, _: Fetch) -> str:
    found = embedded(treebank, "dop", chosen_tree(treebank, settings.split()))
    assert found  # DOP has no model to wait for
    return percent(found.best_share)


FIGURES: dict[str, Computed] = {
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
