"""Changes to a list of bracketing rules, and what the changed list scores."""

import re
from dataclasses import replace
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.papers.bracketing.experiments.learning import Brackets, score_rules
from explorer.papers.bracketing.model.notation import Entry, RuleList, read_rules, write_rules
from explorer.runtime.progress import Progress, quiet
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank

_GAINS = re.compile(r"gain -?\d+, fixed \d+, broken \d+|")
_UNREAD = "\0"
"""This character marks a comment that stands for a bad line."""


class Draft(NamedTuple):
    """A draft is a list that is still being written, and may have bad lines."""

    rules: RuleList | None
    """The bad lines are kept among its comments. It is None if the text is no list at all."""
    error_message: str = ""


def read_draft(text: str) -> Draft:
    """Read the good lines of a list, and report the first bad one.

    >>> draft = read_draft("bracketing rules, version 1\\noops\\nadd a left paren left of DT")
    >>> draft.error_message[:7], write_draft(switched(draft.rules, 0, False)).splitlines()[-2:]
    ('Line 2:', ['oops', 'off: add a left paren left of DT'])
    """
    try:
        return Draft(read_rules(text))
    except ExplorerError as error:
        error_message = str(error)
    heading = write_rules(RuleList()).splitlines()[0]
    lines = [
        line if _reads(line) or _reads(f"{heading}\n{line}") else f"# {_UNREAD}{line}"
        for line in re.split(r"\r\n?|\n", text)
    ]
    readable = "\n".join(lines)
    return Draft(read_rules(readable) if _reads(readable) else None, error_message)


def write_draft(rules: RuleList) -> str:
    return write_rules(rules).replace(f"# {_UNREAD}", "")


def _reads(text: str) -> bool:
    try:
        read_rules(text)
    except ExplorerError:
        return False
    return True


def inserted(rules: RuleList, position: int, entry: Entry) -> RuleList:
    return replace(rules, entries=(*rules.entries[:position], entry, *rules.entries[position:]))


def removed(rules: RuleList, position: int) -> RuleList:
    return replace(rules, entries=rules.entries[:position] + rules.entries[position + 1 :])


def moved(rules: RuleList, position: int, to: int) -> RuleList:
    return inserted(removed(rules, position), to, rules.entries[position])


def switched(rules: RuleList, position: int, is_on: bool) -> RuleList:
    entry = rules.entries[position]._replace(is_on=is_on)
    return inserted(removed(rules, position), position, entry)


def position_of(rules: RuleList, number: int | None) -> int:
    """Return where the rule with this number stands, or the end. Only rules in use are numbered."""
    positions = [at for at, entry in enumerate(rules.entries) if entry.is_on]
    return positions[number - 1] if number and number <= len(positions) else len(rules.entries)


def with_gains(rules: RuleList, scored: Brackets) -> RuleList:
    """Bring the comments that give gains up to date after an edit. The user's own comments stay."""
    fresh, entries = iter(scored.rule_list().entries), []
    for entry in rules.entries:
        note = next(fresh).note if entry.is_on else ""
        entries.append(entry._replace(note=note) if _GAINS.fullmatch(entry.note) else entry)
    return replace(rules, entries=tuple(entries))


def score_beside(
    treebank: Treebank,
    learned: Brackets,
    rules: RuleList,
    split: Split = Split(),
    progress: Progress = quiet,
) -> Brackets:
    """Score rules on the sentences of `learned`, which are reused if the start is the same."""
    options = learned.setup.options
    if rules.start == options.start and (rules.start != "random" or rules.seed == options.seed):
        return learned.rescored(rules.rules)
    return score_rules(treebank, rules, learned.setup, split, progress)
