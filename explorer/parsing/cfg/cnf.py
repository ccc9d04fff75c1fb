"""Convert a grammar to Chomsky normal form, in which every rule is A → B C or A → word.

Each step keeps the probability of every sentence. It also notes what each new rule stands for, so
that a parse can be taken back to the original grammar. Long rules are split before empty ones are
removed, since a rule with n optional symbols would otherwise become 2ⁿ rules.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count, product
from math import prod
from typing import NamedTuple, TypeAlias

from explorer.errors import ExplorerError
from explorer.parsing.cfg.closure import deriving, empty_probabilities, solve
from explorer.parsing.pcfg.grammar import Grammar, Rule, Symbol, Terminal

MAX_RULES = 200_000
"""Removing unary rules can square the size of a grammar."""
MAX_ORIGIN = 10_000
"""This many rules of the original grammar may stand behind one new rule."""

Origin: TypeAlias = tuple[Rule | None, ...]
"""The old rules that a new one stands for, in preorder. Each None is where a child's go."""


@dataclass
class Step:
    """The grammar after one step of the conversion."""

    title: str
    reason: str
    start: str
    probabilities: dict[Rule, Fraction] = field(default_factory=dict)
    origins: dict[Rule, Origin] = field(default_factory=dict)
    """Where one new rule stands for several things, this has the most probable."""
    _origin_probabilities: dict[Rule, Fraction] = field(default_factory=dict)

    def add(
        self, rule: Rule, probability: Fraction, origin: Origin, best: Fraction | None = None
    ) -> None:
        """Add to a rule's probability. `best` is this origin's share of that, if not all of it."""
        self.probabilities[rule] = self.probabilities.get(rule, 0) + probability
        if (best := best or probability) > self._origin_probabilities.get(rule, 0):
            self.origins[rule], self._origin_probabilities[rule] = origin, best
        if len(self.probabilities) > MAX_RULES:
            raise ExplorerError(f"In Chomsky normal form this grammar passes {MAX_RULES:,} rules.")

    def undo(self, derivation: Iterable[Rule]) -> list[Rule]:
        """Turn a derivation, in preorder, into one of the grammar before this step."""
        rules, found = iter(derivation), []
        waiting: list[Rule | None] = [None]
        while waiting:
            if rule := waiting.pop():
                found.append(rule)
            else:
                waiting += self.origins[next(rules)][::-1]
        return found


class Conversion(NamedTuple):
    steps: list[Step]

    def restore(self, derivation: Sequence[Rule]) -> list[Rule]:
        """Turn a derivation from the start symbol, or from any original label, into an original."""
        for step in reversed(self.steps):
            derivation = step.undo(derivation)
        return list(derivation)


def convert(grammar: Grammar) -> Conversion:
    """
    >>> from explorer import read_grammar
    >>> last = convert(read_grammar("S -> 'a' S 'b' [0.4] | [0.6]")).steps[-1]
    >>> for rule, probability in last.probabilities.items():
    ...     print(rule, probability)
    S0 → ε 3/5
    S0 → X1 T_b 2/5
    S → X1 T_b 1
    T_a → “a” 1
    T_b → “b” 1
    X1 → T_a S 2/5
    X1 → “a” 3/5
    """
    if grammar.start not in deriving(grammar.counts, words=True):
        raise ExplorerError(f"No derivation from {grammar.start} ever ends, so it has no sentence.")
    taken = {str(symbol) for rule in grammar.counts for symbol in (rule.lhs, *rule.rhs)}

    def fresh(names: Iterable[str]) -> str:
        taken.add(name := next(name for name in names if name not in taken))
        return name

    step = Step("", "", grammar.start, {rule: grammar.fraction(rule) for rule in grammar.counts})
    steps = []
    for change in _lift_words, _binarize, _remove_empty, _remove_unary, _remove_useless:
        steps.append(step := change(step, fresh))
    return Conversion(steps)


def is_normal(rule: Rule) -> bool:
    kinds = [isinstance(symbol, Terminal) for symbol in rule.rhs]
    return kinds in ([True], [False, False])


_Fresh: TypeAlias = Callable[[Iterable[str]], str]
"""This returns the first of some names that the grammar does not use yet."""


def _numbered(stem: str, first: int = 1) -> Iterator[str]:
    return (f"{stem}{number}" for number in count(first))


def _children(symbols: Iterable[Symbol]) -> Origin:
    return tuple(None for symbol in symbols if not isinstance(symbol, Terminal))


def _lift_words(old: Step, fresh: _Fresh) -> Step:
    new = Step(
        "Give words their own labels",
        "A word may stand only alone. In a longer rule, a new label takes its place.",
        old.start,
    )
    labels: dict[Symbol, str] = {}
    numbered = _numbered("T")
    for rule, probability in old.probabilities.items():
        rhs = rule.rhs
        if len(rhs) > 1:
            for word in (one for one in rhs if isinstance(one, Terminal) and one not in labels):
                named = [f"T_{word.name}"] if word.name.isalnum() else []
                labels[word] = fresh(name for names in (named, numbered) for name in names)
            rhs = tuple(labels.get(symbol, symbol) for symbol in rhs)
        new.add(Rule(rule.lhs, rhs), probability, (rule, *_children(rhs)))
    for symbol, label in labels.items():
        new.add(Rule(label, (symbol,)), Fraction(1), ())
    return new


def _binarize(old: Step, fresh: _Fresh) -> Step:
    new = Step(
        "Split long rules",
        "A new label stands for the first two symbols of a long rule, until only two are left. "
        "Its one rule has probability 1.",
        old.start,
    )
    labels: dict[tuple[Symbol, ...], str] = {}
    numbered = _numbered("X")
    for rule, probability in old.probabilities.items():
        rhs = rule.rhs
        while len(rhs) > 2:
            if rhs[:2] not in labels:
                labels[rhs[:2]] = fresh(numbered)
            rhs = (labels[rhs[:2]], *rhs[2:])
        new.add(Rule(rule.lhs, rhs), probability, (rule, *_children(rhs)))
    for pair, label in labels.items():
        new.add(Rule(label, pair), Fraction(1), (None, None))
    return new


def _remove_empty(old: Step, fresh: _Fresh) -> Step:
    new = Step(
        "Remove empty rules",
        "Where a label may be empty, a rule gets a copy without it. The probability of the empty "
        "string moves to that copy. Only the start symbol may keep an empty rule.",
        old.start,
    )
    empty = empty_probabilities(Grammar.of(old.probabilities, old.start))
    best = _best_empty(old, empty)

    def kept(symbol: Symbol) -> Fraction:
        """A label's new rules are conditioned on its not being empty."""
        return 1 - empty[symbol] if empty.get(symbol, 1) < 1 else Fraction(1)

    if old.start in empty:  # a rule that used the old start symbol must not get its empty rule
        new.start = fresh(_numbered("S", 0))
        new.add(Rule(new.start, (old.start,)), kept(old.start), (None,))
        new.add(Rule(new.start, ()), empty[old.start], best[old.start][1])
    for rule, probability in old.probabilities.items():
        for keeps in product(*((True, False) if one in empty else (True,) for one in rule.rhs)):
            rhs = tuple(one for one, keep in zip(rule.rhs, keeps, strict=True) if keep)
            dropped = [one for one, keep in zip(rule.rhs, keeps, strict=True) if not keep]
            origin: Origin = (rule,)
            for symbol, keep in zip(rule.rhs, keeps, strict=True):
                origin += _children([symbol]) if keep else best[symbol][1]
            if rhs:
                share = probability * prod(map(kept, rhs)) / kept(rule.lhs)
                total = share * prod(empty[one] for one in dropped)
                likeliest = share * prod(best[one][0] for one in dropped)
                new.add(Rule(rule.lhs, rhs), total, origin, likeliest)
    return new


def _remove_unary(old: Step, _: _Fresh) -> Step:
    new = Step(
        "Remove unary rules",
        "In place of A → B, the label A gets each rule of B. Probabilities multiply along a "
        "chain, and add up where two chains give the same rule.",
        old.start,
    )
    ending = deriving(old.probabilities, words=True)
    unary: defaultdict[Symbol, list[Rule]] = defaultdict(list)
    others: defaultdict[object, list[Rule]] = defaultdict(list)
    # The term (B,) stands for the other rules of B, so A's answer says how often A leads to them.
    equations: dict[object, dict[object, Fraction]] = {one: {(one,): Fraction(1)} for one in ending}
    for rule, probability in old.probabilities.items():
        if len(rule.rhs) != 1 or isinstance(rule.rhs[0], Terminal):
            others[rule.lhs,].append(rule)
        elif rule.rhs[0] in ending:
            unary[rule.lhs].append(rule)
            equations[rule.lhs][rule.rhs[0]] = probability
    _check_chains(unary)
    totals = solve(equations)
    for label in dict.fromkeys(rule.lhs for rule in old.probabilities if rule.lhs in ending):
        for below, (likeliest, chain) in _best_chains(label, unary, old).items():
            for rule in others[below,]:
                probability = old.probabilities[rule]
                origin = (*chain, rule, *_children(rule.rhs))
                total = totals[label][below,] * probability
                new.add(Rule(label, rule.rhs), total, origin, likeliest * probability)
    return new


def _remove_useless(old: Step, _: _Fresh) -> Step:
    new = Step(
        "Remove useless rules",
        "No parse can use a rule with a label that derives no words.",
        old.start,
    )
    ending = deriving(old.probabilities, words=True)
    for rule, probability in old.probabilities.items():
        if all(isinstance(symbol, Terminal) or symbol in ending for symbol in rule.rhs):
            new.add(rule, probability, (rule, *_children(rule.rhs)))
    return new


def _check_chains(unary: dict[Symbol, list[Rule]]) -> None:
    """Refuse too many chains before their probabilities are solved for, which is slower."""
    pairs = 0
    for label in list(unary):
        reached, seen = [label], {label}
        for symbol in reached:  # the list grows as it is read
            reached += [rule.rhs[0] for rule in unary.get(symbol, ()) if rule.rhs[0] not in seen]
            seen.update(rule.rhs[0] for rule in unary.get(symbol, ()))
        if (pairs := pairs + len(reached)) > MAX_RULES:
            raise ExplorerError(f"This grammar has over {MAX_RULES:,} chains of unary rules.")


_Best: TypeAlias = dict[Symbol, tuple[Fraction, Origin]]


def _best_chains(top: Symbol, unary: dict[Symbol, list[Rule]], old: Step) -> _Best:
    """Find the most probable chain of unary rules from one label to each that it leads to."""
    best: _Best = {top: (Fraction(1), ())}
    changed = [top]
    for label in changed:  # the list grows as it is read
        probability, chain = best[label]
        for rule in unary.get(label, ()):
            [below], longer = rule.rhs, probability * old.probabilities[rule]
            if below not in best or longer > best[below][0]:
                best[below] = longer, (*chain, rule)
                changed.append(below)
    return best


def _best_empty(old: Step, nullable: Iterable[Symbol]) -> _Best:
    """Find each nullable label's most probable derivation of the empty string."""
    labels = set(nullable)
    rules = [rule for rule in old.probabilities if labels.issuperset(rule.rhs)]
    best: _Best = {}
    has_changed = True
    while has_changed:
        has_changed = False
        for rule in (rule for rule in rules if all(one in best for one in rule.rhs)):
            probability = old.probabilities[rule] * prod(best[one][0] for one in rule.rhs)
            if rule.lhs not in best or probability > best[rule.lhs][0]:
                origin = (rule, *(part for one in rule.rhs for part in best[one][1]))
                if len(origin) > MAX_ORIGIN:
                    raise ExplorerError(
                        f"The empty tree of {rule.lhs} has over {MAX_ORIGIN:,} nodes."
                    )
                best[rule.lhs], has_changed = (probability, origin), True
    return best
