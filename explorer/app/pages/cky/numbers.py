"""The numbers that a lesson can quote from the example grammars, as `{cky attachment-parses}`."""

from collections.abc import Callable
from functools import cache, partial

from explorer.app.lessons.numbers import Computed
from explorer.app.numbers import percent, probability
from explorer.evaluation.own_grammar import TOYS, example_sentence, toy_text
from explorer.parsing.cfg.grammar import CFG
from explorer.parsing.cfg.parses import Parses
from explorer.parsing.cfg.reader import read_grammar

_MEASURES: dict[str, Callable[[CFG, Parses], str]] = {
    "rules": lambda grammar, _: f"{len(grammar):,}",
    "normal-rules": lambda grammar, _: f"{len(grammar.to_cnf()):,}",
    "parses": lambda _, parses: f"{parses.count:,}",
    "parses-twice": lambda grammar, parses: f"{grammar.parse([*parses.sentence] * 2).count:,}",
    "best": lambda _, parses: probability(parses.best()[0].log_probability or 0),
    "share": lambda _, parses: percent(parses.share(parses.best()[0])),
    "inside": lambda _, parses: probability(parses.log_probability),
}


@cache
def _parsed(toy: str) -> tuple[CFG, Parses]:
    grammar = read_grammar(text := toy_text(toy))
    return grammar, grammar.parse(example_sentence(text))


def _measured(toy: str, measure: str, *_: object) -> str:
    return _MEASURES[measure](*_parsed(toy))


NUMBERS: dict[str, Computed] = {
    f"{toy}-{measure}": partial(_measured, toy, measure) for toy in TOYS for measure in _MEASURES
}
