"""The k best parses: each beside the best, with its probability opened into its rules."""

import math
from collections.abc import Sequence

from explorer.app import controls, exports
from explorer.app.numbers import percent, probability, times
from explorer.app.sentence import ranking
from explorer.app.sentence.analysis import Analysis
from explorer.app.settings import sentence as link
from explorer.app.tables import show_factors
from explorer.app.text import say
from explorer.evaluation.ambiguity import Ambiguity, RankedParse


def show(analysis: Analysis) -> None:
    ambiguity, k = analysis.ambiguity, link.K.value
    parses = analysis.once(("best", k), lambda found: found.best(k))
    at, shares = ranking.chosen(parses), list(map(ambiguity.share, parses))
    best, chosen = parses[0], parses[at]
    ranking.show_chosen(parses, _verdict(parses, at, is_all=len(parses) < k), shares)
    ranking.show_list(parses, *_their_share(ambiguity, shares, is_all=len(parses) < k), shares)
    say(
        "A parse's probability is the product of its rules' probabilities."
        + " The rules that set these two apart come first." * bool(at),
        lead="Rule by rule.",
    )
    derivations = {"Best parse": best.rules} | ({f"Parse {at + 1}": chosen.rules} if at else {})
    show_factors(ambiguity.analyser.grammar, derivations, key="factors")
    rows = [
        (rank, parse.log_probability, ambiguity.share(parse), str(parse.tree))
        for rank, parse in enumerate(parses, start=1)
    ]
    exports.table_downloads("parses", ["rank", "log_probability", "share", "tree"], rows, "parses")
    controls.brackets_and_files({"parse": chosen.tree}, at + 1)


def _verdict(parses: Sequence[RankedParse], at: int, is_all: bool) -> str:
    if at == 0:
        only = "The only parse" if is_all and len(parses) == 1 else "The best parse"
        return f"{only} has probability {probability(parses[0].log_probability)}."
    log_odds = parses[0].log_probability - parses[at].log_probability
    if log_odds < 1e-9:
        return f"Parse {at + 1} is exactly as probable as the best, and lost the tie."
    return f"The best parse is {times(log_odds)} as probable as parse {at + 1}."


def _their_share(ambiguity: Ambiguity, shares: Sequence[float], is_all: bool) -> tuple[str, str]:
    if len(shares) == 1:
        lead, hold = f"The {'only' if is_all else 'best'} parse.", "It holds"
    else:
        lead, hold = f"{'All' if is_all else 'The best'} {len(shares)} parses.", "They hold"
    return lead, (
        f"{hold} {percent(math.fsum(shares))} of the sentence's "
        f"probability, which is {probability(ambiguity.forest.log_probability)}."
    )
