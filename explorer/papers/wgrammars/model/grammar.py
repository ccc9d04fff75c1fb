"""Probabilistic constrained W-grammars: three alphabets, and two levels of rule."""

import math
from collections import Counter
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from typing import NamedTuple, TypeAlias

from explorer.errors import ExplorerError
from explorer.papers.wgrammars.model.names import EMPTY, spell_name, spell_word

TOLERANCE = 1e-9
"""Sums may miss 1 only by rounding, since any greater loss would make a grammar inconsistent."""


@dataclass(frozen=True, slots=True)
class Variable:
    """A symbol that meta-rules rewrite, and that is never seen in a w-tree."""

    name: str

    def __str__(self) -> str:
        return f"${spell_name(self.name)}"


@dataclass(frozen=True, slots=True)
class Nonterminal:
    """A symbol that pseudo-rules rewrite. Its name labels a node of a w-tree."""

    name: str

    def __str__(self) -> str:
        return spell_name(self.name)


@dataclass(frozen=True, slots=True)
class Terminal:
    """A symbol that no rule rewrites. Its name is a leaf of a w-tree."""

    name: str

    def __str__(self) -> str:
        return spell_word(self.name)


Symbol: TypeAlias = Variable | Nonterminal | Terminal


class Rule(NamedTuple):
    """A rule is a meta-rule if it rewrites a variable, and otherwise a pseudo-rule."""

    lhs: Variable | Nonterminal
    body: tuple[Symbol, ...]
    probability: float

    def __str__(self) -> str:
        return f"{self.lhs} -> {' '.join(map(str, self.body)) or EMPTY}"


class RuleError(ExplorerError):
    """A broken constraint, with the position in `rules` of the rule to blame."""

    def __init__(self, index: int, cause: str) -> None:
        super().__init__(f"Rule {index + 1}: {cause}")
        self.index, self.cause = index, cause


@dataclass(frozen=True)
class WGrammar:
    """A grammar whose constraints are checked as it is made.

    Symbols of different types are different, even if they have the same name.
    """

    start: Nonterminal
    rules: tuple[Rule, ...]
    allows_empty: bool = False
    """Pseudo-rules may have empty bodies, as only the encoding of tree substitution needs."""
    is_excerpt: bool = False
    """Rules are left out, so a symbol's may sum to less than 1, or be missing altogether."""

    def __post_init__(self) -> None:
        if not isinstance(self.start, Nonterminal):
            raise ExplorerError(f"The start symbol must be a nonterminal, not {self.start}.")
        seen = set()
        for index, rule in enumerate(self.rules):
            if (rule.lhs, rule.body) in seen:
                raise RuleError(index, f"{rule} is there twice. Keep one, with their sum.")
            seen.add((rule.lhs, rule.body))
            if cause := self._error_in(rule):
                raise RuleError(index, cause)
        if self.start not in self.expansions and not self.is_excerpt:
            raise ExplorerError(f"The start symbol {self.start} has no rule.")
        for lhs, rules in self.expansions.items():
            total = math.fsum(rule.probability for rule in rules)
            if total > 1 + TOLERANCE or (total < 1 - TOLERANCE and not self.is_excerpt):
                hint = " A fraction, such as [1/3], is exact." if abs(total - 1) < 0.011 else ""
                cause = f"the probabilities of {lhs} sum to {total:.10g}, not 1.{hint}"
                raise RuleError(self.rules.index(rules[0]), cause)

    @cached_property
    def expansions(self) -> dict[Symbol, list[Rule]]:
        """Map each variable to its meta-rules, and each nonterminal to its pseudo-rules."""
        found: dict[Symbol, list[Rule]] = {}
        for rule in self.rules:
            found.setdefault(rule.lhs, []).append(rule)
        return found

    @cached_property
    def terminals(self) -> frozenset[Terminal]:
        return frozenset(s for rule in self.rules for s in rule.body if isinstance(s, Terminal))

    @property
    def meta_rules(self) -> list[Rule]:
        return [rule for rule in self.rules if isinstance(rule.lhs, Variable)]

    @property
    def pseudo_rules(self) -> list[Rule]:
        return [rule for rule in self.rules if isinstance(rule.lhs, Nonterminal)]

    def _error_in(self, rule: Rule) -> str | None:
        if not isinstance(rule.lhs, Variable | Nonterminal):
            return f"{rule.lhs} is a terminal, so no rule can rewrite it."
        if not 0 <= rule.probability <= 1 + TOLERANCE:
            return f"the probability of {rule} is {rule.probability:g}, which is not from 0 to 1."
        if isinstance(rule.lhs, Nonterminal):
            if not (rule.body or self.allows_empty):
                return f"the pseudo-rule {rule} has an empty body. Only a meta-rule may."
            for symbol, times in Counter(rule.body).items():
                if times > 1 and isinstance(symbol, Variable):
                    return (
                        f"the pseudo-rule {rule} repeats the variable {symbol}. It may hold each "
                        "only once; a meta-rule may repeat them."
                    )
        for symbol in () if self.is_excerpt else rule.body:
            if not (isinstance(symbol, Terminal) or symbol in self.expansions):
                return self._why_undefined(symbol)
        return None

    def _why_undefined(self, symbol: Variable | Nonterminal) -> str:
        guess = get_close_matches(str(symbol), list(map(str, self.expansions)), n=1, cutoff=0.65)
        if isinstance(symbol, Variable):
            cause, hint = f"the variable {symbol} is undefined: it has no meta-rule.", "Add one."
        else:
            cause = f"the nonterminal {symbol} is undefined: it has no pseudo-rule."
            hint = "Add one, or put it in quotes as a terminal."
        return f"{cause} {f'Did you mean {guess[0]}?' if guess else hint}"
