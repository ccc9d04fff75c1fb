"""Changes to a list of bracketing rules, and what the changed list scores."""

from dataclasses import replace

from explorer.experiments.bracketing import Brackets, score_rules
from explorer.models.bracketing.notation import Entry, RuleList
from explorer.progress import Progress, quiet
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank


def inserted(rules: RuleList, position: int, entry: Entry) -> RuleList:
    return replace(rules, entries=(*rules.entries[:position], entry, *rules.entries[position:]))


def removed(rules: RuleList, position: int) -> RuleList:
    return replace(rules, entries=rules.entries[:position] + rules.entries[position + 1 :])


def moved(rules: RuleList, position: int, to: int) -> RuleList:
    return inserted(removed(rules, position), to, rules.entries[position])


def switched(rules: RuleList, position: int, is_on: bool) -> RuleList:
    entry = rules.entries[position]._replace(is_on=is_on)
    return inserted(removed(rules, position), position, entry)


def score_beside(
    treebank: Treebank,
    learned: Brackets,
    rules: RuleList,
    split: Split = Split(),
    progress: Progress = quiet,
) -> Brackets:
    """On the sentences of `learned`, which need no packing again if the start is the same."""
    options = learned.setup.options
    if rules.start == options.start and (rules.start != "random" or rules.seed == options.seed):
        return learned.rescored(rules.rules)
    return score_rules(treebank, rules, learned.setup, split, progress)
