"""How two labels, or two whole grammars, differ."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from explorer.parsing.pcfg.entropy import divergence
from explorer.parsing.pcfg.grammar import Grammar, Rule, Symbol, Terminal
from explorer.trees.labels import category

Expansion: TypeAlias = tuple[Symbol, ...]
_SUBJECT, _OBJECT = "NP^S", "NP^VP"


class Profile:
    """What a label expands to. With `plain`, rules that differ only in annotations are merged."""

    def __init__(self, grammar: Grammar, label: str, plain: bool) -> None:
        self.label, self.total = label, grammar.totals[label]
        self.rules: dict[Expansion, list[Rule]] = {}
        for rule in grammar.expansions[label]:
            self.rules.setdefault(_plain(rule).rhs if plain else rule.rhs, []).append(rule)
        self.counts = {
            rhs: sum(grammar.counts[rule] for rule in rules) for rhs, rules in self.rules.items()
        }
        self.shares = {rhs: count / self.total for rhs, count in self.counts.items()}

    def share(self, expansion: Expansion) -> float:
        return self.shares.get(expansion, 0.0)


def _plain(rule: Rule) -> Rule:
    rhs = (
        Terminal(category(symbol.name), symbol.is_word)
        if isinstance(symbol, Terminal)
        else category(symbol)
        for symbol in rule.rhs
    )
    return Rule(category(rule.lhs), tuple(rhs))


def expansions(first: Profile, second: Profile) -> list[Expansion]:
    """Return both labels' expansions, sorted by the larger of their two probabilities."""
    return sorted(first.shares | second.shares, key=lambda x: -max(first.share(x), second.share(x)))


def most_favoured(one: Profile, other: Profile) -> Expansion:
    """Return the expansion whose probability under `one` most exceeds that under `other`."""
    return max(one.shares, key=lambda x: one.share(x) - other.share(x))


def counterparts(labels: Iterable[str], grammar: Grammar) -> dict[str, str]:
    """Match each label in a grammar: with itself, its category, or that one's commonest form."""
    forms = {category(form): form for form in reversed(grammar.expansions)}
    forms |= {form: form for form in grammar.expansions}
    found = {label: forms.get(label, forms.get(category(label))) for label in labels}
    return {label: form for label, form in found.items() if form is not None}


def telling_pair(grammar: Grammar) -> tuple[str, str]:
    """Pick two labels worth comparing: subject and object NPs, or else two forms of one label."""
    own = {label: label for label in grammar.expansions}  # only these know their categories
    if _SUBJECT in own and _OBJECT in own:
        return own[_SUBJECT], own[_OBJECT]
    forms: defaultdict[str, list[str]] = defaultdict(list)
    for label in grammar.expansions:
        siblings = forms[category(label)]
        siblings.append(label)
        if len(siblings) == 2:
            return siblings[0], siblings[1]
    labels = sorted(grammar.expansions, key=lambda label: label == grammar.start)
    return labels[0], labels[1 % len(labels)]


class Gap(NamedTuple):
    """A label of one grammar against its counterpart in the other."""

    label: str
    counterpart: str
    uses: int
    """The smaller of their counts."""
    divergence: float


class Overlap(NamedTuple):
    """The rules that two grammars share or not. Each maps to the annotated rules behind it."""

    shared: dict[Rule, list[Rule]]
    """A shared rule maps to the first grammar's forms of it."""
    only_first: dict[Rule, list[Rule]]
    only_second: dict[Rule, list[Rule]]
    gaps: list[Gap]
    """These are sorted by divergence times uses, since a rare label diverges by chance."""


def overlap(first: Grammar, second: Grammar, plain: bool) -> Overlap:
    ours, theirs = _grouped(first.rules, plain), _grouped(second.rules, plain)
    return Overlap(
        {rule: group for rule, group in ours.items() if rule in theirs},
        {rule: group for rule, group in ours.items() if rule not in theirs},
        {rule: group for rule, group in theirs.items() if rule not in ours},
        sorted(_gaps(first, second, plain), key=lambda gap: -gap.uses * gap.divergence),
    )


def _grouped(rules: Iterable[Rule], plain: bool) -> dict[Rule, list[Rule]]:
    groups: dict[Rule, list[Rule]] = {}
    for rule in rules:
        groups.setdefault(_plain(rule) if plain else rule, []).append(rule)
    return groups


def _gaps(first: Grammar, second: Grammar, plain: bool) -> list[Gap]:
    ours, theirs = (
        {label: Profile(grammar, label, plain) for label in grammar.expansions}
        for grammar in (first, second)
    )
    pairs = [*counterparts(ours, second).items()]
    pairs += [(a, b) for b, a in counterparts(theirs, first).items()]
    return [
        Gap(a, b, min(ours[a].total, theirs[b].total), divergence(ours[a].shares, theirs[b].shares))
        for a, b in dict.fromkeys(pairs)
    ]
