"""A phrase as both models see it: a head child, and two rows of modifiers read from it outward."""

from collections.abc import Iterable
from typing import Generic, Literal, NamedTuple, TypeAlias, TypeVar

from explorer.parsing.pcfg.grammar import Symbol

_Child = TypeVar("_Child")

LEFT, RIGHT = SIDES = 0, 1
Choice: TypeAlias = Literal["root", "head", "modifier", "stop", "tag", "word"]


class Outward(NamedTuple, Generic[_Child]):
    head: _Child
    sides: tuple[tuple[_Child, ...], tuple[_Child, ...]]
    """[side] The modifiers, the nearest first."""


def outward(children: Iterable[_Child], head: int) -> Outward[_Child]:
    """Split a phrase's children at the head.

    >>> outward("abcde", 2)
    Outward(head='c', sides=(('b', 'a'), ('d', 'e')))
    """
    row = tuple(children)
    return Outward(row[head], (row[:head][::-1], row[head + 1 :]))


class Level(NamedTuple):
    """One estimate of a choice's probability: `count` of the `total` times in this context."""

    given: tuple[tuple[str, str], ...]
    """The context: the name of each part, and its value."""
    count: int  # type: ignore[assignment]
    total: int
    outcomes: int
    """How many different outcomes the context has had."""
    weight: float
    """Its share in the mixture of all levels."""


class Step(NamedTuple):
    """One choice in the generation of a rule."""

    choice: Choice
    side: int | None
    outcome: str
    probability: float
    levels: tuple[Level, ...]
    """The estimates that are mixed, from the most specific context to the least."""
    alternatives: tuple[tuple[str, int], ...] = ()
    """A model of one level lists all its outcomes with their counts, the commonest first."""


def name_of(symbol: Symbol) -> str:
    return symbol if isinstance(symbol, str) else symbol.name
