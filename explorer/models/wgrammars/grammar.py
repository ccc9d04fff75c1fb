"""Probabilistic constrained W-grammars: three alphabets, and two levels of rule."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias


@dataclass(frozen=True, slots=True)
class Variable:
    """Rewritten by meta-rules, and never seen in a w-tree."""

    name: str


@dataclass(frozen=True, slots=True)
class Nonterminal:
    """Rewritten by pseudo-rules. Its name labels a node of a w-tree."""

    name: str


@dataclass(frozen=True, slots=True)
class Terminal:
    """Its name is a leaf of a w-tree."""

    name: str


Symbol: TypeAlias = Variable | Nonterminal | Terminal


class Rule(NamedTuple):
    """A meta-rule if it rewrites a variable, and a pseudo-rule if a nonterminal."""

    lhs: Variable | Nonterminal
    body: tuple[Symbol, ...]
    probability: float


@dataclass(frozen=True)
class WGrammar:
    start: Nonterminal
    rules: tuple[Rule, ...]
